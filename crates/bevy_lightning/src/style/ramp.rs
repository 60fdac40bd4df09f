//! How widths, brightness and colours change along a bolt or over its life.

use bevy::prelude::*;
use lightning_core::limits::RangeErrors;
use serde::{Deserialize, Serialize};

use super::{
    color::{self, limit_color},
    keys::Keys,
};

const MAX_WIDTH: f32 = 10.0;

/// A gradual change in a bolt's width, brightness and colour. Use it for a bolt that tapers, or that turns red as it
/// fades.
///
/// In [`Look::along`](field@crate::Look::along), the ramp runs from the start of the lightning to its end. In [`Look::over_life`](field@crate::Look::over_life), it
/// runs over each bolt's lifetime.
///
/// Three widths and two end colours are enough for most ramps. The colours then start at [`Look::core_color`](field@crate::Look::core_color) and
/// [`Look::glow_color`](field@crate::Look::glow_color). For any other shape, give the last four fields some [`Keys`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Ramp;
///
/// fn tapered_style() -> LightningStyle {
///     let mut style = LightningStyle::default();
///     // Thick and blue at the start, and thin and red at the end.
///     style.look.along = Ramp::default().with_widths(2.0, 1.0, 0.3).with_end_glow_color(Srgba::RED);
///     style
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[type_path = "bevy_lightning::style::look"]
pub struct Ramp {
    /// The multiplier on the core and halo widths at the start of the ramp, from 0 to 10. Default 1.
    pub start_width: f32,
    /// The multiplier on the core and halo widths in the middle of the ramp, from 0 to 10. Default 1.
    ///
    /// A smooth curve joins the start, middle and end multipliers.
    pub middle_width: f32,
    /// The multiplier on the core and halo widths at the end of the ramp, from 0 to 10. Default 1.
    pub end_width: f32,
    /// The core's colour at the end of the ramp. With the default of `None`, the colour does not change.
    #[serde(with = "color::optional")]
    pub end_core_color: Option<Srgba>,
    /// The halo's colour at the end of the ramp. With the default of `None`, the colour does not change.
    #[serde(with = "color::optional")]
    pub end_glow_color: Option<Srgba>,
    /// A further multiplier on the core and halo widths, from 0 to 10. By default it has no keys.
    #[reflect(default)]
    pub width_curve: Keys<f32>,
    /// A multiplier on the brightness, from 0 to 1. By default it has no keys.
    ///
    /// Over a bolt's life, this comes on top of its fading. The bolt hits nothing while the multiplier is 0.
    #[reflect(default)]
    pub brightness_curve: Keys<f32>,
    /// A gradient that replaces the core's colour and [`end_core_color`](field@Self::end_core_color). By default it
    /// has no keys.
    ///
    /// If the colour also changes along the bolt, a gradient over its life multiplies that colour instead.
    #[reflect(default)]
    pub core_gradient: Keys<Srgba>,
    /// The same for the halo's colour.
    #[reflect(default)]
    pub glow_gradient: Keys<Srgba>,
}

lightning_core::setters!(Ramp {
    with_width_curve => width_curve: Keys<f32>,
    with_brightness_curve => brightness_curve: Keys<f32>,
    with_core_gradient => core_gradient: Keys<Srgba>,
    with_glow_gradient => glow_gradient: Keys<Srgba>,
});

impl Default for Ramp {
    fn default() -> Self {
        Self {
            start_width: 1.0,
            middle_width: 1.0,
            end_width: 1.0,
            end_core_color: None,
            end_glow_color: None,
            width_curve: default(),
            brightness_curve: default(),
            core_gradient: default(),
            glow_gradient: default(),
        }
    }
}

impl Ramp {
    /// Sets the width multipliers at the start, middle and end of the ramp.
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

    pub(crate) fn has_keys(&self) -> bool {
        let is_empty = self.width_curve.is_empty() && self.brightness_curve.is_empty();
        !(is_empty && self.core_gradient.is_empty() && self.glow_gradient.is_empty())
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors, fields: &RampFields) {
        let widths = [&mut self.start_width, &mut self.middle_width, &mut self.end_width];
        for (width, field) in widths.into_iter().zip(fields.widths) {
            errors.limit(field, width, 0.0..=MAX_WIDTH, 1.0);
        }
        for (color, field) in
            [&mut self.end_core_color, &mut self.end_glow_color].into_iter().zip(fields.end_colors)
        {
            color.iter_mut().for_each(|color| limit_color(errors, field, color));
        }
        let [width, brightness, core, glow] = fields.keys;
        for (keys, [field, others @ ..], max) in [
            (&mut self.width_curve, width, MAX_WIDTH),
            (&mut self.brightness_curve, brightness, 1.0),
        ] {
            keys.limit(errors, others, |errors, value| errors.limit(field, value, 0.0..=max, 1.0));
        }
        for (keys, [field, others @ ..]) in
            [(&mut self.core_gradient, core), (&mut self.glow_gradient, glow)]
        {
            keys.limit(errors, others, |errors, color| limit_color(errors, field, color));
        }
    }

    pub(crate) fn widths(&self) -> Vec3 {
        Vec3::new(self.start_width, self.middle_width, self.end_width)
    }
}

/// The names of one ramp's fields, for errors. Those of keys name the values, their number and their positions.
pub struct RampFields {
    pub widths: [&'static str; 3],
    pub end_colors: [&'static str; 2],
    pub keys: [[&'static str; 3]; 4],
}

/// Returns the [`RampFields`] of the ramp at a path.
macro_rules! ramp_fields {
    ($path:literal) => {
        RampFields {
            widths: [
                concat!($path, ".start_width"),
                concat!($path, ".middle_width"),
                concat!($path, ".end_width"),
            ],
            end_colors: [concat!($path, ".end_core_color"), concat!($path, ".end_glow_color")],
            keys: ramp_fields!($path, "width_curve", "brightness_curve", "core_gradient", "glow_gradient"),
        }
    };
    ($path:literal, $($keys:literal),*) => {
        [$([
            concat!($path, ".", $keys),
            concat!($path, ".", $keys, ".keys().len()"),
            concat!($path, ".", $keys, ".position"),
        ]),*]
    };
}
pub(super) use ramp_fields;
