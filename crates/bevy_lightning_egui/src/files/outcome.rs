use core::fmt::Display;
use std::path::{Path, PathBuf};

use bevy_lightning::LightningStyle;

/// A file that was read, or what to say of one that was not.
pub type Opened = Result<(PathBuf, LightningStyle), String>;

/// What is said when `path` could not be loaded or saved.
pub fn failure(verb: &str, path: &Path, error: impl Display) -> String {
    format!("Could not {verb} {}: {error}", path.display())
}
