//! The settings for pixel art.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

/// The part of a [`LightningStyle`](crate::LightningStyle) that draws a lightning as pixel art. Set
/// [`size`](Self::size) above 0 to turn it on, or start from
/// [`LightningStyle::pixel`](crate::LightningStyle::pixel).
///
/// The lightning is then drawn in whole, opaque pixels from a small palette, on a grid that is aligned with
/// the world's origin. The palette runs from the core's colour, through the halo's colour, to a dark shade of
/// the halo's colour. A bolt fades by changing to the darker colours.
///
/// [`Look::blend`](crate::Look::blend), [`Look::cooling`](crate::Look::cooling),
/// [`Look::flat`](crate::Look::flat), [`Look::unevenness`](crate::Look::unevenness) and the colours of a
/// [`Ramp`](crate::Ramp) have no effect on pixel art. To animate it at a low frame rate too, set
/// [`Animation::frame_rate`](crate::Animation::frame_rate).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Pixels;
///
/// fn three_color_style() -> LightningStyle {
///     let pixels = Pixels::default().with_size(1.0).with_colors(3).with_dither(false);
///     LightningStyle::pixel().with_pixels(pixels)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pixels {
    /// The width and height of one pixel of the art, in style units. The default of 0 turns pixel art off.
    ///
    /// An art pixel is never drawn smaller than a pixel of the camera. A halo extends at most 60 art pixels
    /// from the bolt.
    pub size: f32,
    /// The number of colours in the palette, from 1 to 16. Default 5.
    pub colors: u32,
    /// Whether the outer band of the halo is dithered in a chequerboard pattern. Default true.
    pub dither: bool,
}

lightning_core::setters!(Pixels {
    with_size => size: f32,
    with_colors => colors: u32,
    with_dither => dither: bool,
});

impl Default for Pixels {
    fn default() -> Self {
        Self { size: 0.0, colors: 5, dither: true }
    }
}

impl Pixels {
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("pixels.size", &mut self.size, 0.0..=MAX_SIZE, 0.0);
        errors.limit_count("pixels.colors", &mut self.colors, 1..=16);
    }
}
