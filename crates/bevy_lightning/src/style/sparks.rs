//! The settings for sparks.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

use super::color::{self, limit_color};
use crate::reduced_flashing::rules::SparkRules;

/// The part of a [`LightningStyle`](crate::LightningStyle) that emits sparks where a bolt hits its target or
/// an obstacle. The sparks fly out, fall, change colour and disappear.
///
/// By default there are none. Set [`burst`](Self::burst) for a [`Strike`](crate::Strike), or
/// [`rate`](Self::rate) for a continuous lightning.
///
/// Once they are emitted, sparks do not move with their lightning. They stop at the obstacles that would
/// block the lightning, and hit tests ignore them. While [`ReducedFlashing`](crate::ReducedFlashing) is on,
/// sparks are few and dim, and a pixel art style emits none.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Sparks;
///
/// fn spawn_welder(mut commands: Commands) {
///     let sparks = Sparks::default().with_rate(60.0).with_gravity(0.0); // For a top-down game.
///     let style = LightningStyle::spark().with_sparks(sparks);
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 80.0), style));
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sparks {
    /// How many sparks a strike emits when it hits, from 0 to 500. Default 0.
    ///
    /// These sparks are all gone by the time that the strike finishes.
    pub burst: u32,
    /// How many sparks a continuous lightning emits each second, from 0 to 500. Default 0.
    pub rate: f32,
    /// The speed of the fastest spark, in style units per second. Default 420.
    pub speed: f32,
    /// The sparks' acceleration down the world's y axis, in style units per second squared, from -1,000,000
    /// to 1,000,000. Set it to 0 in a top-down game. Default 700.
    pub gravity: f32,
    /// The longest lifetime of a spark, from 0.01 to 4 seconds. Default 0.6.
    pub lifetime: f32,
    /// The full width of a spark's streak, in style units. Default 2.
    pub width: f32,
    /// The colour that a spark changes to as it cools. It starts in the core's colour. Default `#ffb23e`.
    #[serde(with = "color")]
    pub color: Srgba,
}

lightning_core::setters!(Sparks {
    with_burst => burst: u32,
    with_rate => rate: f32,
    with_speed => speed: f32,
    with_gravity => gravity: f32,
    with_lifetime => lifetime: f32,
    with_width => width: f32,
    with_color => color(into): Srgba,
});

impl Default for Sparks {
    fn default() -> Self {
        Self {
            burst: 0,
            rate: 0.0,
            speed: 420.0,
            gravity: 700.0,
            lifetime: 0.6,
            width: 2.0,
            color: Srgba::rgb_u8(0xff, 0xb2, 0x3e),
        }
    }
}

impl Sparks {
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit_count("sparks.burst", &mut self.burst, 0..=500);
        errors.limit("sparks.rate", &mut self.rate, 0.0..=500.0, 0.0);
        errors.limit("sparks.speed", &mut self.speed, 0.0..=MAX_SIZE, 420.0);
        errors.limit("sparks.gravity", &mut self.gravity, -MAX_SIZE..=MAX_SIZE, 700.0);
        errors.limit("sparks.lifetime", &mut self.lifetime, 0.01..=4.0, 0.6);
        errors.limit("sparks.width", &mut self.width, 0.0..=MAX_SIZE, 2.0);
        limit_color(errors, "sparks.color", &mut self.color);
    }

    pub(crate) fn limited_by(self, rules: &SparkRules) -> Self {
        Self { burst: self.burst.min(rules.max_burst), rate: self.rate.min(rules.max_rate), ..self }
    }

    /// The largest number of sparks that are alive at once.
    pub(crate) fn max_alive(&self) -> u32 {
        self.burst.max((self.rate * self.lifetime).ceil() as u32)
    }

    /// How far a spark can travel, in style units.
    pub(crate) fn range(&self) -> f32 {
        (self.speed + 0.5 * self.gravity.abs() * self.lifetime) * self.lifetime + 4.0 * self.width
    }
}
