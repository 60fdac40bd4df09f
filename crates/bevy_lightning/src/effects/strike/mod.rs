//! Strikes: single flashes.
//!
//! The `Strike` component is in `components`, because the simulation reads it and other effects spawn it.

pub mod events;
pub mod system;
pub mod trigger;

use bevy::prelude::*;

use self::system::{OverlappingShot, restart_strike, warn_of_lone_strikes};
use crate::{
    components::strike::{Strike, StrikeProgress},
    schedule::sets::FrameSet,
    util::registry::ComponentRegistry,
};

pub fn plugin(app: &mut App) {
    app.add_systems(PostUpdate, warn_of_lone_strikes.in_set(FrameSet::Checks))
        .add_observer(restart_strike);
}

pub fn register_components(registry: &mut impl ComponentRegistry) {
    registry.add::<Strike>();
    registry.add::<StrikeProgress>();
    registry.add::<OverlappingShot>();
}
