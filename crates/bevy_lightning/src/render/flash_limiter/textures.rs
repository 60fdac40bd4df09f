//! The textures of each view's limiter.

use core::ops::Range;

use bevy::{
    prelude::*,
    render::{render_resource::*, renderer::RenderDevice},
};

use super::depth_grid::DepthGrid;
use crate::render::{
    pipeline::limiter_formats,
    textures::{LAYER_USAGE, Layer, Target},
};

/// The state of one view's flash limiter.
#[derive(Default)]
pub struct Limiter {
    pub grid: DepthGrid,
    /// The blit quads of all the grid's slices.
    pub blits: Range<u32>,
    pub uniform: UniformBuffer<LimiterUniform>,
    /// The previous frame's history, and the one that this frame writes. There are none while nothing is lit.
    pub histories: [Option<History>; 2],
    pub passes: Option<LimiterPasses>,
}

/// Laid out as `Frame` in `limiter.wesl`.
#[derive(ShaderType, Default)]
pub struct LimiterUniform {
    pub origin: IVec2,
    pub previous_origin: IVec2,
    pub ticks: f32,
    pub has_lights: f32,
    /// WebGL2 needs a multiple of 16 bytes.
    pub padding: Vec2,
}

/// What the limiter's passes use in this frame. Other views may use the same textures.
pub struct LimiterPasses {
    /// It has the size of the whole target, because it is drawn with the view's depth texture.
    pub layer: Layer,
    /// Reads the layer and the previous history.
    pub input: BindGroup,
    /// The limited light at the size of the viewport, and the bind group that reads it.
    pub output: (TextureView, BindGroup),
}

/// What the limiter remembers of each pixel of a viewport.
pub struct History {
    /// The shader's `averages`, `extremes` and `counters`.
    pub views: [TextureView; 3],
    pub size: UVec2,
    /// The format of the view's target.
    pub format: TextureFormat,
    /// The viewport's top left corner when this was written.
    pub origin: IVec2,
}

impl Limiter {
    /// The bind group that reads this frame's limited output.
    pub fn output(&self) -> Option<&BindGroup> {
        self.passes.as_ref().map(|passes| &passes.output.1)
    }
}

impl History {
    pub fn new(size: UVec2, format: TextureFormat, device: &RenderDevice) -> Self {
        let [_, formats @ ..] = limiter_formats(format);
        let create = |format| {
            Target { size, format, samples: 1 }.create(device, "lightning_limiter", LAYER_USAGE).1
        };
        Self { views: formats.map(create), size, format, origin: IVec2::ZERO }
    }
}
