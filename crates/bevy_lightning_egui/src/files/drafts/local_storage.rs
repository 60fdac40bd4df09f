//! Stores drafts in a browser's local storage.

use std::path::{Path, PathBuf};

use web_sys::Storage;

use crate::files::AssetsFolder;

const KEY_PREFIX: &str = "bevy_lightning_draft_";

fn storage() -> Option<Storage> {
    web_sys::window()?.local_storage().ok()?
}

pub fn new_path(_assets: &AssetsFolder, suffix: &str) -> PathBuf {
    format!("{KEY_PREFIX}{}{suffix}", js_sys::Math::random().to_bits()).into()
}

/// A failure must not get in the user's way.
pub fn write(path: &Path, text: &str) {
    _ = storage().map(|storage| storage.set_item(&path.to_string_lossy(), text));
}

pub fn remove(path: &Path) {
    _ = storage().map(|storage| storage.remove_item(&path.to_string_lossy()));
}

pub fn read_all(_assets: &AssetsFolder) -> Vec<(PathBuf, Vec<u8>)> {
    let Some(storage) = storage() else { return Vec::new() };
    let keys = (0..storage.length().unwrap_or(0)).filter_map(|index| storage.key(index).ok()?);
    let read =
        |key: String| Some((PathBuf::from(&key), storage.get_item(&key).ok()??.into_bytes()));
    keys.filter(|key| key.starts_with(KEY_PREFIX)).filter_map(read).collect()
}
