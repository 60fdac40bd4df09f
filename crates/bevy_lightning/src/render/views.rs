//! What each view draws in this frame, as filled in by the queue, merge and prepare systems.

use core::ops::Range;

use bevy::{
    platform::collections::HashMap,
    prelude::*,
    render::{render_resource::*, view::RetainedViewEntity},
};

use super::{
    flash_limiter::textures::Limiter,
    pipeline::PipelineKind,
    textures::{Layer, Target},
};
use crate::{geometry::frame::Halos, style::look::Blend};

#[derive(Resource, Default, Deref, DerefMut)]
pub struct PreparedViews(HashMap<RetainedViewEntity, PreparedView>);

/// One view's pipelines, runs and offscreen layers.
#[derive(Default)]
pub struct PreparedView {
    /// Indexed by [`PipelineKind`], and then by whether it draws ribbons.
    pub pipelines: [[Option<CachedRenderPipelineId>; 2]; PipelineKind::ALL.len()],
    pub target: Option<Target>,
    /// Whether the view has opaque or alpha-masked meshes, which write depth.
    pub has_depth: bool,
    /// Whether the max layers must be tested against the scene's depth as they are drawn.
    pub layers_are_occluded: bool,
    /// The runs, from back to front.
    pub runs: Vec<Run>,
    /// Indexed by a phase item's `extra_index`.
    pub draw_ops: Vec<DrawOp>,
    /// The frame's bind group, with the ids of the view buffer, paints and tonemapping LUT that it
    /// binds.
    pub bind_group: Option<(BindGroup, (BufferId, TextureViewId, TextureViewId))>,
    /// One layer for each [`DrawOp::MaxLayer`], and any that are left over from earlier frames.
    pub max_layers: Vec<Layer>,
    /// The multisampled attachments that occluded max layers are resolved from. Each layer has its
    /// own, because in Chromium a texture that is resolved twice in a row loses its first picture.
    pub multisampled: Vec<(TextureView, Target)>,
    pub halo_layer: Option<Layer>,
    /// The size of the part of the halo layer that this frame uses. Using the whole texture would
    /// make rounding depend on earlier frames.
    pub halo_extent: Vec2,
    /// The flash limiter, if flashing is reduced. All runs are then drawn into its layer.
    pub limiter: Option<Limiter>,
    /// Whether the view is composited in Oklab, where max and additive blending cannot share a
    /// layer.
    pub is_oklab: bool,
}

/// Consecutive batches that are drawn together, because nothing else lies between them.
#[derive(Clone)]
pub struct Run {
    pub blend: Blend,
    /// The index of the image of its ribbons in `Frame::images`, if it has any.
    pub image: Option<u32>,
    pub joints: Range<u32>,
    pub halos: Halos,
    /// The z of the frontmost lightning that has a wide halo.
    pub z: f32,
    /// The tile for the wide halos. Without one, they are drawn at full resolution.
    pub tile: Option<Tile>,
}

/// A run's rectangle in the halo layer.
#[derive(Clone)]
pub struct Tile {
    pub rect: URect,
    /// The dynamic offset of the tile's uniform.
    pub uniform_offset: u32,
    pub blits: Range<u32>,
}

/// What one phase item draws.
#[derive(Clone)]
pub enum DrawOp {
    /// Draws the run with this index straight into the scene.
    Run(usize),
    /// Adds a max layer, into which `runs` were drawn earlier, at the z of the frontmost.
    MaxLayer { layer: usize, runs: Range<usize>, z: f32, blits: Range<u32> },
    /// Blits the part of the flash limiter's output that lies at one z.
    Limited { blits: Range<u32> },
}

/// The pipelines that draw a run.
#[derive(Clone, Copy)]
pub struct RunPipelines {
    pub strips: PipelineKind,
    /// Draws wide halos into the halo layer.
    pub halos: PipelineKind,
    /// Upscales them from the halo layer into the strips' target.
    pub blits: PipelineKind,
}

impl PreparedView {
    pub fn pipelines_for(&self, blend: Blend) -> RunPipelines {
        let (strips, halos, blits) = match blend {
            Blend::Additive => {
                (PipelineKind::Additive, PipelineKind::AdditiveHalos, PipelineKind::AdditiveUpscale)
            }
            Blend::Alpha if self.limiter.is_some() => (
                PipelineKind::LimiterAlpha,
                PipelineKind::AdditiveHalos,
                PipelineKind::AdditiveUpscale,
            ),
            Blend::Alpha => {
                (PipelineKind::Alpha, PipelineKind::AdditiveHalos, PipelineKind::AdditiveUpscale)
            }
            Blend::Max if self.limiter.is_some() && self.is_oklab => {
                return self.pipelines_for(Blend::Additive);
            }
            Blend::Max if self.layers_are_occluded || self.limiter.is_some() => (
                PipelineKind::OccludedMax,
                PipelineKind::MaxHalos,
                PipelineKind::OccludedMaxUpscale,
            ),
            Blend::Max => (PipelineKind::Max, PipelineKind::MaxHalos, PipelineKind::MaxUpscale),
        };
        RunPipelines { strips, halos, blits }
    }

    /// Returns the pipeline of this kind, or `None` until it is compiled.
    pub fn pipeline<'a>(
        &self,
        kind: PipelineKind,
        has_ribbons: bool,
        cache: &'a PipelineCache,
    ) -> Option<&'a RenderPipeline> {
        cache.get_render_pipeline(self.pipelines[kind as usize][usize::from(has_ribbons)]?)
    }
}
