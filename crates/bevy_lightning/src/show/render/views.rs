//! What each view draws in this frame. The stages fill it in, in their order.

use core::ops::Range;

use bevy::{
    platform::collections::HashMap,
    prelude::*,
    render::{render_resource::*, renderer::RenderDevice, view::RetainedViewEntity},
};

use super::{flash_limiter::Limiter, pipeline::Pass};
use crate::{Blend, show::geometry::frame::Halos};

#[derive(Resource, Default, Deref, DerefMut)]
pub struct ViewDraws(HashMap<RetainedViewEntity, Draws>);

#[derive(Default)]
pub struct Draws {
    /// Indexed by [`Pass`].
    pub pipelines: [Option<CachedRenderPipelineId>; Pass::ALL.len()],
    pub target: Option<Target>,
    /// It has opaque meshes.
    pub has_depth: bool,
    /// Its max layers must be tested against the scene's depth as they are drawn.
    pub layers_are_occluded: bool,
    /// From back to front.
    pub runs: Vec<Run>,
    /// Indexed by a phase item's `extra_index`.
    pub items: Vec<Item>,
    /// With the view buffer, the paints and the tonemapping table that it was made for.
    pub bind_group: Option<(BindGroup, (BufferId, TextureViewId, TextureViewId))>,
    /// One for each [`Item::MaxLayer`], and any that are left over from earlier frames.
    pub max_layers: Vec<Layer>,
    /// What occluded layers are drawn into first, if the view is multisampled. In Chromium, one that
    /// is resolved twice in a row loses its first picture, so each layer has its own.
    pub multisampled: Vec<(TextureView, Target)>,
    pub halo_layer: Option<Layer>,
    /// The part of it that this frame draws in. The whole would make rounding depend on earlier frames.
    pub halo_extent: Vec2,
    /// With reduced flashing, all runs are drawn into its layer.
    pub limiter: Option<Limiter>,
    /// It is composited in Oklab, where a maximum cannot share a layer with a sum.
    pub is_oklab: bool,
}

/// Lightnings with nothing else between them.
#[derive(Clone)]
pub struct Run {
    pub blend: Blend,
    pub joints: Range<u32>,
    pub halos: Halos,
    /// That of the frontmost one with a wide halo.
    pub z: f32,
    /// Without one, its wide halos are drawn at full resolution.
    pub tile: Option<Tile>,
}

/// A run's place in the halo layer.
#[derive(Clone)]
pub struct Tile {
    pub place: URect,
    /// Of its uniform.
    pub offset: u32,
    pub stamps: Range<u32>,
}

/// What is drawn at one place in the scene's order.
#[derive(Clone)]
pub enum Item {
    Run(usize),
    /// Runs that have been drawn into a layer beforehand. It is added at the depth of the frontmost.
    MaxLayer {
        layer: usize,
        runs: Range<usize>,
        z: f32,
        stamps: Range<u32>,
    },
    /// The part of the flash limiter's layer that lies at one z.
    Limited {
        stamps: Range<u32>,
    },
}

pub struct Layer {
    pub bind_group: BindGroup,
    pub view: TextureView,
    pub target: Target,
}

#[derive(Clone, Copy, PartialEq)]
pub struct Target {
    pub size: UVec2,
    pub format: TextureFormat,
    pub samples: u32,
}

impl Target {
    pub fn create(
        self,
        device: &RenderDevice,
        label: &'static str,
        usage: TextureUsages,
    ) -> (Texture, TextureView) {
        let texture: Texture = device.create_texture(&TextureDescriptor {
            label: Some(label),
            size: Extent3d { width: self.size.x, height: self.size.y, depth_or_array_layers: 1 },
            mip_level_count: 1,
            sample_count: self.samples,
            dimension: TextureDimension::D2,
            format: self.format,
            usage,
            view_formats: &[],
        });
        let view: TextureView = texture.create_view(&default());
        (texture, view)
    }
}

/// Draws into `view`, by way of `multisampled` if there is one.
pub fn cleared_attachment<'a>(
    view: &'a TextureView,
    multisampled: Option<&'a TextureView>,
    color: LinearRgba,
) -> Option<RenderPassColorAttachment<'a>> {
    Some(RenderPassColorAttachment {
        view: multisampled.unwrap_or(view),
        depth_slice: None,
        resolve_target: multisampled.map(|_| &**view),
        ops: Operations { load: LoadOp::Clear(color.into()), store: StoreOp::Store },
    })
}

/// The passes that draw a run.
#[derive(Clone, Copy)]
pub struct Passes {
    pub strips: Pass,
    /// Wide halos into the halo layer, and from there to where the strips go.
    pub halos: Pass,
    pub stamps: Pass,
}

impl Draws {
    pub fn passes(&self, blend: Blend) -> Passes {
        let (strips, halos, stamps) = match blend {
            Blend::Additive => (Pass::Additive, Pass::AddedHalos, Pass::AddedStamps),
            Blend::Alpha if self.limiter.is_some() => {
                (Pass::LimiterAlpha, Pass::AddedHalos, Pass::AddedStamps)
            }
            Blend::Alpha => (Pass::Alpha, Pass::AddedHalos, Pass::AddedStamps),
            Blend::Max if self.limiter.is_some() && self.is_oklab => {
                return self.passes(Blend::Additive);
            }
            Blend::Max if self.layers_are_occluded || self.limiter.is_some() => {
                (Pass::OccludedMax, Pass::MaxHalos, Pass::OccludedMaxStamps)
            }
            Blend::Max => (Pass::Max, Pass::MaxHalos, Pass::MaxStamps),
        };
        Passes { strips, halos, stamps }
    }

    /// `None` until it is compiled.
    pub fn pipeline<'a>(&self, pass: Pass, cache: &'a PipelineCache) -> Option<&'a RenderPipeline> {
        cache.get_render_pipeline(self.pipelines[pass as usize]?)
    }
}
