//! Keeps a copy of unsaved work, so that quitting or a crash does not lose it.

#[cfg_attr(target_arch = "wasm32", path = "local_storage.rs")]
#[cfg_attr(not(target_arch = "wasm32"), path = "temp_folder.rs")]
pub mod store;

use std::path::PathBuf;

use super::AssetsFolder;
use crate::{
    document::{Document, differs},
    session::{EditSession, Origin},
};

/// A draft starts with a comment that holds the document's file name.
const NAME_PREFIX: &str = "// ";

/// Writes the session's draft if it has unsaved work, and otherwise removes it.
pub fn update(session: &mut EditSession, assets: &AssetsFolder) {
    if !session.has_unsaved_work() {
        return core::mem::take(&mut session.draft)
            .path
            .iter()
            .for_each(|path| store::remove(path));
    }
    let (document, draft) = (&session.content.document, &mut session.draft);
    if draft.document.as_ref().is_some_and(|old| !differs(old, document)) {
        return;
    }
    draft.document = Some(document.clone());
    // The draft from before an edit with an error stays.
    if let Ok(text) = document.to_ron() {
        let name = session.origin.name.replace(char::is_control, " ");
        let path = draft.path.get_or_insert_with(|| store::new_path(assets, document.suffix()));
        store::write(path, &format!("{NAME_PREFIX}{name}\n{text}"));
    }
}

/// Returns each draft of this game, with what it holds.
pub fn list(assets: &AssetsFolder) -> Vec<(PathBuf, Origin)> {
    let parse = |(path, bytes): (PathBuf, Vec<u8>)| {
        let mut origin = Origin::without_file(
            Document::from_ron(&path.file_name()?.to_string_lossy(), &bytes).ok()?,
            true,
        );
        origin.name =
            String::from_utf8_lossy(&bytes).lines().next()?.strip_prefix(NAME_PREFIX)?.into();
        Some((path, origin))
    };
    store::read_all(assets).into_iter().filter_map(parse).collect()
}
