//! The settings for the ring and the flash of an impact.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

/// The part of a [`LightningStyle`](crate::LightningStyle) that shows an expanding ring and a flash where a
/// bolt lands, on its target or on an obstacle. By default there are neither.
///
/// Both have the colours of the bolt's end, and hit nothing. A [`Strike`](crate::Strike) has one impact, as it hits.
/// On a continuous lightning, each new bolt starts the impact again. While
/// [`ReducedFlashing`](crate::ReducedFlashing) is on, there is no flash.
///
/// # Example
///
/// ```
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Impact;
///
/// // A ring that lies on the ground of a side view.
/// let impact = Impact::default().with_ring_diameter(240.0).with_squash(0.3).with_flash_diameter(400.0);
/// let style = LightningStyle::storm().with_impact(impact);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct Impact {
    /// The full width that the ring expands to, in style units. With the default of 0 there is no ring.
    pub ring_diameter: f32,
    /// The width of the ring's line at first, in style units. It thins as the ring expands. Default 8.
    pub ring_thickness: f32,
    /// The ring's height in the world as a fraction of its width, from 0.05 to 1. Default 1.
    pub squash: f32,
    /// The full width of the flash, in style units. With the default of 0 there is no flash.
    pub flash_diameter: f32,
    /// How long the ring lasts, from 0.01 to 4 seconds. The flash lasts half as long. Both are gone by the time
    /// that the strike finishes. Default 0.35.
    pub duration: f32,
}

lightning_core::setters!(Impact {
    with_ring_diameter => ring_diameter: f32,
    with_ring_thickness => ring_thickness: f32,
    with_squash => squash: f32,
    with_flash_diameter => flash_diameter: f32,
    with_duration => duration: f32,
});

impl Default for Impact {
    fn default() -> Self {
        Self {
            ring_diameter: 0.0,
            ring_thickness: 8.0,
            squash: 1.0,
            flash_diameter: 0.0,
            duration: 0.35,
        }
    }
}

impl Impact {
    /// The radius of the ring's halo, in widths of its line.
    pub(crate) const HALO_RADIUS: f32 = 3.0;

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("impact.ring_diameter", &mut self.ring_diameter, 0.0..=MAX_SIZE, 0.0);
        errors.limit("impact.ring_thickness", &mut self.ring_thickness, 0.0..=MAX_SIZE, 8.0);
        errors.limit("impact.squash", &mut self.squash, 0.05..=1.0, 1.0);
        errors.limit("impact.flash_diameter", &mut self.flash_diameter, 0.0..=MAX_SIZE, 0.0);
        errors.limit("impact.duration", &mut self.duration, 0.01..=4.0, 0.35);
    }

    /// How far from its centre it draws, in style units. It is 0 if it draws nothing.
    pub(crate) fn reach(&self) -> f32 {
        let line =
            if self.ring_diameter > 0.0 { Self::HALO_RADIUS * self.ring_thickness } else { 0.0 };
        (self.ring_diameter / 2.0 + line).max(self.flash_diameter / 2.0)
    }
}
