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

/// The settings for how the brightness of a [`Flicker`] varies. The default is a candle.
///
/// Brightness is a *level* from 0 to 255, and is clamped to that range. Time is divided into intervals, each
/// of which ends at a random level. The levels within an interval are filled in by midpoint displacement.
///
/// # Example
///
/// ```
/// # use lightning_core::FlickerShape;
/// // Brighter and steadier than a candle.
/// let lantern = FlickerShape::default().with_center(200).with_range(20);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[non_exhaustive]
pub struct FlickerShape {
    /// The level that the flicker starts at and varies around. Default 128.
    pub center: u8,
    /// How far the flicker drifts from `center`. Each interval ends at a random level in
    /// `center - range..center + range`. Default 64.
    pub range: u8,
    /// How far the level in the middle of an interval may differ from the average of its two ends.
    /// Default 32.
    ///
    /// The offset is halved at each subdivision until it reaches 0, so it also decides how long an interval
    /// is. The default gives 64 levels in each interval.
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

/// An endless iterator of brightness levels, from 0 to 255, that makes an LED flicker like a flame.
///
/// Show each level for [`Flicker::STEP`], and convert it to a colour with [`candle_color`] or a [`LedTint`].
/// It needs no allocator, so it can be used on a microcontroller.
///
/// # Example
///
/// ```
/// # use lightning_core::{Flicker, candle_color};
/// // One second of a candle.
/// for level in Flicker::candle(7).take(250) {
///     let [red, green, blue] = candle_color(level);
///     // Send these bytes to the LED, and wait for `Flicker::STEP`.
/// }
/// ```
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
    /// How long to show each level: 4 milliseconds.
    pub const STEP: Duration = Duration::from_millis(4);

    /// Creates the flicker of Adafruit's Arduino candle sketch. The same seed always gives the same levels.
    pub fn candle(seed: u64) -> Self {
        Self::new(seed, FlickerShape::default())
    }

    /// Creates a flicker with your own settings. The same seed and shape always give the same levels.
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

    /// Returns the level at index `step` of the sequence, without iterating over all the levels before it.
    /// Use it to look up the level for a given time.
    ///
    /// It does not change which level the iterator returns next.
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

/// The colour and gamma that convert a flicker's brightness level to the red, green and blue bytes for an
/// LED. The bytes are linear light, not sRGB.
///
/// # Example
///
/// ```
/// # use lightning_core::LedTint;
/// let blue_flame = LedTint::default().with_rgb([10, 60, 255]);
/// assert_eq!(blue_flame.color(255), [10, 60, 255]);
/// assert_eq!(blue_flame.color(0), [0, 0, 0]);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "reflect", derive(bevy_reflect::Reflect), reflect(Default))]
#[non_exhaustive]
pub struct LedTint {
    /// The red, green and blue bytes at the brightest level, 255. Default `[255, 63, 3]`, a candle's orange.
    pub rgb: [u8; 3],
    /// The exponent of the gamma correction, which makes equal steps in level look like equal steps in
    /// brightness. It is from 0.1 to 10; see [`gamma_correct`]. Default 2.7.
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
    /// Returns the red, green and blue bytes to send to an LED for the brightness `level`.
    pub fn color(&self, level: u8) -> [u8; 3] {
        let light = u16::from(gamma_correct(level, self.gamma));
        // Scaling by (byte + 1) / 256 makes 63 and 3 the sketch's shifts by 2 and by 6.
        self.rgb.map(|byte| ((light * (u16::from(byte) + 1)) >> 8) as u8)
    }
}

/// Returns the red, green and blue bytes of a candle's orange at the brightness `level`.
///
/// This is the colour of Adafruit's Arduino candle sketch: `[g, g >> 2, g >> 6]`, where `g` is
/// `gamma_correct(level, 2.7)`. For another colour, use a [`LedTint`].
pub fn candle_color(level: u8) -> [u8; 3] {
    LedTint::default().color(level)
}

/// Converts a perceived brightness to the linear value to send to an LED, as
/// `round(255 * (level / 255)^gamma)`.
///
/// `gamma` is clamped to the range from 0.1 to 10, and NaN is treated as 1.
pub fn gamma_correct(level: u8, gamma: f32) -> u8 {
    let gamma = if gamma.is_nan() { 1.0 } else { gamma.clamp(0.1, 10.0) };
    libm::round(255.0 * libm::pow(f64::from(level) / 255.0, f64::from(gamma))) as u8
}
