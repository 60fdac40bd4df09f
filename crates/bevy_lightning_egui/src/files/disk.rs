//! Lists, reads and writes files on disk.

use std::{
    fs::{self, File},
    io::{self, Read, Write},
    path::{Path, PathBuf},
};

use tempfile::Builder;

use super::LoadResult;
use crate::document::{EFFECT_SUFFIX, MAX_BYTES_TO_READ, STYLE_SUFFIX};

/// An assets folder may be huge, or have links that form a circle.
const MAX_ENTRIES_VISITED: usize = 20_000;
const MAX_FILES_LISTED: usize = 200;

/// A load whose result has not been taken yet. Unlike a browser's, it is ready at once.
pub struct PendingLoad(Option<LoadResult>);

impl PendingLoad {
    pub fn start(path: Result<PathBuf, String>) -> Self {
        Self(Some(path.and_then(|path| read(&path).map(|bytes| (path, bytes)))))
    }

    pub fn take(&mut self) -> Option<LoadResult> {
        self.0.take()
    }
}

/// Returns the presets and effect files in a folder and below it, in order of their paths.
pub fn list(folder: &Path) -> Vec<PathBuf> {
    let (mut found, mut folders): (Vec<PathBuf>, Vec<PathBuf>) =
        (Vec::new(), vec![folder.to_owned()]);
    let mut visits_left = MAX_ENTRIES_VISITED;
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).into_iter().flatten().flatten().take(visits_left) {
            let (path, name) = (entry.path(), entry.file_name().to_string_lossy().into_owned());
            visits_left -= 1;
            if name.ends_with(EFFECT_SUFFIX) || name.ends_with(STYLE_SUFFIX) {
                found.push(path);
            } else if path.is_dir() && !name.starts_with('.') {
                folders.push(path);
            }
        }
    }
    found.sort();
    found.truncate(MAX_FILES_LISTED);
    found
}

pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    let read = || -> io::Result<Vec<u8>> {
        // Opening a pipe would wait for ever.
        if !fs::metadata(path)?.is_file() {
            return Err(io::Error::other("it is not a file"));
        }
        let mut bytes: Vec<u8> = Vec::new();
        File::open(path)?.take(MAX_BYTES_TO_READ.into()).read_to_end(&mut bytes)?;
        Ok(bytes)
    };
    read().map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => {
            "there is no such file. The Library lists those that exist".into()
        }
        _ => error.to_string(),
    })
}

pub fn write(path: &Path, text: &str) -> Result<(), String> {
    write_atomically(path, text).map_err(|error| error.to_string())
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
