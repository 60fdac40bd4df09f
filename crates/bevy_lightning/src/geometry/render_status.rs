//! The status that the render world reports to the main world.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use bevy::prelude::*;

/// Shader compilation status and draw call counts, shared by the main and render worlds. It exists
/// only in an app that has a renderer.
#[derive(Resource, Clone, Default)]
pub struct RenderStatus(Arc<Shared>);

#[derive(Default)]
struct Shared {
    has_camera: AtomicBool,
    is_warmed_up: AtomicBool,
    awaits_a_pipeline: AtomicBool,
    pending_draw_calls: AtomicU32,
    draw_calls: AtomicU32,
}

impl RenderStatus {
    /// Whether a camera is waiting for the game's first shaders to compile, or for one of ours.
    pub fn is_compiling(&self) -> bool {
        let is_warming_up = !self.0.is_warmed_up.load(Relaxed) && self.0.has_camera.load(Relaxed);
        is_warming_up || self.0.awaits_a_pipeline.load(Relaxed)
    }

    /// The number of draw calls in the latest finished frame.
    pub fn draw_calls(&self) -> u32 {
        self.0.draw_calls.load(Relaxed)
    }

    pub fn count_draw_call(&self) {
        self.0.pending_draw_calls.fetch_add(1, Relaxed);
    }

    /// Publishes the rendered frame's draw call count, and whether one of our pipelines is
    /// compiling.
    pub fn finish_frame(&self, awaits_a_pipeline: bool) {
        self.0.draw_calls.store(self.0.pending_draw_calls.swap(0, Relaxed), Relaxed);
        self.0.awaits_a_pipeline.store(awaits_a_pipeline, Relaxed);
    }

    /// Whether the game's first shaders have compiled.
    pub fn is_warmed_up(&self) -> bool {
        self.0.is_warmed_up.load(Relaxed)
    }

    pub fn finish_warm_up(&self) {
        self.0.is_warmed_up.store(true, Relaxed);
    }
}

/// Records whether there is an active 2D camera.
pub fn detect_cameras(status: Res<RenderStatus>, cameras: Query<&Camera, With<Camera2d>>) {
    status.0.has_camera.store(cameras.iter().any(|camera| camera.is_active), Relaxed);
}
