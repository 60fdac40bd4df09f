//! Reading and writing files: on disk, or through a browser's own dialogs.

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
pub mod drafts;
pub mod saving;

use core::fmt::Display;
use std::path::{Path, PathBuf};

use bevy::prelude::*;

#[cfg(target_arch = "wasm32")]
pub use self::browser::{PendingLoad, list, read, write};
#[cfg(not(target_arch = "wasm32"))]
pub use self::disk::{PendingLoad, list, read, write};
use crate::document::{EFFECT_SUFFIX, STYLE_SUFFIX};

/// A page has no disk.
pub const HAS_DISK: bool = !cfg!(target_arch = "wasm32");

/// A file and its contents, or the message for why it could not be read.
pub type LoadResult = Result<(PathBuf, Vec<u8>), String>;

/// The folder that file names in the panel are relative to.
#[derive(Resource, Default, Deref)]
pub struct AssetsFolder(PathBuf);

impl AssetsFolder {
    pub fn new(assets: &AssetPlugin) -> Self {
        #[cfg(not(target_arch = "wasm32"))]
        return Self(
            bevy::asset::io::file::FileAssetReader::get_base_path().join(&assets.file_path),
        );
        #[cfg(target_arch = "wasm32")]
        return Self(assets.file_path.clone().into());
    }

    /// The path for a file name that the user typed, with the `suffix` that the asset server needs.
    pub fn resolve(&self, name: &str, suffix: &str) -> Result<PathBuf, String> {
        let name = name.trim();
        let stem = [EFFECT_SUFFIX, STYLE_SUFFIX, ".ron"]
            .into_iter()
            .find_map(|it| name.strip_suffix(it))
            .unwrap_or(name);
        if stem.is_empty() || stem.ends_with(['/', '\\']) {
            return Err("Type a file name first.".into());
        }
        Ok(self.0.join(format!("{stem}{suffix}")))
    }

    /// The name of a file as the user sees it. Within this folder, that is its asset path.
    pub fn name_of(&self, path: &Path) -> String {
        let relative =
            path.strip_prefix(&self.0).map(|path| path.display().to_string().replace('\\', "/"));
        relative.unwrap_or_else(|_| path.display().to_string())
    }
}

/// The message for a failure to load or save the file `name`.
pub fn error_message(verb: &str, name: &str, error: impl Display) -> String {
    format!("Could not {verb} {name}: {error}")
}
