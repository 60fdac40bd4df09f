//! Adafruit's fractal candle flicker. It uses integers and no allocator, so that it also runs on a
//! microcontroller.

use core::time::Duration;

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;
use rand::Rng;

use crate::{
    random::{PortableRng, seeded_rng},
    subdivision::{Amplitudes, Midpoint, subdivide},
};

/// The number of levels in the longest interval: an offset of 255 halves eight times.
const MAX_INTERVAL_LENGTH: usize = 256;

/// How a flicker's brightness level varies. Levels are clamped to 0..=255.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[non_exhaustive]
pub struct FlickerShape {
    /// The first level, and the middle of the others. Default 128.
    pub center: u8,
    /// Each interval ends at a level in `center - range..center + range`. Default 64.
    pub range: u8,
    /// How far an interval's midpoint may move. It halves down to 0, so the default of 32 gives
    /// 64 levels an interval.
    pub offset: u8,
}

crate::setters!(FlickerShape {
    with_center => center: u8,
    with_range => range: u8,
    with_offset => offset: u8,
});

impl Default for FlickerShape {
    fn default() -> Self {
        Self { center: 128, range: 64, offset: 32 }
    }
}

impl FlickerShape {
    fn amplitudes(self) -> Amplitudes<u8> {
        Amplitudes { amplitude: self.offset, divisor: 2, min_amplitude: 1, levels: u8::BITS }
    }
}

/// An endless stream of 8-bit levels, each to be shown for [`Flicker::STEP`].
#[derive(Clone, Debug)]
pub struct Flicker {
    seed: u64,
    shape: FlickerShape,
    interval_length: usize,
    next_step: u64,
    /// Which interval `levels` holds.
    interval: Option<u64>,
    levels: [u8; MAX_INTERVAL_LENGTH + 1],
}

impl Flicker {
    /// How long each level shows.
    pub const STEP: Duration = Duration::from_millis(4);

    /// The flicker of Adafruit's sketch.
    pub fn candle(seed: u64) -> Self {
        Self::new(seed, FlickerShape::default())
    }

    /// A flicker of any shape.
    pub fn new(seed: u64, shape: FlickerShape) -> Self {
        Self {
            seed,
            shape,
            interval_length: 1 << shape.amplitudes().count(),
            next_step: 0,
            interval: None,
            levels: [0; MAX_INTERVAL_LENGTH + 1],
        }
    }

    /// Returns level number `step` of the stream, without generating the levels before it.
    pub fn level_at(&mut self, step: u64) -> u8 {
        let length = self.interval_length as u64;
        if self.interval != Some(step / length) {
            self.generate_interval(step / length);
        }
        self.levels[(step % length) as usize]
    }

    fn generate_interval(&mut self, interval: u64) {
        let FlickerShape { center, range, .. } = self.shape;
        let end_level = |rng: &mut PortableRng| -> u8 { displace(center, range, rng) };
        let mut rng = seeded_rng(self.seed, interval);
        let levels = &mut self.levels[..=self.interval_length];
        levels[0] = match interval.checked_sub(1) {
            Some(previous) => end_level(&mut seeded_rng(self.seed, previous)),
            None => center,
        };
        levels[self.interval_length] = end_level(&mut rng);
        subdivide(levels, self.shape.amplitudes(), |Midpoint { left, right, .. }, offset| {
            let middle = (u16::from(left) + u16::from(right)).div_ceil(2);
            displace(middle as u8, offset, &mut rng)
        });
        self.interval = Some(interval);
    }
}

impl Iterator for Flicker {
    type Item = u8;

    fn next(&mut self) -> Option<u8> {
        let level = self.level_at(self.next_step);
        self.next_step = self.next_step.wrapping_add(1);
        Some(level)
    }

    fn nth(&mut self, skipped: usize) -> Option<u8> {
        self.next_step = self.next_step.wrapping_add(skipped as u64);
        self.next()
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (usize::MAX, None)
    }
}

/// Adds a random integer in `-offset..offset`, saturating.
fn displace(level: u8, offset: u8, rng: &mut PortableRng) -> u8 {
    let sample = (u64::from(rng.next_u32()) * 2 * u64::from(offset)) >> 32;
    (i16::from(level) + sample as i16 - i16::from(offset)).clamp(0, 255) as u8
}

/// Converts a brightness level to the bytes sent to an LED, which are linear light.
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[non_exhaustive]
pub struct LedTint {
    /// The red, green and blue bytes at level 255. Default `[255, 63, 3]`, a candle's orange.
    pub rgb: [u8; 3],
    /// The exponent that makes even steps of level look even. Default 2.7; see [`gamma_correct`].
    pub gamma: f32,
}

crate::setters!(LedTint {
    with_rgb => rgb: [u8; 3],
    with_gamma => gamma: f32,
});

impl Default for LedTint {
    fn default() -> Self {
        Self { rgb: [255, 63, 3], gamma: 2.7 }
    }
}

impl LedTint {
    /// The red, green and blue bytes at `level`.
    pub fn color(&self, level: u8) -> [u8; 3] {
        let light = u16::from(gamma_correct(level, self.gamma));
        // Scaling by (byte + 1) / 256 makes 63 and 3 the sketch's shifts by 2 and by 6.
        self.rgb.map(|byte| ((light * (u16::from(byte) + 1)) >> 8) as u8)
    }
}

/// The colour of Adafruit's sketch: `(g, g >> 2, g >> 6)`, where `g` is `level` at gamma 2.7.
pub fn candle_color(level: u8) -> [u8; 3] {
    LedTint::default().color(level)
}

/// `round(255 · (level / 255)^gamma)`. `gamma` is clamped to 0.1..=10, and NaN counts as 1.
pub fn gamma_correct(level: u8, gamma: f32) -> u8 {
    let gamma = if gamma.is_nan() { 1.0 } else { gamma.clamp(0.1, 10.0) };
    libm::round(255.0 * libm::pow(f64::from(level) / 255.0, f64::from(gamma))) as u8
}
