//! A style in a link's fragment: `style=`, and then its preset file in URL-safe Base64.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use bevy_lightning::{LightningStyle, PresetError};

const PREFIX: &str = "style=";
/// Several times what any style needs.
const MAX_LENGTH: usize = 8192;

pub fn write(style: &LightningStyle) -> Result<String, PresetError> {
    if *style == LightningStyle::default() {
        return Ok(String::new());
    }
    let packed: String = style.to_ron()?.lines().map(str::trim).collect();
    Ok(format!("{PREFIX}{}", URL_SAFE_NO_PAD.encode(packed.replace(": ", ":"))))
}

/// An empty fragment means the default style.
pub fn read(fragment: &str) -> Result<LightningStyle, String> {
    if fragment.is_empty() {
        return Ok(LightningStyle::default());
    }
    if fragment.len() > MAX_LENGTH {
        return Err(format!("it is longer than the limit of {MAX_LENGTH} characters"));
    }
    let code =
        fragment.strip_prefix(PREFIX).ok_or(format!("it does not start with `#{PREFIX}`"))?;
    let bytes = URL_SAFE_NO_PAD
        .decode(code.trim_end_matches('='))
        .map_err(|_| "it is incomplete or garbled")?;
    LightningStyle::from_ron(bytes).map_err(|error| error.to_string())
}

#[cfg(test)]
mod tests {
    use bevy::color::Srgba;

    use super::*;

    #[test]
    fn every_style_comes_back_from_its_link() {
        let odd = LightningStyle::tesla().with_color(Srgba::new(0.1, 0.2, 0.3, 0.4));
        for style in LightningStyle::builtins().map(|(_, style)| style).chain([odd]) {
            let fragment = write(&style).unwrap();
            assert!(fragment.len() < 1800, "{}", fragment.len());
            assert_eq!(read(&fragment), Ok(style));
        }
    }

    #[test]
    fn a_broken_link_says_why() {
        let whole = write(&LightningStyle::ink()).unwrap();
        let out_of_range = format!("style={}", URL_SAFE_NO_PAD.encode("(branches: (chance: 7))"));
        for (fragment, why) in [
            ("top", "#style="),
            ("style=%%%", "garbled"),
            (&whole[..406], "line 1"),
            (&out_of_range, "branches.chance"),
            (&whole.repeat(9), "8192"),
        ] {
            assert!(read(fragment).unwrap_err().contains(why), "{why}");
        }
    }
}
