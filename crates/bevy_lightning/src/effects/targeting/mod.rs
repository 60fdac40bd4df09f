//! Target selection, which all effects share. `search.rs` is the way in.

mod candidates;
pub mod claims;
pub mod components;
mod conductors;
mod cone;
mod finder;
mod grid;
mod index;
pub mod options;
mod paths;
mod ranking;
pub mod request;
pub mod rule;
pub mod search;
mod sky;

use self::{
    components::{Attraction, ChainTarget, Conductor, TargetRadius},
    options::Targeting,
    rule::TargetRule,
};
use crate::util::registry::ComponentRegistry;

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainTarget>();
    registry.add::<Attraction>();
    registry.add::<TargetRadius>();
    registry.add::<Conductor>();
    registry.add::<Targeting>();
    registry.add_for_rollback::<TargetRule>();
}
