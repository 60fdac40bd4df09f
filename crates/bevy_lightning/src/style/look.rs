//! Colours, widths and blending.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

use super::{
    color::{self, limit_color},
    ramp::{Ramp, RampFields, ramp_fields},
};

/// A half-float target overflows at 65,504. At this intensity, that takes hundreds of stacked bolts.
const MAX_INTENSITY: f32 = 20.0;

/// How a lightning is blended with what is behind it. Set it in [`Look::blend`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Blend;
///
/// fn daylight_style() -> LightningStyle {
///     let mut style = LightningStyle::default();
///     style.look.blend = Blend::Alpha; // Additive light is invisible on a white sky.
///     style
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq, Hash)]
#[non_exhaustive]
pub enum Blend {
    /// Adds the lightning's light to the background, so overlapping bolts are brighter. It works best on a
    /// dark background, and is invisible on white.
    #[default]
    Additive,
    /// Covers the background, as a sprite does. Use it on a bright background, or for a dark bolt.
    Alpha,
    /// Adds light like `Additive`, but overlapping bolts are no brighter than the brightest of them. Use it
    /// to keep many overlapping bolts from adding up to white.
    ///
    /// It costs each camera one more texture and render pass for each group of `Max` lightnings that have
    /// nothing else between them in z. A camera has up to four such groups, and draws any further ones as
    /// `Additive`.
    Max,
}

/// The colours, widths and blend mode of a [`LightningStyle`](crate::LightningStyle).
///
/// A bolt is drawn as a thin, bright line, the *core*, inside a wide, coloured glow, the *halo*. The fields
/// whose names start with `glow_` describe the halo.
///
/// Colours are `Srgba` with channels from 0 to 1, so that a preset file can store them exactly. To make them
/// brighter than that, raise [`intensity`](Self::intensity). Widths are in
/// [style units](crate::LightningUnits), from 0 to 1,000,000.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::Look;
///
/// fn red_style() -> LightningStyle {
///     let look = Look::default().with_glow_color(Color::srgb(1.0, 0.1, 0.1)).with_core_width(4.0);
///     LightningStyle::default().with_look(look)
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// The colour of the core, the bright line in the middle of a bolt. A lower alpha dims the core. Default
    /// white.
    #[serde(with = "color")]
    pub core_color: Srgba,
    /// The colour of the halo, the glow around the core. A lower alpha dims the halo. Default `#5577ff`.
    #[serde(with = "color")]
    pub glow_color: Srgba,
    /// The full width of the core, in style units. Default 2.8.
    ///
    /// The core is drawn at least one pixel wide, unless this is 0.
    pub core_width: f32,
    /// The halo's full width, in style units. Default 72.
    pub glow_width: f32,
    /// A multiplier on all emitted light, from 0 to 20. Default 1.
    pub intensity: f32,
    /// How much the core changes to the halo's colour as a bolt fades, from 0 (not at all) to 1. Default 0.9.
    pub cooling: f32,
    /// The full width of the flare, a glow at each end of the lightning, in style units. With the default of
    /// 0 there are no flares.
    pub flare: f32,
    /// The full width of the flare at the start, or 0 for none. With the default of `None`, it is
    /// [`flare`](field@Self::flare).
    #[reflect(default)]
    pub source_flare: Option<f32>,
    /// The same for the flare at the end.
    #[reflect(default)]
    pub target_flare: Option<f32>,
    /// How sharp the core's edge is, from 0 to 1. With the default of 0, a wide core blurs into its halo. At 1, it
    /// is solid, and has a thin rim in the halo's colour.
    #[reflect(default)]
    pub hardness: f32,
    /// How much the core's width varies at random along a bolt, from 0 to 1. Default 0.
    ///
    /// At 1, the width varies from zero to twice `core_width`. Pixel art ignores this field.
    #[reflect(default)]
    pub unevenness: f32,
    /// Whether to draw the bolt as a flat shape with sharp corners, as in a cartoon. Default false.
    ///
    /// The halo becomes a solid outline, and `glow_width` is the full width of the bolt with that outline. A
    /// flat bolt gets thinner instead of fading, and has no flares.
    #[reflect(default)]
    pub flat: bool,
    /// How the lightning is blended with the scene. Default [`Blend::Additive`].
    pub blend: Blend,
    /// How the widths and colours change from the start of the lightning to its end. By default they are
    /// constant.
    ///
    /// On a closed loop, the ramp runs to the far side of the loop and back again.
    pub along: Ramp,
    /// How the widths and colours change over each bolt's lifetime. By default they are constant.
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
    with_source_flare => source_flare(into): Option<f32>,
    with_target_flare => target_flare(into): Option<f32>,
    with_hardness => hardness: f32,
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
            source_flare: None,
            target_flare: None,
            hardness: 0.0,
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
        for (field, flare) in [
            ("look.source_flare", &mut self.source_flare),
            ("look.target_flare", &mut self.target_flare),
        ] {
            flare.iter_mut().for_each(|flare| errors.limit(field, flare, 0.0..=MAX_SIZE, 0.0));
        }
        errors.limit("look.hardness", &mut self.hardness, 0.0..=1.0, 0.0);
        self.along.limit(errors, &ramp_fields!("look.along"));
        self.over_life.limit(errors, &ramp_fields!("look.over_life"));
    }

    /// The widths of the flares at the source and at the target.
    pub(crate) fn flares(&self) -> [f32; 2] {
        [self.source_flare, self.target_flare].map(|flare| flare.unwrap_or(self.flare))
    }
}
