//! Loads and saves preset files on disk.

use std::{
    fs::{self, File},
    io::{self, Write},
    path::{Path, PathBuf},
};

use bevy_lightning::{LightningStyle, internal::read_preset};
use tempfile::Builder;

use super::result::{LoadResult, error_message};

/// A load whose result has not been taken yet. Unlike a browser's, it is ready at once.
pub struct PendingLoad(Option<LoadResult>);

impl PendingLoad {
    pub fn start(path: Result<PathBuf, String>) -> Self {
        Self(Some(path.and_then(|path| load(&path).map(|style| (path, style)))))
    }

    pub fn take(&mut self) -> Option<LoadResult> {
        self.0.take()
    }
}

fn load(path: &Path) -> Result<LightningStyle, String> {
    let read = || -> Result<LightningStyle, Box<dyn core::error::Error>> {
        // Opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err("it is not a file".into());
        }
        read_preset(File::open(path)?)
    };
    read().map_err(|error| error_message("load", path, error))
}

pub fn save(path: &Path, style: &LightningStyle) -> Result<(), String> {
    let write = || -> Result<(), Box<dyn core::error::Error>> {
        Ok(write_atomically(path, &style.to_ron()?)?)
    };
    write().map_err(|error| error_message("save", path, error))
}

/// Writes a file beside the target and renames it, so the target is never half written.
fn write_atomically(path: &Path, text: &str) -> io::Result<()> {
    // Renaming onto a link would replace the link, and not the file that it points to.
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.to_owned());
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // `File::create_new` gives the usual permissions. `tempfile`'s default is owner-only.
    let mut file = Builder::new().make_in(folder, |path| File::create_new(path))?;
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
