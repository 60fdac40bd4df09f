//! Colours, widths and blending.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

use super::color;

/// A half-float target overflows at 65,504. At this intensity, that takes hundreds of stacked bolts.
const MAX_INTENSITY: f32 = 20.0;

/// How a lightning is blended with what is behind it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// Its light is added. Overlapping bolts are brighter.
    #[default]
    Additive,
    /// It covers the background, so it shows on a bright one and can be dark.
    Alpha,
    /// Overlapping bolts are no brighter than the brightest of them, and the result is added. This
    /// costs each camera one more texture and render pass.
    Max,
}

/// Colours, widths and blending: a hot core in a coloured halo.
///
/// Colours are `Srgba` with channels from 0 to 1, which a preset file holds exactly; `intensity`
/// makes them brighter. Widths are from 0 to 1,000,000.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// The core's colour. Its alpha dims the core. Default white.
    #[serde(with = "color")]
    pub core_color: Srgba,
    /// The halo's colour. Its alpha dims the halo. Default `#5577ff`.
    #[serde(with = "color")]
    pub glow_color: Srgba,
    /// The core's full width, in style units. It is drawn at least a pixel wide, unless it is 0.
    /// Default 2.8.
    pub core_width: f32,
    /// The halo's full width, in style units. Default 72.
    pub glow_width: f32,
    /// A multiplier on all emitted light, from 0 to 20. Default 1.
    pub intensity: f32,
    /// How far the core takes on the halo's colour as a bolt fades, from 0 to 1. Default 0.9.
    pub cooling: f32,
    /// The full width of a flare at each end, in style units. The default of 0 has none.
    pub flare: f32,
    /// How much the core's width varies at random along a bolt, from 0 to 1. At 1 it varies from nothing to
    /// twice `core_width`. Pixel art ignores it. Default 0.
    #[reflect(default)]
    pub unevenness: f32,
    /// Draws the bolt as a flat shape with sharp corners, like a cartoon. The halo becomes a solid outline
    /// whose full width is `glow_width`, and a bolt grows thinner where others would fade. It has no flares.
    /// Default false.
    #[reflect(default)]
    pub flat: bool,
    /// How the lightning is blended with the scene. Default `Additive`.
    pub blend: Blend,
    /// How width and colour change from the source to the target. On a loop, the ramp runs to the
    /// far side and back. By default they are constant.
    pub along: Ramp,
    /// How width and colour change over a bolt's lifetime. By default they are constant.
    pub over_life: Ramp,
}

lightning_core::setters!(Look {
    with_core_color => core_color(into): Srgba,
    with_glow_color => glow_color(into): Srgba,
    with_core_width => core_width: f32,
    with_glow_width => glow_width: f32,
    with_intensity => intensity: f32,
    with_cooling => cooling: f32,
    with_flare => flare: f32,
    with_unevenness => unevenness: f32,
    with_flat => flat: bool,
    with_blend => blend: Blend,
    with_along => along: Ramp,
    with_over_life => over_life: Ramp,
});

impl Default for Look {
    fn default() -> Self {
        Self {
            core_color: Srgba::WHITE,
            glow_color: Srgba::rgb_u8(0x55, 0x77, 0xff),
            core_width: 2.8,
            glow_width: 72.0,
            intensity: 1.0,
            cooling: 0.9,
            flare: 0.0,
            unevenness: 0.0,
            flat: false,
            blend: Blend::Additive,
            along: Ramp::default(),
            over_life: Ramp::default(),
        }
    }
}

impl Look {
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        limit_color(errors, "look.core_color", &mut self.core_color);
        limit_color(errors, "look.glow_color", &mut self.glow_color);
        errors.limit("look.core_width", &mut self.core_width, 0.0..=MAX_SIZE, 2.8);
        errors.limit("look.glow_width", &mut self.glow_width, 0.0..=MAX_SIZE, 72.0);
        errors.limit("look.intensity", &mut self.intensity, 0.0..=MAX_INTENSITY, 1.0);
        errors.limit("look.cooling", &mut self.cooling, 0.0..=1.0, 0.9);
        errors.limit("look.flare", &mut self.flare, 0.0..=MAX_SIZE, 0.0);
        errors.limit("look.unevenness", &mut self.unevenness, 0.0..=1.0, 0.0);
        macro_rules! limit_ramp {
            ($ramp:ident) => {
                let ramp = &mut self.$ramp;
                errors.limit(
                    concat!("look.", stringify!($ramp), ".start_width"),
                    &mut ramp.start_width,
                    0.0..=10.0,
                    1.0,
                );
                errors.limit(
                    concat!("look.", stringify!($ramp), ".middle_width"),
                    &mut ramp.middle_width,
                    0.0..=10.0,
                    1.0,
                );
                errors.limit(
                    concat!("look.", stringify!($ramp), ".end_width"),
                    &mut ramp.end_width,
                    0.0..=10.0,
                    1.0,
                );
                if let Some(color) = &mut ramp.end_core_color {
                    limit_color(
                        errors,
                        concat!("look.", stringify!($ramp), ".end_core_color"),
                        color,
                    );
                }
                if let Some(color) = &mut ramp.end_glow_color {
                    limit_color(
                        errors,
                        concat!("look.", stringify!($ramp), ".end_glow_color"),
                        color,
                    );
                }
            };
        }
        limit_ramp!(along);
        limit_ramp!(over_life);
    }
}

pub fn limit_color(errors: &mut RangeErrors, field: &'static str, color: &mut Srgba) {
    let Srgba { red, green, blue, alpha } = color;
    for channel in [red, green, blue, alpha] {
        // Converting from another colour space may miss 0 or 1 by a rounding error.
        errors.limit(field, channel, -0.001..=1.001, 1.0);
    }
}

/// How width and colour change, along a bolt or over its life.
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Ramp {
    /// A multiplier on the core and halo widths at the start, from 0 to 10. Default 1.
    pub start_width: f32,
    /// The width multiplier halfway. A smooth curve joins the three multipliers. Default 1.
    pub middle_width: f32,
    /// The width multiplier at the end. Default 1.
    pub end_width: f32,
    /// The core's colour at the end. With the default of `None`, it does not change.
    #[serde(with = "color::optional")]
    pub end_core_color: Option<Srgba>,
    /// The halo's colour at the end. With the default of `None`, it does not change.
    #[serde(with = "color::optional")]
    pub end_glow_color: Option<Srgba>,
}

impl Default for Ramp {
    fn default() -> Self {
        Self {
            start_width: 1.0,
            middle_width: 1.0,
            end_width: 1.0,
            end_core_color: None,
            end_glow_color: None,
        }
    }
}

impl Ramp {
    /// Sets the three width multipliers.
    #[must_use]
    pub fn with_widths(mut self, start: f32, middle: f32, end: f32) -> Self {
        (self.start_width, self.middle_width, self.end_width) = (start, middle, end);
        self
    }

    /// Sets [`end_core_color`](field@Self::end_core_color).
    #[must_use]
    pub fn with_end_core_color(mut self, color: impl Into<Srgba>) -> Self {
        self.end_core_color = Some(color.into());
        self
    }

    /// Sets [`end_glow_color`](field@Self::end_glow_color).
    #[must_use]
    pub fn with_end_glow_color(mut self, color: impl Into<Srgba>) -> Self {
        self.end_glow_color = Some(color.into());
        self
    }

    pub(crate) fn widths(&self) -> Vec3 {
        Vec3::new(self.start_width, self.middle_width, self.end_width)
    }
}
