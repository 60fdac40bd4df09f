//! Beams: steady links from a caster through a line of targets.

pub mod component;
pub mod events;
pub mod progress;
mod system;

use bevy::prelude::*;

use self::{
    component::ChainBeam,
    progress::{BeamLink, BeamProgress},
    system::run_beams,
};
use crate::{effects::kit::app_ext::SpawnerAppExt, util::registry::ComponentRegistry};

pub fn plugin(app: &mut App) {
    app.add_lightning_spawner::<ChainBeam, _>(run_beams);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainBeam>();
    registry.add::<BeamProgress>();
    registry.add::<BeamLink>();
}
