//! Strikes: single flashes.
//!
//! The `Strike` component is in `components`, because the simulation reads it and other effects spawn it.

pub mod events;
mod system;
pub mod trigger;

use bevy::prelude::*;

use self::system::{advance_strikes, restart_strike, warn_of_lone_strikes};
use crate::{
    components::strike::{Strike, StrikeProgress},
    schedule::{
        app_ext::SimulationAppExt,
        sets::{LightningSystems, SimulationSet},
    },
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_simulation_systems(SimulationSet::Strikes, |pass| advance_strikes.with_input(pass))
        .add_systems(PostUpdate, warn_of_lone_strikes.in_set(LightningSystems::Follow))
        .add_observer(restart_strike);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Strike>();
    registry.add::<StrikeProgress>();
}
