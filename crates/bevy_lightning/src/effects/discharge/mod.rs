//! Discharges: arcs with free ends.

pub mod component;
mod system;

use bevy::prelude::*;

use self::{component::Discharge, system::run_discharges};
use crate::{effects::kit::app_ext::SpawnerAppExt, util::registry::ComponentRegistry};

pub fn plugin(app: &mut App) {
    app.add_lightning_spawner::<Discharge, _>(run_discharges);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Discharge>();
}
