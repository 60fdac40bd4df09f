//! Reading and writing preset files: on disk, or through a browser's own dialogs.

#[cfg(target_arch = "wasm32")]
mod browser;
#[cfg(not(target_arch = "wasm32"))]
mod disk;
mod result;

use std::path::PathBuf;

use bevy::prelude::*;

#[cfg(target_arch = "wasm32")]
pub use self::browser::{PendingLoad, save};
#[cfg(not(target_arch = "wasm32"))]
pub use self::disk::{PendingLoad, save};

const EXTENSION: &str = ".lightning.ron";

/// The folder that file names in the panel are relative to: the game's assets.
#[derive(Resource, Default)]
pub struct PresetFolder(PathBuf);

impl PresetFolder {
    pub fn new(assets: &AssetPlugin) -> Self {
        #[cfg(not(target_arch = "wasm32"))]
        return Self(
            bevy::asset::io::file::FileAssetReader::get_base_path().join(&assets.file_path),
        );
        #[cfg(target_arch = "wasm32")]
        return Self(assets.file_path.clone().into());
    }

    /// The path for a file name that the user typed, with the extension that the asset server
    /// needs.
    pub fn resolve(&self, name: &str) -> Result<PathBuf, String> {
        let name = name.trim();
        let stem = name.strip_suffix(EXTENSION).or(name.strip_suffix(".ron")).unwrap_or(name);
        if stem.is_empty() || stem.ends_with(['/', '\\']) {
            return Err("Type a file name first.".into());
        }
        Ok(self.0.join(format!("{stem}{EXTENSION}")))
    }
}
