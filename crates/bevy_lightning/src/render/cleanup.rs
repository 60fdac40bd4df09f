//! Reports the renderer's status to the main world at the end of each frame.

use bevy::{
    prelude::*,
    render::render_resource::{
        CachedPipeline, CachedPipelineState, PipelineCache, PipelineDescriptor,
    },
};

use super::views::PreparedViews;
use crate::geometry::render_status::RenderStatus;

/// Ends the warm-up after this many frames, because a game's broken shader would never finish
/// compiling.
const MAX_WARM_UP_FRAMES: u32 = 120;

/// Whether [`report_status`] would change anything.
pub fn has_changed(
    status: Res<RenderStatus>,
    prepared_views: Res<PreparedViews>,
    cache: Res<PipelineCache>,
) -> bool {
    prepared_views.is_busy
        || !status.is_idle_with(prepared_views.modes)
        || awaits_a_pipeline(&prepared_views, &cache)
}

pub fn report_status(
    status: Res<RenderStatus>,
    prepared_views: Res<PreparedViews>,
    cache: Res<PipelineCache>,
    mut frames: Local<u32>,
) {
    status.finish_frame(prepared_views.modes, awaits_a_pipeline(&prepared_views, &cache));
    if !status.is_warmed_up() && !prepared_views.is_empty() {
        *frames += 1;
        if *frames >= MAX_WARM_UP_FRAMES || !cache.pipelines().any(is_compiling) {
            status.finish_warm_up();
        }
    }
}

fn awaits_a_pipeline(prepared_views: &PreparedViews, cache: &PipelineCache) -> bool {
    let mut ids = prepared_views.values().flat_map(|view| view.pipelines).flatten().flatten();
    ids.any(|id| matches!(cache.get_render_pipeline_state(id), CachedPipelineState::Creating(_)))
}

/// Whether a render pipeline is not ready yet. Compute pipelines do not count, because within
/// WebGL2's limits some of Bevy's never become ready.
fn is_compiling(pipeline: &CachedPipeline) -> bool {
    matches!(pipeline.descriptor, PipelineDescriptor::RenderPipelineDescriptor(_))
        && !matches!(pipeline.state, CachedPipelineState::Ok(_))
}
