//! Target selection, which chains, beams and storms share.

mod candidates;
pub mod components;
mod conductors;
pub mod finder;
mod grid;
pub mod index;

use self::components::{Attraction, ChainTarget, Conductor};
use crate::util::registry::ComponentRegistry;

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainTarget>();
    registry.add::<Attraction>();
    registry.add::<Conductor>();
}
