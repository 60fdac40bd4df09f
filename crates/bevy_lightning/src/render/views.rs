//! What each view draws in this frame, as filled in by the queue, merge and prepare systems.

use core::ops::Range;

use bevy::{
    platform::collections::HashMap,
    prelude::*,
    render::{render_resource::*, view::RetainedViewEntity},
};

use super::{
    bind_group::CachedBindGroup, flash_limiter::textures::Limiter, pipeline::PipelineKind,
    textures::Layer,
};
use crate::{
    geometry::{frame::Halos, render_status::DrawModes},
    style::look::Blend,
};

#[derive(Resource, Default, Deref, DerefMut)]
pub struct PreparedViews {
    #[deref]
    views: HashMap<RetainedViewEntity, PreparedView>,
    /// The modes whose pipelines every view has asked for in this frame.
    pub modes: DrawModes,
    /// Whether this frame or the previous one has anything to draw. The extra frame lets go of the textures.
    pub is_busy: bool,
}

/// One view's pipelines, runs and offscreen layers.
#[derive(Default)]
pub struct PreparedView {
    /// Indexed by [`PipelineKind`], and then by whether it draws ribbons.
    pub pipelines: [[Option<CachedRenderPipelineId>; 2]; PipelineKind::ALL.len()],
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
    pub bind_group: CachedBindGroup<(BufferId, TextureViewId, TextureViewId)>,
    /// One layer for each [`DrawOp::MaxLayer`], and the bind group that reads it.
    pub max_layers: Vec<(Layer, BindGroup)>,
    pub halo_layer: HaloLayer,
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
    /// The [alpha group](crate::geometry::frame::BatchKey::alpha_group) of its first batch.
    pub alpha_group: u8,
    pub joints: Range<u32>,
    pub halos: Halos,
    /// The z of the frontmost lightning that has a wide halo.
    pub z: f32,
    pub tile: Tile,
}

/// Where a run's wide halos are in the halo layer. By default they are not, and are drawn at full resolution.
#[derive(Clone, Copy, Default)]
pub struct Tile {
    /// The number of bands in which it is upscaled.
    pub bands: u32,
    /// The dynamic offset of their uniform.
    pub bands_offset: u32,
}

/// A view's texture of low-resolution halos, and what is drawn into it in this frame.
#[derive(Default)]
pub struct HaloLayer {
    /// `None` if this frame has no tile.
    pub texture: Option<TextureView>,
    pub draws: Vec<TileDraw>,
    /// Binds the bands' uniform and the texture.
    pub bind_group: CachedBindGroup<(BufferId, TextureViewId)>,
}

/// One draw call that fills all the tiles of one blend.
pub struct TileDraw {
    pub kind: PipelineKind,
    pub joints: Range<u32>,
    /// The dynamic offset of the table of those tiles.
    pub table_offset: u32,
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
}

impl PreparedView {
    pub fn pipelines_for(&self, blend: Blend) -> RunPipelines {
        let (strips, halos) = match blend {
            Blend::Additive => (PipelineKind::Additive, PipelineKind::AdditiveHalos),
            Blend::Alpha if self.limiter.is_some() => {
                (PipelineKind::LimiterAlpha, PipelineKind::AlphaHalos)
            }
            Blend::Alpha => (PipelineKind::Alpha, PipelineKind::AlphaHalos),
            Blend::Max if self.limiter.is_some() && self.is_oklab => {
                return self.pipelines_for(Blend::Additive);
            }
            Blend::Max if self.layers_are_occluded || self.limiter.is_some() => {
                (PipelineKind::OccludedMax, PipelineKind::MaxHalos)
            }
            Blend::Max => (PipelineKind::Max, PipelineKind::MaxHalos),
        };
        RunPipelines { strips, halos }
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
