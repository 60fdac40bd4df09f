//! Beams: steady links from a caster through a line of targets.

pub mod component;
pub mod events;
pub mod progress;
mod system;

use bevy::prelude::*;

use self::{
    component::ChainBeam,
    progress::BeamProgress,
    system::{clean_up_beams, run_beams},
};
use crate::{
    schedule::app_ext::SimulationAppExt, state::spawned::BeamLink,
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_effect_systems(|pass| {
        (clean_up_beams.with_input(pass), run_beams.with_input(pass)).chain_ignore_deferred()
    });
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainBeam>();
    registry.add::<BeamProgress>();
    registry.add::<BeamLink>();
}
