//! The effects, one to a folder, and what they share.
//!
//! An effect's folder has its component, its system, a `plugin` function and a `register_components`
//! function. Both functions are called below. `docs/architecture.md` says how to add one.

pub mod beam;
pub mod chain;
pub mod despawn;
pub mod discharge;
pub mod fire;
mod spawner;
pub mod storm;
pub mod strike;
pub mod targeting;

use bevy::prelude::*;

use crate::{
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet, timestep::SpawnedInFixedStep},
    state::spawned::SpawnedByEffect,
    style::{texture::LightningTexture, tint::LightningTint},
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    register_components(app);
    app.add_simulation_systems(SimulationSet::Clocks, |_| {
        (spawner::pass_changes::<LightningTint>, spawner::pass_changes::<LightningTexture>)
            .chain_ignore_deferred()
    });
    // In each frame or step, effects spawn their lightnings in this order.
    app.add_plugins((
        strike::plugin,
        storm::plugin,
        chain::plugin,
        beam::plugin,
        discharge::plugin,
    ));
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<SpawnedByEffect>();
    registry.add_for_rollback::<SpawnedInFixedStep>();
    strike::register_components(registry);
    storm::register_components(registry);
    chain::register_components(registry);
    beam::register_components(registry);
    targeting::register_components(registry);
    discharge::register_components(registry);
}
