//! The `LightningTexture` component.

use core::ops::Range;

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

const MAX_GRID_SIDE: u32 = 256;

/// Draws a lightning's bolts with your own image or sprite sheet, in place of the glowing core.
///
/// The image is laid along each trunk and fork. Its left edge points towards the start of the lightning, and
/// its height spans the bolt's width. The [`LightningStyle`](crate::LightningStyle) still sets the shape,
/// forks, timing, blend mode, intensity, sparks and width ramps.
///
/// If more than a quarter of the image's height is empty margin, the margin is left out. The painted part
/// keeps its size, and is centred on the bolt.
///
/// Black counts as empty, except with [`Blend::Alpha`](crate::Blend::Alpha). The margin stays if the image is
/// compressed or is not kept in the main world, so give such an image a [`rect`](field@Self::rect).
///
/// Wiggles that are smaller than the drawn `width` are left out, because the image would fold over them. `scroll` and
/// `frames_per_second` may change while the bolt is shown, and the image does not jump.
///
/// The image's own sampler is used, so pixel art stays crisp with nearest sampling. While the image is
/// loading or missing, the bolt is drawn without it. Bolts with the same image, blend mode and z share a draw
/// call.
///
/// A storm, chain, beam or discharge passes its texture on to its lightnings, including those that it has
/// already spawned.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_beam(mut commands: Commands, assets: Res<AssetServer>) {
///     let image = assets.load("textures/braid.png");
///     let texture = LightningTexture::new(image).with_width(24.0).with_scroll(2.0);
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 400.0), texture));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningTexture {
    /// The image or sprite sheet. It must be an ordinary 2D image that a `Sprite` could show.
    pub image: Handle<Image>,
    /// The width that the image's height spans on the trunk, in style units, from 0 to 1,000,000. With the
    /// default of `None`, it is the height in pixels of the image, or of one frame of a sprite sheet.
    pub width: Option<f32>,
    /// Whether the image is repeated or stretched along the bolt. Default [`TextureMode::Tile`].
    pub mode: TextureMode,
    /// How fast the image moves towards the end of the lightning, in image lengths per second, from -1,000 to
    /// 1,000. Default 0.
    pub scroll: f32,
    /// The number of columns and rows in a sprite sheet, each from 1 to 256. Frames are numbered row by row.
    /// The default of 1 by 1 is a single image.
    pub grid: UVec2,
    /// How fast a sprite sheet plays, in frames per second, from 0 to 240. With the default of 0, each bolt
    /// shows one frame, chosen at random.
    pub frames_per_second: f32,
    /// Whether the style's halo and flares are drawn behind the image. Default false.
    pub halo: bool,
    /// The part of the image to use, in pixels, as in `Sprite::rect`. A [`grid`](field@Self::grid) divides
    /// this part. With the default of `None`, it is the whole image.
    #[reflect(default)]
    pub rect: Option<Rect>,
    /// Whether the bolt is painted from top to bottom, and not from left to right. The image's top edge then
    /// points towards the start of the lightning, and its width spans the bolt. Default false.
    #[reflect(default)]
    pub vertical: bool,
    /// The number of the first frame of a sprite sheet that is used. Default 0.
    #[reflect(default)]
    pub first_frame: u32,
    /// How many frames are used, from 1 to all that the grid has from the first on. With the default of
    /// `None`, it is all of those.
    #[reflect(default)]
    pub frame_count: Option<u32>,
}

/// Whether a [`LightningTexture`] is repeated or stretched along a bolt.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn stretched(image: Handle<Image>) -> LightningTexture {
///     LightningTexture::new(image).with_mode(TextureMode::Stretch)
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum TextureMode {
    /// The image keeps its aspect ratio, and repeats along the bolt. On a closed loop, it runs in both
    /// directions from the start to the far side.
    #[default]
    Tile,
    /// The image is shown once, stretched from the start of the lightning to its end.
    Stretch,
}

lightning_core::setters!(LightningTexture {
    with_width => width(into): Option<f32>,
    with_mode => mode: TextureMode,
    with_scroll => scroll: f32,
    with_grid => grid: UVec2,
    with_frames_per_second => frames_per_second: f32,
    with_halo => halo: bool,
    with_rect => rect(into): Option<Rect>,
    with_vertical => vertical: bool,
});

impl Default for LightningTexture {
    fn default() -> Self {
        Self::new(Handle::default())
    }
}

impl LightningTexture {
    /// Creates a texture that repeats `image` along the bolt, at one style unit for each pixel of the image.
    pub fn new(image: Handle<Image>) -> Self {
        Self {
            image,
            width: None,
            mode: TextureMode::Tile,
            scroll: 0.0,
            grid: UVec2::ONE,
            frames_per_second: 0.0,
            halo: false,
            rect: None,
            vertical: false,
            first_frame: 0,
            frame_count: None,
        }
    }

    /// Uses only these frames of a sprite sheet, such as `0..5` for five frames on a grid of 3 by 2. It sets
    /// [`first_frame`](Self::first_frame) and [`frame_count`](Self::frame_count).
    #[must_use]
    pub fn with_frames(mut self, frames: Range<u32>) -> Self {
        self.first_frame = frames.start;
        self.frame_count = Some(frames.end.saturating_sub(frames.start));
        self
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        if let Some(width) = &mut self.width {
            errors.limit("LightningTexture::width", width, 0.0..=MAX_SIZE, 16.0);
        }
        errors.limit("LightningTexture::scroll", &mut self.scroll, -1000.0..=1000.0, 0.0);
        for count in self.grid.as_mut() {
            errors.limit_count("LightningTexture::grid", count, 1..=MAX_GRID_SIDE);
        }
        let cells = self.grid.element_product();
        errors.limit_count("LightningTexture::first_frame", &mut self.first_frame, 0..=cells - 1);
        if let Some(count) = &mut self.frame_count {
            errors.limit_count(
                "LightningTexture::frame_count",
                count,
                1..=cells - self.first_frame,
            );
        }
        errors.limit(
            "LightningTexture::frames_per_second",
            &mut self.frames_per_second,
            0.0..=240.0,
            0.0,
        );
    }
}
