use core::fmt::Display;
use std::path::{Path, PathBuf};

use bevy_lightning::LightningStyle;

/// The path and style that were loaded, or an error message.
pub type LoadResult = Result<(PathBuf, LightningStyle), String>;

/// The message for a failure to load or save `path`.
pub fn error_message(verb: &str, path: &Path, error: impl Display) -> String {
    format!("Could not {verb} {}: {error}", path.display())
}
