//! Computes each lightning's `LightningState`: its clock, its course and its living bolts.
//!
//! The simulation knows nothing of cameras or the renderer.

pub mod blocked;
pub mod clocks;
pub mod courses;
pub mod endpoints;
pub mod hit_index;
mod timelines;

use bevy::prelude::*;

use self::{
    clocks::{SharedClock, advance_clocks, inherit_clock_speed},
    courses::update_courses,
    hit_index::HitIndex,
    timelines::update_timelines,
};
use crate::{
    components::strike::Strike,
    schedule::{app_ext::SimulationAppExt, sets::SimulationSet},
    state::spawned::HopStrength,
};

/// The hops of effects, which `SimulationSet::Hops` simulates before all other lightnings.
pub type IsHop = (With<HopStrength>, With<Strike>);
pub type IsNotHop = Or<(Without<HopStrength>, Without<Strike>)>;

pub fn plugin(app: &mut App) {
    app.init_resource::<HitIndex>()
        .init_resource::<SharedClock>()
        .add_simulation_systems(SimulationSet::Clocks, || {
            (inherit_clock_speed, advance_clocks).chain()
        })
        .add_simulation_systems(SimulationSet::Courses, || update_courses::<IsNotHop>)
        .add_simulation_systems(SimulationSet::Timelines, || update_timelines);
}
