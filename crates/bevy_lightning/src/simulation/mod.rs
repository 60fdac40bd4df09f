//! Computes each lightning's `LightningState`: its clock, its course and its living bolts.
//!
//! The simulation knows nothing of cameras or the renderer.

pub mod blocked;
mod clocks;
pub mod courses;
pub mod endpoints;
pub mod hit_index;
mod timelines;

use bevy::prelude::*;

use self::{
    clocks::{advance_clocks, inherit_clock_speed},
    courses::update_courses,
    hit_index::HitIndex,
    timelines::update_timelines,
};
use crate::schedule::{app_ext::SimulationAppExt, sets::SimulationSet};

pub fn plugin(app: &mut App) {
    app.init_resource::<HitIndex>()
        .add_simulation_systems(SimulationSet::Clocks, |pass| {
            (inherit_clock_speed, advance_clocks.with_input(pass)).chain()
        })
        .add_simulation_systems(SimulationSet::Courses, |pass| update_courses.with_input(pass))
        .add_simulation_systems(SimulationSet::Timelines, |pass| update_timelines.with_input(pass));
}
