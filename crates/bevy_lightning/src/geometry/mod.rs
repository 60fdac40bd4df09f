//! Turns the simulated state into this frame's strips. Nothing here changes hits or events.
//!
//! [`interpolation`] and [`late_flash`] choose the state to draw, [`cull`] lists what the cameras
//! see, and [`build`] writes the [`frame`] that the renderer extracts.

pub mod appearance;
mod build;
pub mod camera_view;
mod cull;
mod flares;
pub mod frame;
mod impact;
mod interpolation;
mod late_flash;
mod margins;
pub mod paint;
mod pixel_art;
mod pixel_line;
pub mod render_status;
mod ribbon;
pub mod settings;
mod smooth;
mod sparks;
mod strip_writer;

use bevy::prelude::*;

use self::{
    build::build_strips,
    cull::{DrawList, list_visible},
    frame::{Frame, FrameStats},
    interpolation::{FixedStepTimes, interpolate_fixed_steps, record_fixed_step},
    late_flash::{delay_flashes, play_afterimages, record_hit, spawn_afterimage},
    margins::PaintedSpans,
    render_status::{RenderStatus, detect_cameras},
    settings::LightningSettings,
};
use crate::schedule::{
    sets::{FrameSet, LightningSystems},
    step::SimulationSchedule,
};

pub fn plugin(app: &mut App) {
    let build = || (list_visible, build_strips).chain().run_if(resource_exists::<RenderStatus>);
    PaintedSpans::add_to(app);
    app.register_type::<LightningSettings>()
        .init_resource::<LightningSettings>()
        .init_resource::<DrawList>()
        .init_resource::<Frame>()
        .init_resource::<FrameStats>()
        .add_systems(PostUpdate, build().in_set(FrameSet::Strips))
        // A game that skips `LightningSystems` still moves its cameras, and hides and despawns
        // entities, so the frame must be built anyway.
        .add_systems(
            PostUpdate,
            build().run_if(|frame: Res<Frame>| !frame.is_built).in_set(FrameSet::BuildIfSkipped),
        );
}

/// Adds the systems that write each `DisplayState`. Only an app with a renderer needs them.
pub fn add_display_systems(app: &mut App) {
    if let Some(schedule) = app.world().resource::<SimulationSchedule>().fixed() {
        app.init_resource::<FixedStepTimes>()
            .add_systems(schedule, record_fixed_step.in_set(LightningSystems::Advance));
    }
    let systems = (
        detect_cameras,
        interpolate_fixed_steps.run_if(resource_exists::<FixedStepTimes>),
        delay_flashes,
        play_afterimages,
    );
    app.add_observer(record_hit)
        .add_observer(spawn_afterimage)
        .add_systems(PostUpdate, systems.chain_ignore_deferred().in_set(FrameSet::DisplayStates));
}
