//! A document in a link's fragment: `style=` or `effect=`, and then its file in URL-safe Base64.

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use bevy_lightning_egui::internal::Document;

/// Several times what any built-in effect needs, and within what browsers allow.
const MAX_LENGTH: usize = 32_768;

pub fn write(document: &Document) -> Result<String, String> {
    let text = document.to_ron()?;
    // A style's file lists every field, but an empty one is always at its default.
    let is_empty = |line: &&str| line.ends_with(": [],") || line.ends_with(": None,");
    let packed: String = text.lines().filter(|line| !is_empty(line)).map(str::trim).collect();
    let (kind, packed) = match document {
        Document::Style(_) => ("style", packed.replace(": ", ":")),
        // A layer's name may have a colon in it.
        Document::Effect(_) => ("effect", packed),
    };
    let fragment = format!("{kind}={}", URL_SAFE_NO_PAD.encode(packed));
    check_length(&fragment).map(|()| fragment)
}

pub fn read(fragment: &str) -> Result<Document, String> {
    check_length(fragment)?;
    let parts = fragment.split_once('=').filter(|(kind, _)| ["style", "effect"].contains(kind));
    let (kind, code) = parts.ok_or("it does not start with `#style=` or `#effect=`")?;
    let bytes = URL_SAFE_NO_PAD
        .decode(code.trim_end_matches('='))
        .map_err(|_| "it is incomplete or garbled")?;
    Document::from_ron(&format!("link.{kind}.ron"), &bytes)
}

fn check_length(fragment: &str) -> Result<(), String> {
    if fragment.len() > MAX_LENGTH {
        return Err(format!("it is longer than the limit of {MAX_LENGTH} characters"));
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use bevy::color::Srgba;
    use bevy_lightning::prelude::*;

    use super::*;

    #[test]
    fn every_style_comes_back_from_its_link() {
        let odd = LightningStyle::tesla().with_color(Srgba::new(0.1, 0.2, 0.3, 0.4));
        for style in
            LightningStyle::builtins().map(|(_, style)| style).chain([odd]).map(Document::from)
        {
            let fragment = write(&style).unwrap();
            assert!(fragment.len() < 1800, "{}", fragment.len());
            assert_eq!(read(&fragment), Ok(style));
        }
    }

    #[test]
    fn every_effect_comes_back_from_its_link() {
        for effect in LightningEffect::builtins().map(|(_, effect)| Document::from(effect)) {
            let fragment = write(&effect).unwrap();
            assert!(fragment.len() < 6000 && read(&fragment[..600]).is_err(), "{}", fragment.len());
            assert_eq!(read(&fragment), Ok(effect));
        }
    }

    #[test]
    fn a_broken_link_says_why() {
        let whole = write(&LightningStyle::ink().into()).unwrap();
        let out_of_range = format!("style={}", URL_SAFE_NO_PAD.encode("(branches: (chance: 7))"));
        for (fragment, why) in [
            ("top", "#style="),
            ("style=%%%", "garbled"),
            (&whole[..406], "line 1"),
            (&out_of_range, "branches.chance"),
            (&whole.repeat(40), "32768"),
        ] {
            assert!(read(fragment).unwrap_err().contains(why), "{why}");
        }
    }
}
