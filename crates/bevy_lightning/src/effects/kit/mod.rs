//! What every effect is built from. `lib.rs` exports it as `bevy_lightning::kit`.

pub mod app_ext;
pub mod children;
pub mod commands;
pub mod query;

use bevy::prelude::*;

use self::{app_ext::add_waiting_effects, children::pass_changes_down};
use crate::{
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet},
    state::spawned::SpawnedByEffect,
};

/// Add this after the built-in effects, which run before those of a game.
pub fn plugin(app: &mut App) {
    app.add_simulation_systems(SimulationSet::Inheritance, || {
        pass_changes_down.run_if(any_with_component::<SpawnedByEffect>).ambiguous_with_all()
    });
    add_waiting_effects(app);
}
