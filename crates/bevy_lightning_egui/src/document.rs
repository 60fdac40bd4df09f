//! What one file holds: a style or an effect.

use bevy::prelude::*;
use bevy_lightning::{effect::Layer, internal::effect_error, prelude::*};

pub const STYLE_SUFFIX: &str = ".lightning.ron";
pub const EFFECT_SUFFIX: &str = ".effect.ron";
/// One byte past the larger limit is enough to refuse a file of any size.
pub const MAX_BYTES_TO_READ: u32 = LightningEffect::MAX_FILE_BYTES as u32 + 1;

/// The contents of a preset file or an effect file.
#[derive(Clone, Debug, PartialEq)]
pub enum Document {
    /// A preset.
    Style(Box<LightningStyle>),
    /// An effect.
    Effect(LightningEffect),
}

impl From<LightningStyle> for Document {
    fn from(style: LightningStyle) -> Self {
        Self::Style(Box::new(style))
    }
}

impl From<LightningEffect> for Document {
    fn from(mut effect: LightningEffect) -> Self {
        // The asset loader fills these styles in, but they are not part of the file.
        for layer in effect.layers.iter_mut().filter(|layer| layer.preset.is_some()) {
            layer.style = Layer::new("", layer.play.clone()).style;
        }
        Self::Effect(effect)
    }
}

impl Document {
    /// Reads a file, whose `name` says which kind it is.
    pub fn from_ron(name: &str, bytes: &[u8]) -> Result<Self, String> {
        let name = name.to_lowercase();
        let as_effect =
            || LightningEffect::from_ron(bytes).map(Self::from).map_err(|error| error.to_string());
        let as_style =
            || LightningStyle::from_ron(bytes).map(Self::from).map_err(|error| error.to_string());
        // A browser renames a second download to `a.effect (1).ron`.
        let result = if name.contains(".effect") {
            as_effect()
        } else {
            as_style().or_else(|error| as_effect().or(Err(error)))
        };
        result.map_err(|error| {
            if is_binary(bytes) {
                "it is not a text file, so it is no preset or effect".into()
            } else {
                error
            }
        })
    }

    /// Returns the text of its file.
    pub fn to_ron(&self) -> Result<String, String> {
        match self {
            Self::Style(style) => style.to_ron().map_err(|error| error.to_string()),
            Self::Effect(effect) => effect.to_ron().map_err(|error| error.to_string()),
        }
    }

    /// Returns why it cannot be saved, if there is a reason.
    pub(crate) fn error(&self) -> Option<String> {
        match self {
            Self::Style(_) => self.to_ron().err(),
            Self::Effect(effect) => effect_error(effect).map(|error| error.to_string()),
        }
    }

    pub(crate) fn suffix(&self) -> &'static str {
        match self {
            Self::Style(_) => STYLE_SUFFIX,
            Self::Effect(_) => EFFECT_SUFFIX,
        }
    }

    /// The name that a file is first offered.
    pub(crate) fn file_name(&self, stem: &str) -> String {
        let folder = if let Self::Style(_) = self { "presets" } else { "effects" };
        format!("{folder}/{stem}{}", self.suffix())
    }
}

/// Text has no control characters but white space, and the zeros of UTF-16.
fn is_binary(bytes: &[u8]) -> bool {
    bytes.iter().take(64).filter(|byte| matches!(byte, 1..=8 | 14..=31)).count() >= 2
}

/// Like `!=`, except that a value with a NaN is the same as its copy.
pub fn differs<T: PartialEq + core::fmt::Debug>(a: &T, b: &T) -> bool {
    let has_nan = |value: &T| T::ne(value, value);
    a != b && (!has_nan(a) || format!("{a:?}") != format!("{b:?}"))
}
