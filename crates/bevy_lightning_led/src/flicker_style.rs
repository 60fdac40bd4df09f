//! A flicker's settings and playback position, which LEDs and rings share.

use core::time::Duration;

use bevy::prelude::*;
use bevy_lightning::internal::seed_or_entity;
use lightning_core::{Flicker, FlickerShape, LedTint, derive_seed};

const MAX_SPEED: f32 = 100.0;

/// The brightness range, speed and colour of a flicker, for a [`LedFlicker`](crate::LedFlicker) or a
/// [`NeoPixelRing`](crate::NeoPixelRing). The default is [`candle`](Self::candle).
///
/// # Example
///
/// ```
/// # use bevy_lightning_led::{LedTint, prelude::*};
/// fn slow_blue_flame() -> FlickerStyle {
///     let blue = LedTint::default().with_rgb([10, 60, 255]);
///     FlickerStyle::candle().with_speed(0.5).with_tint(blue)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct FlickerStyle {
    /// How bright the flicker is on average, and how much its brightness varies.
    pub shape: FlickerShape,
    /// A multiplier on the flicker's speed, from 0 to 100. At the default of 1, the brightness level changes
    /// every 4 ms.
    pub speed: f32,
    /// The LED's colour at full brightness, and its gamma correction.
    pub tint: LedTint,
}

lightning_core::setters!(FlickerStyle {
    with_shape => shape: FlickerShape,
    with_speed => speed: f32,
    with_tint => tint: LedTint,
});

impl Default for FlickerStyle {
    fn default() -> Self {
        Self::candle()
    }
}

impl FlickerStyle {
    /// Returns the name and value of every built-in style, for example to fill a menu.
    pub fn builtins() -> impl Iterator<Item = (&'static str, Self)> {
        [
            ("candle", Self::candle()),
            ("torch", Self::torch()),
            ("failing neon", Self::failing_neon()),
        ]
        .into_iter()
    }

    /// An orange candle flame, with exactly the settings of Adafruit's Arduino candle sketch.
    pub fn candle() -> Self {
        Self { shape: FlickerShape::default(), speed: 1.0, tint: LedTint::default() }
    }

    /// A flame that is brighter, yellower and faster than a [`candle`](Self::candle).
    pub fn torch() -> Self {
        Self {
            shape: FlickerShape::default().with_center(180).with_range(55).with_offset(48),
            speed: 1.6,
            tint: LedTint::default().with_rgb([255, 96, 10]).with_gamma(2.4),
        }
    }

    /// A pink neon tube that is mostly at full brightness, but keeps cutting out.
    pub fn failing_neon() -> Self {
        Self {
            shape: FlickerShape::default().with_center(255).with_range(150).with_offset(31),
            speed: 2.0,
            tint: LedTint::default().with_rgb([255, 10, 80]).with_gamma(6.0),
        }
    }
}

/// A flicker's playback position. The level is a function of it, so the frame rate does not matter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Reflect)]
pub struct Playhead {
    /// `None` until the first frame, which shows the first level.
    elapsed: Option<Duration>,
    /// Derived from the entity, and used when no seed is given.
    own_seed: u64,
}

impl Playhead {
    pub fn advance(&mut self, delta: Duration, style: &FlickerStyle, entity: Entity) {
        let speed = if style.speed.is_nan() { 1.0 } else { style.speed.clamp(0.0, MAX_SPEED) };
        if speed != style.speed {
            warn_once!(
                "`FlickerStyle::speed` is {}, but must be from 0 to {MAX_SPEED}; it is clamped",
                style.speed
            );
        }
        let nanos = (delta.as_nanos() as f64 * f64::from(speed)).round();
        self.elapsed = Some(match self.elapsed {
            Some(elapsed) => elapsed.saturating_add(Duration::from_nanos(nanos as u64)),
            None => Duration::ZERO,
        });
        self.own_seed = seed_or_entity(None, entity);
    }

    /// The index of the current level in the flicker's sequence.
    pub fn sample_index(&self) -> u64 {
        (self.elapsed.unwrap_or_default().as_nanos() / Flicker::STEP.as_nanos()) as u64
    }

    /// The level of one of several independent flames. Flame 0 is `Flicker::new(seed, ..)` itself.
    pub fn level(&self, style: &FlickerStyle, seed: Option<u64>, flame: usize) -> u8 {
        let seed = seed.unwrap_or(self.own_seed);
        let seed = if flame == 0 { seed } else { derive_seed(!seed, flame as u64) };
        Flicker::new(seed, style.shape).level_at(self.sample_index())
    }
}

/// LED bytes are linear light, so they are only scaled, and never decoded as sRGB.
pub fn bytes_to_linear(bytes: [u8; 3]) -> Vec3 {
    Vec3::from_array(bytes.map(f32::from)) / 255.0
}

/// Clamps to 0..=1,000, with one warning. NaN becomes 1.
pub fn clamp_exposure(exposure: f32) -> f32 {
    if !(0.0..=1000.0).contains(&exposure) {
        warn_once!("an LED's `exposure` is {exposure}, but must be from 0 to 1000; it is clamped");
    }
    if exposure.is_nan() { 1.0 } else { exposure.clamp(0.0, 1000.0) }
}
