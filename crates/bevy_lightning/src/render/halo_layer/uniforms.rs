//! The uniforms that place tiles in the halo layer and on the view, laid out as in `shader/tiles.wesl`.

use bevy::{prelude::*, render::render_resource::ShaderType};

/// The limit on tiles in one view. Their table fits WebGL2's largest uniform of 16 KiB.
pub const MAX_TILES: usize = 256;
/// A tile is upscaled as up to this many horizontal bands, which leave out most of its unlit part.
pub const MAX_BANDS: usize = 48;

/// The tiles that one draw call fills, in the order of their joints.
#[derive(ShaderType)]
pub struct TileTable {
    pub tiles: [TileEntry; MAX_TILES],
}

#[derive(ShaderType, Clone, Copy)]
pub struct TileEntry {
    /// Maps the view's clip space to that of the halo layer.
    pub scale_and_offset: Vec4,
    /// The tile's top left and bottom right corners, in texels.
    pub bounds: Vec4,
    /// The instances of the draw call that belong to the tile: the first, and one past the last.
    pub instances: UVec2,
    /// The size of a texel, in view pixels.
    pub texel_size: f32,
}

impl TileEntry {
    /// Fills the end of a table. It sorts after every instance.
    pub const UNUSED: Self = Self {
        scale_and_offset: Vec4::ZERO,
        bounds: Vec4::ZERO,
        instances: UVec2::MAX,
        texel_size: 1.0,
    };
}

/// The bands in which one tile is upscaled. Positions are in view pixels.
#[derive(ShaderType, Default)]
pub struct TileBands {
    /// A pixel's texel is its position divided by `texel_size`, plus `shift`.
    pub shift: Vec2,
    pub texel_size: f32,
    /// The value that is tested against the depth buffer.
    pub depth: f32,
    pub top: f32,
    pub band_height: f32,
    /// 0 for a run that has no tile.
    pub count: u32,
    /// The left and right edges of each band, two bands to an element.
    pub spans: [Vec4; MAX_BANDS / 2],
}
