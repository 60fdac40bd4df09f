//! Stores drafts in the system's temporary folder.

use std::{
    fs,
    hash::{BuildHasher, DefaultHasher, Hash, Hasher, RandomState},
    path::{Path, PathBuf},
};

use crate::files::{self, AssetsFolder};

/// Returns the folder for the drafts of the game that has this assets folder.
pub fn drafts_folder(assets: &Path) -> PathBuf {
    let mut hasher = DefaultHasher::new();
    assets.hash(&mut hasher);
    std::env::temp_dir().join(format!("bevy_lightning_drafts_{:016x}", hasher.finish()))
}

pub fn new_path(assets: &AssetsFolder, suffix: &str) -> PathBuf {
    drafts_folder(assets).join(format!("{:016x}{suffix}", RandomState::new().hash_one(())))
}

/// A failure must not get in the user's way.
pub fn write(path: &Path, text: &str) {
    _ = files::write(path, text);
}

pub fn remove(path: &Path) {
    _ = fs::remove_file(path);
    // This fails while the folder has other drafts.
    _ = path.parent().map(fs::remove_dir);
}

pub fn read_all(assets: &AssetsFolder) -> Vec<(PathBuf, Vec<u8>)> {
    let paths = files::list(&drafts_folder(assets)).into_iter();
    paths.filter_map(|path| files::read(&path).ok().map(|bytes| (path, bytes))).collect()
}
