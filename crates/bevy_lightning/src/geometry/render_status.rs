//! The status that the render world reports to the main world.

use std::sync::{
    Arc,
    atomic::{AtomicBool, AtomicU32, Ordering::Relaxed},
};

use bevy::prelude::*;

use crate::style::look::Blend;

/// A way of drawing a lightning, which needs certain pipelines.
#[derive(Clone, Copy)]
pub struct DrawMode {
    pub blend: Blend,
    pub has_ribbons: bool,
    /// Whether it is drawn through the flash limiter.
    pub is_limited: bool,
}

/// A set of [`DrawMode`]s, with one bit for each.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct DrawModes(u32);

const BLENDS: [Blend; 3] = [Blend::Additive, Blend::Alpha, Blend::Max];

impl DrawMode {
    fn bit(self) -> u32 {
        let blend = BLENDS.iter().position(|blend| *blend == self.blend).unwrap_or(0) as u32;
        1 << (4 * blend + 2 * u32::from(self.has_ribbons) + u32::from(self.is_limited))
    }

    fn all(is_limited: bool) -> impl Iterator<Item = Self> {
        let with =
            move |blend| [false, true].map(|has_ribbons| Self { blend, has_ribbons, is_limited });
        BLENDS.into_iter().flat_map(with)
    }
}

impl DrawModes {
    pub fn iter(self, is_limited: bool) -> impl Iterator<Item = DrawMode> {
        DrawMode::all(is_limited).filter(move |mode| self.0 & mode.bit() != 0)
    }
}

/// Shader compilation status and draw call counts, shared by the main and render worlds. It exists
/// only in an app that has a renderer.
#[derive(Resource, Clone, Default)]
pub struct RenderStatus(Arc<Shared>);

#[derive(Default)]
struct Shared {
    has_camera: AtomicBool,
    is_warmed_up: AtomicBool,
    awaits_a_pipeline: AtomicBool,
    is_drawing: AtomicBool,
    /// The modes that strikes have asked for, and those whose pipelines have compiled in every view.
    requested: AtomicU32,
    ready: AtomicU32,
    pending_draw_calls: AtomicU32,
    draw_calls: AtomicU32,
}

impl RenderStatus {
    /// Whether a camera is waiting for the game's first shaders to compile, or for one of ours.
    pub fn is_compiling(&self) -> bool {
        let is_warming_up = !self.0.is_warmed_up.load(Relaxed) && self.0.has_camera.load(Relaxed);
        is_warming_up || self.0.awaits_a_pipeline.load(Relaxed)
    }

    /// Has the pipelines of `mode` compiled, and returns whether a lightning can be drawn in it now.
    pub fn request(&self, mode: DrawMode) -> bool {
        let is_ready = self.0.ready.load(Relaxed) & mode.bit() != 0;
        if !is_ready {
            self.0.requested.fetch_or(mode.bit(), Relaxed);
        }
        is_ready && !self.is_compiling()
    }

    /// The modes that each view must compile. They always include that of the default style.
    pub fn requested(&self, is_limited: bool) -> DrawModes {
        let plain = DrawMode { blend: Blend::Additive, has_ribbons: false, is_limited };
        let requested = DrawModes(self.0.requested.load(Relaxed) | plain.bit());
        DrawModes(requested.iter(is_limited).map(DrawMode::bit).sum())
    }

    /// Whether the latest frame had anything to draw.
    pub fn is_drawing(&self) -> bool {
        self.0.is_drawing.load(Relaxed)
    }

    pub fn set_drawing(&self, is_drawing: bool) {
        self.0.is_drawing.store(is_drawing, Relaxed);
    }

    /// The number of draw calls in the latest finished frame.
    pub fn draw_calls(&self) -> u32 {
        self.0.draw_calls.load(Relaxed)
    }

    pub fn count_draw_call(&self) {
        self.0.pending_draw_calls.fetch_add(1, Relaxed);
    }

    /// Publishes the rendered frame's draw call count, and whether the pipelines that it has `queued` are
    /// still compiling.
    pub fn finish_frame(&self, queued: DrawModes, awaits_a_pipeline: bool) {
        self.0.draw_calls.store(self.0.pending_draw_calls.swap(0, Relaxed), Relaxed);
        self.0.awaits_a_pipeline.store(awaits_a_pipeline, Relaxed);
        if !awaits_a_pipeline {
            self.0.ready.store(queued.0, Relaxed);
        }
    }

    /// Whether it already says that exactly `modes` are ready, and that nothing is compiling.
    pub fn is_idle_with(&self, modes: DrawModes) -> bool {
        self.is_warmed_up() && !self.is_compiling() && self.0.ready.load(Relaxed) == modes.0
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
