//! The settings for pixel art.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

/// Draws a lightning as pixel art: whole, opaque pixels in a small palette, on a grid aligned with
/// the world's origin.
///
/// The palette runs from the core's colour through the halo's to a dark shade of the halo's, and a
/// bolt fades by moving down it. `blend`, `cooling` and the colours of ramps do not apply. Set
/// [`Animation::frame_rate`](crate::Animation::frame_rate) to animate it at a low frame rate too.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pixels {
    /// The side of an art pixel, in style units. The default of 0 turns pixel art off. An art pixel
    /// is drawn no smaller than a camera pixel, and a halo reaches up to 60 art pixels.
    pub size: f32,
    /// The number of colours in the palette, from 1 to 16. Default 5.
    pub colors: u32,
    /// Whether the halo's outer band is a chequerboard. Default true.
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
