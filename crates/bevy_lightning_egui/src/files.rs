//! Reading and writing preset files.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use bevy::prelude::*;
use bevy_lightning::LightningStyle;
use tempfile::{Builder, NamedTempFile};

const EXTENSION: &str = ".lightning.ron";

/// The folder that file names in the panel are relative to: the game's assets.
#[derive(Resource, Default)]
pub struct PresetFolder(PathBuf);

impl PresetFolder {
    pub fn of(assets: &AssetPlugin) -> Self {
        #[cfg(not(target_arch = "wasm32"))]
        return Self(
            bevy::asset::io::file::FileAssetReader::get_base_path().join(&assets.file_path),
        );
        #[cfg(target_arch = "wasm32")]
        return Self(assets.file_path.clone().into());
    }

    /// The file that a typed name means. It gets the extension that the asset server needs.
    pub fn locate(&self, name: &str) -> Result<PathBuf, String> {
        let name: &str = name.trim();
        let stem: &str = name.strip_suffix(EXTENSION).or(name.strip_suffix(".ron")).unwrap_or(name);
        if stem.is_empty() || stem.ends_with(['/', '\\']) {
            return Err("Type a file name first.".into());
        }
        Ok(self.0.join(format!("{stem}{EXTENSION}")))
    }
}

pub fn load(path: &Path) -> Result<LightningStyle, String> {
    let read = || -> Result<LightningStyle, Box<dyn core::error::Error>> {
        // Opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err("it is not a file".into());
        }
        let mut bytes: Vec<u8> = Vec::new();
        File::open(path)?
            .take(LightningStyle::MAX_FILE_BYTES as u64 + 1)
            .read_to_end(&mut bytes)?;
        Ok(LightningStyle::from_ron(bytes)?)
    };
    read().map_err(|error| format!("Could not load {}: {error}", path.display()))
}

pub fn save(path: &Path, style: &LightningStyle) -> Result<(), String> {
    let write = || -> Result<(), Box<dyn core::error::Error>> {
        Ok(write_atomically(path, &style.to_ron()?)?)
    };
    write().map_err(|error| format!("Could not save {}: {error}", path.display()))
}

/// Writes a file beside the target and renames it, so the target is never half written.
fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    // Renaming onto a link would replace the link, and not the file that it points to.
    let path: PathBuf = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder: &Path =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Made as any other file is. `tempfile`'s own would be readable by its owner alone.
    let mut file: NamedTempFile = Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Ok(existing) = fs::metadata(&path) {
        if existing.permissions().readonly() {
            return Err(io::Error::new(io::ErrorKind::PermissionDenied, "it is read-only"));
        }
        if existing.is_file() {
            file.as_file().set_permissions(existing.permissions())?;
        }
    }
    file.write_all(text.as_bytes())?;
    file.as_file().sync_all()?;
    file.persist(&path)?;
    Ok(())
}
