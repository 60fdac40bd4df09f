//! What can be wrong with an effect.

use core::{fmt::Display, num::NonZeroU32};

use super::effect::LightningEffect;
use crate::preset::syntax::SyntaxError;

/// The newest version of the file format.
pub const VERSION: NonZeroU32 = NonZeroU32::MIN;
/// The maximum number of layers in one effect.
pub const MAX_LAYERS: usize = 32;
/// The maximum number of lightnings that one cast of an effect can have at once.
pub const MAX_CAST_LIGHTNINGS: u32 = 4096;

/// The error for an effect that cannot be read, written or played. Its `Display` text is written to be shown to
/// the effect's author.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EffectError {
    /// The file is larger than [`LightningEffect::MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} bytes", LightningEffect::MAX_FILE_BYTES)]
    TooLarge,
    /// The file's format is newer than this version of the crate can read. The value is the file's `version`.
    #[error(
        "`version` is {0}, but this release of bevy_lightning reads effects only up to version {VERSION}; \
         update bevy_lightning"
    )]
    NewerVersion(u32),
    /// The text is not valid RON, or has an unknown field or a value of the wrong type.
    #[error("line {line}, column {column}: {message}")]
    #[non_exhaustive]
    Syntax {
        /// The line of the error, counted from 1.
        line: usize,
        /// The column of the error, counted from 1.
        column: usize,
        /// A description of the error: the field, what was found, and what is allowed.
        message: String,
    },
    /// There are more layers than [`limits::MAX_LAYERS`](crate::limits::MAX_LAYERS). The value is their number.
    #[error("there are {0} layers, but the limit is {MAX_LAYERS}")]
    TooManyLayers(usize),
    /// A point of the preview is not finite, or is too far away.
    #[error(transparent)]
    OutOfRange(#[from] lightning_core::limits::OutOfRange),
    /// A layer has a value that is out of range, or names something that does not exist or does not suit it.
    #[error("layer {name:?}: {message}")]
    #[non_exhaustive]
    Layer {
        /// The layer's name.
        name: String,
        /// A description of the error.
        message: String,
    },
}

impl EffectError {
    pub(crate) fn in_layer(name: &str, message: impl Display) -> Self {
        Self::Layer { name: name.chars().take(80).collect(), message: message.to_string() }
    }
}

impl From<SyntaxError> for EffectError {
    fn from(SyntaxError { line, column, message }: SyntaxError) -> Self {
        Self::Syntax { line, column, message }
    }
}
