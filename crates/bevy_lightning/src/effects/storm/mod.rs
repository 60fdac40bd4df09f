//! Storms: strikes between two regions, at random moments.

mod aim;
pub mod component;
pub mod events;
pub mod progress;
mod system;

use bevy::prelude::*;

use self::{component::Storm, progress::StormProgress, system::run_storms};
use crate::{schedule::app_ext::SimulationAppExt, util::registry::ComponentRegistry};

pub fn plugin(app: &mut App) {
    app.add_effect_systems(|pass| run_storms.with_input(pass));
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Storm>();
    registry.add::<StormProgress>();
}
