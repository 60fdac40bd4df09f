//! Chains: strikes that hop from target to target.

pub mod component;
pub mod events;
mod progress;
mod system;

use bevy::prelude::*;

use self::{
    component::{ChainLightning, restart_chain},
    progress::ChainProgress,
    system::run_chains,
};
use crate::{
    schedule::app_ext::SimulationAppExt, state::spawned::HopStrength,
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_effect_systems(|pass| run_chains.with_input(pass)).add_observer(restart_chain);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<ChainLightning>();
    registry.add::<ChainProgress>();
    registry.add::<HopStrength>();
}
