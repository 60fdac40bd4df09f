//! What every effect is built from. `lib.rs` exports it as `bevy_lightning::kit`.

pub mod app_ext;
pub mod arcs;
pub mod children;
pub mod commands;
pub mod hops;
mod links;
pub mod query;
pub mod tracker;

use bevy::prelude::*;

use self::{
    app_ext::add_waiting_effects, arcs::BlockedArcs, children::pass_changes_down,
    links::despawn_faded_links,
};
use crate::{
    schedule::{app_ext::SimulationAppExt, nested::nested, sets::SimulationSet},
    state::spawned::{DischargeArc, EffectSwitch, HeldLink, HopStrength, SpawnedByEffect},
    util::registry::ComponentRegistry,
};

/// Add this after the built-in effects, which run before those of a game.
pub fn plugin(app: &mut App) {
    app.add_plugins(hops::plugin).add_simulation_systems(SimulationSet::Inheritance, || {
        nested((pass_changes_down, despawn_faded_links).chain())
            .run_if(any_with_component::<SpawnedByEffect>)
            .ambiguous_with_all()
    });
    add_waiting_effects(app);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<SpawnedByEffect>();
    registry.add::<HopStrength>();
    registry.add::<HeldLink>();
    registry.add::<DischargeArc>();
    registry.add::<EffectSwitch>();
    registry.add::<BlockedArcs>();
}
