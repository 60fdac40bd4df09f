//! Reports the renderer's status to the main world at the end of each frame.

use bevy::{
    prelude::*,
    render::render_resource::{
        CachedPipeline, CachedPipelineState, PipelineCache, PipelineDescriptor,
    },
};

use super::views::PreparedViews;
use crate::geometry::{frame::Frame, render_status::RenderStatus};

/// Ends the warm-up after this many frames, because a game's broken shader would never finish
/// compiling.
const MAX_WARM_UP_FRAMES: u32 = 120;

pub fn report_status(
    status: Res<RenderStatus>,
    frame: Res<Frame>,
    prepared_views: Res<PreparedViews>,
    cache: Res<PipelineCache>,
    mut frames: Local<u32>,
) {
    let awaits_a_pipeline =
        prepared_views.values().flat_map(|prepared| prepared.pipelines).flatten().flatten().any(
            |id| matches!(cache.get_render_pipeline_state(id), CachedPipelineState::Creating(_)),
        );
    status.finish_frame(awaits_a_pipeline);
    if !status.is_warmed_up() && !frame.cameras.is_empty() {
        *frames += 1;
        if *frames >= MAX_WARM_UP_FRAMES || !cache.pipelines().any(is_compiling) {
            status.finish_warm_up();
        }
    }
}

/// Whether a render pipeline is not ready yet. Compute pipelines do not count, because within
/// WebGL2's limits some of Bevy's never become ready.
fn is_compiling(pipeline: &CachedPipeline) -> bool {
    matches!(pipeline.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_))
        && !matches!(pipeline.state, CachedPipelineState::Ok(_))
}
