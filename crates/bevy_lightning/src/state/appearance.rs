//! A lightning's tint and image, clamped and looked up for drawing.

use bevy::prelude::*;

use crate::util::phase::Phase;

/// What a lightning's own components add to its style. Most lightnings have none.
#[derive(Clone, Copy)]
pub struct Appearance {
    /// Linear factors on colour and alpha.
    pub tint: Vec4,
    pub image: Option<DrawnImage>,
}

#[derive(Clone, Copy)]
pub enum DrawnImage {
    Bolt(BoltTexture),
    Cloud(CloudGlow),
}

/// A `LightningTexture` whose image is loaded.
#[derive(Clone, Copy)]
pub struct BoltTexture {
    pub image: AssetId<Image>,
    /// The width of its painted part, in style units.
    pub width: f32,
    /// The length of one tile, or `None` if the image is stretched.
    pub tile_length: Option<f32>,
    pub sheet: SpriteSheet,
    /// The painted part of the grid's first cell, and the size of a cell, as fractions of the image.
    pub first_cell: Rect,
    pub cell_size: Vec2,
    /// The image lengths that it has scrolled by, and the frames that it has played.
    pub scrolled: Phase,
    pub played: Phase,
    pub halo: bool,
}

/// The frames of an image that a bolt shows. A single image is a grid of one cell.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct SpriteSheet {
    /// The part of the image that the grid covers, in pixels.
    pub rect: URect,
    pub grid: UVec2,
    pub first_frame: u32,
    pub frame_count: u32,
    pub is_vertical: bool,
}

impl SpriteSheet {
    /// The size of a cell, in pixels.
    pub fn cell_size(&self) -> Vec2 {
        self.rect.size().as_vec2() / self.grid.as_vec2()
    }

    /// The column and row of a frame, counted from the first that is shown.
    pub fn cell(&self, frame: u32) -> Vec2 {
        let index = self.first_frame + frame;
        uvec2(index % self.grid.x, index / self.grid.x).as_vec2()
    }

    /// Turns the image's x and y into the directions along the bolt and across it, or back.
    pub fn along_and_across(&self, vector: Vec2) -> Vec2 {
        if self.is_vertical { vector.yx() } else { vector }
    }
}

/// The most flashes that light one cloud at a time.
pub const MAX_CLOUD_LIGHTS: usize = 3;

/// The light inside a cloud. The course of its entity is the line through the middle of the cloud's sprite.
#[derive(Component, Clone, Copy)]
pub struct CloudGlow {
    pub image: AssetId<Image>,
    /// The corner of the sprite's image that is drawn at the top left, and the step to the opposite corner,
    /// as fractions of the image.
    pub uv_rect: Vec4,
    /// In world units.
    pub height: f32,
    pub radius: f32,
    /// The position and the linear colour of each light.
    pub lights: [Option<(Vec2, Vec3)>; MAX_CLOUD_LIGHTS],
}

impl DrawnImage {
    pub fn id(&self) -> AssetId<Image> {
        match self {
            Self::Bolt(texture) => texture.image,
            Self::Cloud(cloud) => cloud.image,
        }
    }
}
