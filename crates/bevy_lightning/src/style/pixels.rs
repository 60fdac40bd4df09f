use bevy::prelude::*;
use lightning_core::limits::{Faults, MAX_SIZE};
use serde::{Deserialize, Serialize};

/// Draws it as pixel art: whole, opaque pixels on a grid from the world's origin, in a small palette.
///
/// The palette runs from the core's colour through the halo's to a dark shade of that, and a bolt
/// fades by stepping down it. `blend`, `cooling` and the colours of ramps do not apply. Set
/// [`Animation::frame_rate`](crate::Animation::frame_rate) to have it move in steps too.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Pixels {
    /// The side of an art pixel, in style units. It is drawn no smaller than a pixel of the camera,
    /// and a halo reaches up to 60 of them. The default of 0 draws it smooth.
    pub size: f32,
    /// The colours in the palette, from 1 to 16. Default 5.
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
    pub(crate) fn limit(&mut self, faults: &mut Faults) {
        faults.limit("pixels.size", &mut self.size, 0.0..=MAX_SIZE, 0.0);
        faults.limit_count("pixels.colors", &mut self.colors, 1..=16);
    }
}
