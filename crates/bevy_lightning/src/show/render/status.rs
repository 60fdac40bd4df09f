//! What the render world tells the main world.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use bevy::{
    prelude::*,
    render::render_resource::{
        CachedPipeline, CachedPipelineState, PipelineCache, PipelineDescriptor,
    },
};

use super::views::ViewDraws;
use crate::show::geometry::frame::Frame;

/// A game's own broken shader would keep its pipeline waiting for ever.
const MAX_WARM_UP_FRAMES: u32 = 120;

/// In both worlds, but only in an app that has a renderer.
#[derive(Resource, Clone, Default)]
pub struct RenderStatus(Arc<Shared>);

#[derive(Default)]
struct Shared {
    has_camera: AtomicBool,
    has_shown_a_frame: AtomicBool,
    awaits_a_pipeline: AtomicBool,
    calls_so_far: AtomicU32,
    draw_calls: AtomicU32,
}

impl RenderStatus {
    /// Whether a camera is waiting for the game's first shaders to compile, or for one of ours.
    pub fn is_compiling(&self) -> bool {
        let is_warming_up =
            !self.0.has_shown_a_frame.load(Relaxed) && self.0.has_camera.load(Relaxed);
        is_warming_up || self.0.awaits_a_pipeline.load(Relaxed)
    }

    pub fn draw_calls(&self) -> u32 {
        self.0.draw_calls.load(Relaxed)
    }

    pub fn count_draw_call(&self) {
        self.0.calls_so_far.fetch_add(1, Relaxed);
    }
}

pub fn notice_cameras(status: Res<RenderStatus>, cameras: Query<&Camera, With<Camera2d>>) {
    status.0.has_camera.store(cameras.iter().any(|camera| camera.is_active), Relaxed);
}

pub fn finish_frame(
    status: Res<RenderStatus>,
    frame: Res<Frame>,
    view_draws: Res<ViewDraws>,
    cache: Res<PipelineCache>,
    mut frames: Local<u32>,
) {
    status.0.draw_calls.store(status.0.calls_so_far.swap(0, Relaxed), Relaxed);
    let awaits_a_pipeline =
        view_draws.values().flat_map(|draws| draws.pipelines).flatten().any(|id| {
            matches!(cache.get_render_pipeline_state(id), CachedPipelineState::Creating(_))
        });
    status.0.awaits_a_pipeline.store(awaits_a_pipeline, Relaxed);
    if !status.0.has_shown_a_frame.load(Relaxed) && !frame.cameras.is_empty() {
        *frames += 1;
        let compiled = !cache.pipelines().any(is_compiling);
        status.0.has_shown_a_frame.store(compiled || *frames >= MAX_WARM_UP_FRAMES, Relaxed);
    }
}

/// Within WebGL2's limits some of Bevy's compute pipelines wait for ever, so they do not count.
fn is_compiling(pipeline: &CachedPipeline) -> bool {
    matches!(pipeline.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_))
        && !matches!(pipeline.state, CachedPipelineState::Ok(_))
}
