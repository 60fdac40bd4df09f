//! A lightning's tint and image, clamped and looked up for drawing.

use bevy::prelude::*;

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
    /// In style units.
    pub width: f32,
    /// The length of one tile, or `None` if the image is stretched.
    pub tile_length: Option<f32>,
    pub scroll: f32,
    pub grid: UVec2,
    pub frames_per_second: f32,
    pub halo: bool,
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
