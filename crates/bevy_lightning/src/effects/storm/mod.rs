//! Storms: strikes between two regions, at random moments.

pub mod component;
pub mod events;
pub mod progress;
mod system;

use bevy::prelude::*;

use self::{component::Storm, progress::StormProgress, system::run_storms};
use crate::{effects::kit::app_ext::SpawnerAppExt, util::registry::ComponentRegistry};

pub fn plugin(app: &mut App) {
    app.add_lightning_spawner::<Storm, _>(run_storms);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Storm>();
    registry.add::<StormProgress>();
}
