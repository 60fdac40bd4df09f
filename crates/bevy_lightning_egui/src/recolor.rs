//! Gives a whole style or effect another colour, and keeps the differences between its colours.

use bevy::prelude::*;
use bevy_lightning::{Keys, LightningStyle};

use crate::fields::unused::has_sparks;

/// How far another colour's hue may stay from the main one. Any further, and it would not read as the new colour.
const MAX_HUE_DIFFERENCE: f32 = 30.0;

/// The colour that a style is seen as: that of its halo, or of the fill of a flat bolt.
pub fn main_color(style: &LightningStyle) -> Srgba {
    let look = &style.look;
    let first_key = [&look.along, &look.over_life]
        .into_iter()
        .find_map(|ramp| ramp.glow_gradient.keys().first());
    if look.flat { look.core_color } else { first_key.map_or(look.glow_color, |key| key.1) }
}

/// Changes every colour of `style` as `from` must be changed to become `to`.
pub fn recolor(style: &mut LightningStyle, from: Srgba, to: Srgba) {
    let [old, new] = [from, to].map(Hsva::from);
    let shift = |color: Srgba| -> Srgba {
        if color == from {
            return to;
        }
        let own = Hsva::from(color);
        let difference = ((own.hue - old.hue + 180.0).rem_euclid(360.0) - 180.0)
            .clamp(-MAX_HUE_DIFFERENCE, MAX_HUE_DIFFERENCE);
        let scaled = |own: f32, old: f32, new: f32| {
            if old > 0.05 { (own * new / old).min(1.0) } else { own }
        };
        // A pale core stays as bright as it is.
        let value = if own.saturation < 0.5 * old.saturation {
            own.value
        } else {
            scaled(own.value, old.value, new.value)
        };
        let saturation = scaled(own.saturation, old.saturation, new.saturation);
        let shifted = Srgba::from(Hsva::new(
            (new.hue + difference).rem_euclid(360.0),
            saturation,
            value,
            own.alpha,
        ));
        // Whole bytes are written as hex digits.
        Srgba::from_u8_array(shifted.to_u8_array())
    };
    let LightningStyle { look, sparks, .. } = style;
    for color in [&mut look.core_color, &mut look.glow_color] {
        *color = shift(*color);
    }
    // Sparks that are not emitted keep their default, so that the file does not list it.
    if has_sparks(sparks) {
        sparks.color = shift(sparks.color);
    }
    for ramp in [&mut look.along, &mut look.over_life] {
        for color in [&mut ramp.end_core_color, &mut ramp.end_glow_color] {
            *color = color.map(shift);
        }
        for keys in [&mut ramp.core_gradient, &mut ramp.glow_gradient] {
            *keys = keys
                .keys()
                .iter()
                .fold(Keys::default(), |all, key| all.with_key(key.0, shift(key.1), key.2));
        }
    }
}
