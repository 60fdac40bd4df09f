//! The `LightningTexture` component.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};

const MAX_GRID_SIDE: u32 = 256;

/// Draws a lightning's bolts with an image in place of their core.
///
/// The image's left edge is towards the source, and its height spans the bolt's width. The style still gives
/// the shape, forks, timing, blend, intensity, sparks and width ramps. The image's own sampler is used, so
/// pixel art stays crisp with nearest sampling. While the image is loading or missing, the plain bolt is drawn.
///
/// Bolts with the same image and blend share a draw call. An effect passes its texture on, also to
/// lightnings that it has already spawned.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_beam(mut commands: Commands, assets: Res<AssetServer>) {
///     let texture = LightningTexture::new(assets.load("textures/braid.png")).with_width(24.0).with_scroll(2.0);
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 400.0), texture));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningTexture {
    /// The image, or the sprite sheet. It must be a plain 2D image that a sprite could show.
    pub image: Handle<Image>,
    /// The trunk's full width in style units, from 0 to 1,000,000. With the default of `None`, it is the
    /// height of one frame in pixels.
    pub width: Option<f32>,
    /// How the image covers the bolt's length. Default `Tile`.
    pub mode: TextureMode,
    /// How fast the image moves towards the target, in lengths of the image a second, from -1,000 to 1,000.
    /// Default 0.
    pub scroll: f32,
    /// The columns and rows of a sprite sheet, each from 1 to 256. Frames are numbered row by row. Default 1 by 1.
    pub grid: UVec2,
    /// How fast a sheet plays, from 0 to 240. With the default of 0, each bolt shows one frame at random.
    pub frames_per_second: f32,
    /// Whether the style's halo and flares are drawn behind the image. Default false.
    pub halo: bool,
}

/// How a [`LightningTexture`] covers the length of a bolt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum TextureMode {
    /// The image keeps its proportions, and repeats. On a closed loop, it runs both ways to the far side.
    #[default]
    Tile,
    /// The image is stretched once from the source to the target.
    Stretch,
}

lightning_core::setters!(LightningTexture {
    with_width => width(into): Option<f32>,
    with_mode => mode: TextureMode,
    with_scroll => scroll: f32,
    with_grid => grid: UVec2,
    with_frames_per_second => frames_per_second: f32,
    with_halo => halo: bool,
});

impl Default for LightningTexture {
    fn default() -> Self {
        Self::new(Handle::default())
    }
}

impl LightningTexture {
    /// Tiles `image` along the bolt, at its own size.
    pub fn new(image: Handle<Image>) -> Self {
        Self {
            image,
            width: None,
            mode: TextureMode::Tile,
            scroll: 0.0,
            grid: UVec2::ONE,
            frames_per_second: 0.0,
            halo: false,
        }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        if let Some(width) = &mut self.width {
            errors.limit("LightningTexture::width", width, 0.0..=MAX_SIZE, 16.0);
        }
        errors.limit("LightningTexture::scroll", &mut self.scroll, -1000.0..=1000.0, 0.0);
        for count in self.grid.as_mut() {
            errors.limit_count("LightningTexture::grid", count, 1..=MAX_GRID_SIDE);
        }
        errors.limit(
            "LightningTexture::frames_per_second",
            &mut self.frames_per_second,
            0.0..=240.0,
            0.0,
        );
    }
}
