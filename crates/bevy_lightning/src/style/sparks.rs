use bevy::prelude::*;
use lightning_core::limits::{Faults, MAX_SIZE};
use serde::{Deserialize, Serialize};

use super::{color, look::limit_color};

/// Sparks that fly from where a bolt lands or is blocked, and arc, cool and die. By default there are
/// none.
///
/// They stay where they were thrown when their lightning moves, and stop at the obstacles that it
/// meets. Hit tests do not find them. With [`ReducedFlashing`](crate::ReducedFlashing) they are a few dim embers,
/// and pixel art has none.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Sparks {
    /// How many fly as a strike hits, from 0 to 500. They die no later than it does. Default 0.
    pub burst: u32,
    /// How many fly in a second from any other lightning, from 0 to 500. Default 0.
    pub rate: f32,
    /// The speed of the fastest, in style units a second. Default 420.
    pub speed: f32,
    /// How fast they gain speed down the world's y axis, from -1,000,000. Set 0 for a view from
    /// above. Default 700.
    pub gravity: f32,
    /// The seconds that the last to die lives, from 0.01 to 4. Default 0.6.
    pub lifetime: f32,
    /// A streak's full width, in style units. Default 2.
    pub width: f32,
    /// What they cool to from the core's colour. Default `#ffb23e`.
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
    pub(crate) fn limit(&mut self, faults: &mut Faults) {
        faults.limit_count("sparks.burst", &mut self.burst, 0..=500);
        faults.limit("sparks.rate", &mut self.rate, 0.0..=500.0, 0.0);
        faults.limit("sparks.speed", &mut self.speed, 0.0..=MAX_SIZE, 420.0);
        faults.limit("sparks.gravity", &mut self.gravity, -MAX_SIZE..=MAX_SIZE, 700.0);
        faults.limit("sparks.lifetime", &mut self.lifetime, 0.01..=4.0, 0.6);
        faults.limit("sparks.width", &mut self.width, 0.0..=MAX_SIZE, 2.0);
        limit_color(faults, "sparks.color", &mut self.color);
    }

    /// With reduced flashing there are too few for dim ones to add up to a flash.
    pub(crate) fn calmed(self) -> Self {
        Self { burst: self.burst.min(16), rate: self.rate.min(12.0), ..self }
    }

    /// The most that are alive at once.
    pub(crate) fn most(&self) -> u32 {
        self.burst.max((self.rate * self.lifetime).ceil() as u32)
    }

    /// How far they can get, in a style's units.
    pub(crate) fn range(&self) -> f32 {
        (self.speed + 0.5 * self.gravity.abs() * self.lifetime) * self.lifetime + 4.0 * self.width
    }
}
