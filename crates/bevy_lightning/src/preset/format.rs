//! Reads and writes the preset format, and describes what is wrong with a file.

use core::num::NonZeroU32;

use lightning_core::{
    Animation, Branches, Detail, Offset, Recipe, Shape,
    limits::{MAX_GENERATIONS, MAX_POINTS, OutOfRange, RangeErrors},
};
use ron::{extensions::Extensions, ser::PrettyConfig};
use serde::{Deserialize, Serialize};

use super::{
    base::{Base, copy_written},
    syntax::{Syntax, SyntaxError},
    text::decode,
};
use crate::style::{
    component::LightningStyle, impact::Impact, look::Look, pixels::Pixels, sparks::Sparks,
};

const VERSION: NonZeroU32 = NonZeroU32::MIN;
/// RON counts a level for each bracket, field and value. A real preset needs 14.
const SYNTAX: Syntax =
    Syntax { name: "preset", extensions: Extensions::IMPLICIT_SOME, max_nesting: 32 };

/// The error that [`LightningStyle::from_ron`] and [`LightningStyle::to_ron`] return if a preset cannot be
/// read or written.
///
/// Its `Display` text is written to be shown to the preset's author.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::PresetError;
///
/// fn check_preset(text: &str) {
///     match LightningStyle::from_ron(text) {
///         Ok(_) => info!("the preset is valid"),
///         Err(PresetError::NewerVersion(_)) => warn!("update the game to use this preset"),
///         Err(error) => warn!("the preset is invalid: {error}"),
///     }
/// }
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum PresetError {
    /// The file is larger than [`LightningStyle::MAX_FILE_BYTES`].
    #[error("the file is larger than the limit of {} bytes", LightningStyle::MAX_FILE_BYTES)]
    TooLarge,
    /// The file's format is newer than this version of the crate can read. The value is the file's `version`.
    #[error(
        "`version` is {0}, but this release of bevy_lightning reads presets only up to version {VERSION}; \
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
    /// A value is outside the range that its field allows.
    #[error(transparent)]
    OutOfRange(#[from] OutOfRange),
    /// The style's [`Detail::Threshold`] would need more subdivisions than
    /// [`limits::MAX_GENERATIONS`](crate::limits::MAX_GENERATIONS). Raise the threshold or
    /// [`Shape::falloff`].
    #[error(
        "`shape.detail` has a threshold that is not reached within the limit of {MAX_GENERATIONS} \
         generations; raise the threshold or `shape.falloff`"
    )]
    TooManyGenerations,
    /// An average bolt would reach the limit of [`limits::MAX_POINTS`](crate::limits::MAX_POINTS) points.
    /// Lower the style's detail, or give it fewer forks.
    #[error(
        "a bolt would exceed the limit of {MAX_POINTS} points; lower `shape.detail`, `branches.chance` \
         or `branches.max_depth`"
    )]
    TooManyPoints,
}

impl From<SyntaxError> for PresetError {
    fn from(SyntaxError { line, column, message }: SyntaxError) -> Self {
        Self::Syntax { line, column, message }
    }
}

#[derive(Default, Serialize, Deserialize)]
#[serde(rename = "LightningStyle", default, deny_unknown_fields)]
struct PresetFile {
    version: Option<NonZeroU32>,
    #[serde(skip_serializing)]
    base: Option<Base>,
    shape: Shape,
    branches: Branches,
    animation: Animation,
    look: Look,
    sparks: Sparks,
    pixels: Pixels,
    impact: Impact,
}

/// Reads only the version, because a newer file may have fields that this version does not know.
#[derive(Deserialize)]
#[serde(rename = "LightningStyle")]
struct Header {
    version: NonZeroU32,
}

impl LightningStyle {
    /// The maximum size of a preset file, in bytes. A typical preset has about 2,000 bytes.
    pub const MAX_FILE_BYTES: usize = 64 * 1024;

    /// Parses the contents of a `*.lightning.ron` file. To load a file through the asset server, use
    /// [`LightningPreset`](crate::LightningPreset) instead.
    ///
    /// A field that the file leaves out has its default value. If the file names a built-in style, as in
    /// `(base: "toon")`, the field has the value of that style instead.
    ///
    /// # Errors
    ///
    /// Returns a [`PresetError`] if the file is too large, is in a newer format, cannot be parsed, or has a
    /// value that exceeds a limit.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// # use bevy_lightning::PresetError;
    /// fn red_style() -> Result<LightningStyle, PresetError> {
    ///     LightningStyle::from_ron(r#"(look: (glow_color: "ff2020", core_width: 4.0))"#)
    /// }
    /// ```
    pub fn from_ron(contents: impl AsRef<[u8]>) -> Result<Self, PresetError> {
        let bytes: &[u8] = contents.as_ref();
        if bytes.len() > Self::MAX_FILE_BYTES {
            return Err(PresetError::TooLarge);
        }
        let text = decode(bytes);
        let check_version = |version: NonZeroU32| -> Result<(), PresetError> {
            if version > VERSION { Err(PresetError::NewerVersion(version.get())) } else { Ok(()) }
        };
        let PresetFile { version, base, shape, branches, animation, look, sparks, pixels, impact } =
            SYNTAX.parse(&text).or_else(|error| {
                SYNTAX
                    .parse(&text)
                    .map_or(Ok(()), |header: Header| check_version(header.version))?;
                Err(PresetError::from(error))
            })?;
        check_version(version.unwrap_or(VERSION))?;
        let mut style = Self { shape, branches, animation, look, sparks, pixels, impact };
        if let Some(Base(mut base)) = base {
            copy_written(&SYNTAX.parse(&text)?, &style, &mut base);
            style = base;
        }
        style.check()?;
        Ok(style)
    }

    /// Returns this style as the text of a `*.lightning.ron` file, with every field written out.
    /// [`from_ron`](Self::from_ron) reads that text back as an equal style.
    ///
    /// # Errors
    ///
    /// Returns a [`PresetError`] if the style exceeds a limit, because the file could not be read back.
    pub fn to_ron(&self) -> Result<String, PresetError> {
        self.check()?;
        Ok(self.write(PrettyConfig::new().new_line("\n")) + "\n")
    }

    pub(crate) fn write(&self, layout: PrettyConfig) -> String {
        let Self { shape, branches, animation, look, sparks, pixels, impact } = *self;
        let file = PresetFile {
            version: Some(VERSION),
            base: None,
            shape,
            branches,
            animation,
            look,
            sparks,
            pixels,
            impact,
        };
        SYNTAX.write(&file, layout)
    }

    pub(crate) fn check(&self) -> Result<(), PresetError> {
        let mut errors = RangeErrors::default();
        self.clone().limit(&mut errors);
        if let Some(error) = errors.list().first() {
            return Err(error.clone().into());
        }
        // With a relative offset, the number of generations depends on the length, and is capped
        // when a bolt is generated.
        let endless = match (self.shape.detail, self.shape.offset) {
            (Detail::Threshold(floor), Offset::World(amplitude)) => {
                amplitude / self.shape.falloff.powi(MAX_GENERATIONS as i32) >= floor
            }
            (Detail::Threshold(_), _) => self.shape.falloff == 1.0,
            _ => false,
        };
        if endless {
            return Err(PresetError::TooManyGenerations);
        }
        if Recipe::new(self.shape, self.branches, self.animation).average_points(0.0) >= MAX_POINTS
        {
            return Err(PresetError::TooManyPoints);
        }
        Ok(())
    }
}
