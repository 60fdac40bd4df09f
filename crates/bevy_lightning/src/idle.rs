//! Skips the plugin's systems while there is no lightning.
//!
//! Bevy's parallel executor hands each system to another thread, which costs far more than a system that finds
//! nothing to do. A set that is skipped costs only its condition. The conditions are on private sets, because a
//! game may put its own systems into `LightningSystems`.

use bevy::prelude::*;

use crate::{
    components::{clock::LightningClock, strike::Strike},
    decorations::{aura::component::LightningAura, cloud::LightningCloud},
    effects::beam::progress::BeamProgress,
    geometry::render_status::RenderStatus,
    reduced_flashing::setting::ReducedFlashing,
    schedule::{
        sets::{FrameSet, SimulationSet},
        step::SimulationSchedule,
    },
    state::lightning_state::LightningState,
    style::component::LightningStyle,
};

/// The entities that any of the skipped systems work on.
type InUse = Or<(
    With<LightningClock>,
    With<LightningStyle>,
    With<LightningState>,
    With<Strike>,
    With<BeamProgress>,
    With<LightningAura>,
    With<LightningCloud>,
)>;

pub fn plugin(app: &mut App) {
    use SimulationSet::*;
    // The obstacle index is always kept up to date, because a game may check a line of sight in the frame in
    // which it spawns its first weapon. Each effect has a condition of its own, but set 0 is shared by all.
    for (schedule, _) in app.world().resource::<SimulationSchedule>().all() {
        for set in [Clocks, Effect(0), Presets, Styles, Courses, Timelines, Strikes] {
            app.configure_sets(schedule, set.run_if(is_in_use));
        }
    }
    for set in [FrameSet::DisplayStates, FrameSet::Strips, FrameSet::BuildIfSkipped] {
        app.configure_sets(PostUpdate, set.run_if(is_in_use.or_eager(needs_frames)));
    }
    app.configure_sets(PostUpdate, FrameSet::Checks.run_if(is_in_use));
}

/// It holds once more after the last lightning has gone, so that the systems clear what they have kept.
fn is_in_use(entities: Query<(), InUse>, mut was_in_use: Local<bool>) -> bool {
    core::mem::replace(&mut *was_in_use, !entities.is_empty()) || *was_in_use
}

/// The flash limiter compiles its pipelines when it is switched on, and its light outlasts the lightning.
fn needs_frames(reduced: Res<ReducedFlashing>, renderer: Option<Res<RenderStatus>>) -> bool {
    reduced.is_changed() || renderer.is_some_and(|renderer| renderer.is_drawing())
}
