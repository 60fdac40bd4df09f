//! The settings for a grown bolt.

#[cfg(feature = "reflect")]
use bevy_reflect::std_traits::ReflectDefault;

use crate::limits::{MAX_GROWN_POINTS, RangeErrors};

const MIN_POINTS: u32 = 64;

/// The settings for a bolt that grows step by step, as real lightning does. Its branches compete for the electric
/// field, and so keep apart. This is the type of [`Shape::growth`](field@crate::Shape::growth).
///
/// # Example
///
/// ```
/// # use lightning_core::{Growth, Shape};
/// // A direct bolt with few branches.
/// let shape = Shape::default().with_growth(Growth::default().with_bushiness(0.2).with_directness(0.8));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    feature = "reflect",
    derive(bevy_reflect::Reflect),
    reflect(Default),
    type_path = "lightning_core"
)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(default, deny_unknown_fields))]
#[non_exhaustive]
pub struct Growth {
    /// How much of the bolt is branches, from 0 (a few) to 1 (a thicket). Default 0.5.
    pub bushiness: f32,
    /// How directly it heads for its target, from 0 (it wanders and spreads) to 1. Default 0.5.
    pub directness: f32,
    /// About how many points it has, from 64 to 4,096. More points give finer detail. Default 1,000.
    ///
    /// The time to grow a shape rises with the square of this. It is under a millisecond at the default.
    pub points: u32,
}

crate::setters!(Growth {
    with_bushiness => bushiness: f32,
    with_directness => directness: f32,
    with_points => points: u32,
});

impl Default for Growth {
    fn default() -> Self {
        Self { bushiness: 0.5, directness: 0.5, points: 1000 }
    }
}

impl Growth {
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("shape.growth.bushiness", &mut self.bushiness, 0.0..=1.0, 0.5);
        errors.limit("shape.growth.directness", &mut self.directness, 0.0..=1.0, 0.5);
        errors.limit_count("shape.growth.points", &mut self.points, MIN_POINTS..=MAX_GROWN_POINTS);
    }

    /// The number of steps from the source straight to the target.
    pub(crate) fn steps(&self) -> f32 {
        let detail = libm::sqrtf(self.points as f32 / 1000.0);
        // The fewer steps the trunk needs, the more points are left for branches.
        let steps = 104.0 * detail * libm::sqrtf(detail) / (0.4 + 1.2 * self.bushiness);
        steps.clamp(16.0, 0.7 * self.points as f32)
    }

    /// No tree has more steps than this.
    pub(crate) fn max_steps(&self) -> usize {
        self.points as usize * 5 / 4
    }

    /// No tree has more branches than this.
    pub(crate) fn max_branches(&self) -> usize {
        self.points as usize / 4
    }
}
