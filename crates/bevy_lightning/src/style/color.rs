//! The range of colours, and their text format in presets: hex, or `srgb(r g b a)` if hex would lose precision.

use bevy::prelude::*;
use lightning_core::limits::RangeErrors;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de::Error};

#[derive(Clone, Copy)]
pub struct ColorText(Srgba);

impl From<Srgba> for ColorText {
    fn from(color: Srgba) -> Self {
        Self(color)
    }
}

impl From<ColorText> for Srgba {
    fn from(text: ColorText) -> Self {
        text.0
    }
}

impl Serialize for ColorText {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let hex = self.0.to_hex().to_lowercase();
        if Srgba::hex(&hex) == Ok(self.0) {
            return serializer.serialize_str(&hex);
        }
        let Srgba { red, green, blue, alpha } = self.0;
        serializer.serialize_str(&format!("srgb({red} {green} {blue} {alpha})"))
    }
}

impl<'de> Deserialize<'de> for ColorText {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        parse(text.trim()).map(Self).ok_or_else(|| {
            D::Error::custom(format_args!(
                "{text:?} is not a colour; write 3, 4, 6 or 8 hex digits as in \"#5577ff\", or \"srgb(0.3 0.5 1 1)\""
            ))
        })
    }
}

/// Parses 3, 4, 6 or 8 hex digits, with or without `#`. `Srgba::hex` alone would accept a sign.
pub fn parse_hex(text: &str) -> Option<Srgba> {
    let digits = text.strip_prefix('#').unwrap_or(text);
    digits.bytes().all(|digit| digit.is_ascii_hexdigit()).then(|| Srgba::hex(digits).ok())?
}

fn parse(text: &str) -> Option<Srgba> {
    let Some(channels) = text.strip_prefix("srgb(") else { return parse_hex(text) };
    let channels: Option<Vec<f32>> = channels
        .strip_suffix(')')?
        .split_whitespace()
        .map(|channel| channel.parse().ok())
        .collect();
    Some(Srgba::from_f32_array(channels?.try_into().ok()?))
}

pub fn serialize<S: Serializer>(color: &Srgba, serializer: S) -> Result<S::Ok, S::Error> {
    ColorText(*color).serialize(serializer)
}

pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Srgba, D::Error> {
    Ok(ColorText::deserialize(deserializer)?.0)
}

pub fn limit_color(errors: &mut RangeErrors, field: &'static str, color: &mut Srgba) {
    let Srgba { red, green, blue, alpha } = color;
    for channel in [red, green, blue, alpha] {
        // Converting from another colour space may miss 0 or 1 by a rounding error.
        errors.limit(field, channel, -0.001..=1.001, 1.0);
    }
}

pub mod optional {
    use bevy::prelude::*;
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::style::color::ColorText;

    pub fn serialize<S: Serializer>(
        color: &Option<Srgba>,
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        color.map(ColorText).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Option<Srgba>, D::Error> {
        Ok(Option::<ColorText>::deserialize(deserializer)?.map(|color| color.0))
    }
}
