//! Saves and loads a session, and asks before anything would be lost.

use std::path::PathBuf;

use bevy::{asset::AssetPath, prelude::*};

use super::{AssetsFolder, HAS_DISK, error_message};
use crate::{
    document::Document,
    files,
    session::{EditSession, Origin, Question},
};

const SECONDS_BETWEEN_COMPARISONS: f64 = 0.5;

/// Saves to the file that the user has named, unless that would replace something that the session has not seen.
pub fn save_or_ask(session: &mut EditSession, world: &World) {
    match world
        .resource::<AssetsFolder>()
        .resolve(&session.origin.name, session.content.document.suffix())
    {
        Ok(path)
            if HAS_DISK
                && path.exists()
                && session.origin.file
                    != files::read(&path).ok().map(|bytes| (path.clone(), bytes)) =>
        {
            (session.question, session.status) = (Some(Question::Overwrite(path)), None);
        }
        Ok(path) => save(session, path, world),
        Err(why) => session.status = Some(Err(why)),
    }
}

pub fn save(session: &mut EditSession, path: PathBuf, world: &World) {
    let (name, document) =
        (world.resource::<AssetsFolder>().name_of(&path), &session.content.document);
    let written = document.to_ron().and_then(|text| files::write(&path, &text).map(|()| text));
    session.question = None;
    session.status = Some(
        written
            .as_ref()
            .map(|_| format!("Saved {name}."))
            .map_err(|why| error_message("save", &name, why)),
    );
    let Ok(text) = written else { return };
    // A game with no file watcher would go on showing the old file.
    if let Some((server, asset)) =
        world.get_resource::<AssetServer>().zip(AssetPath::try_parse(&name).ok())
        && HAS_DISK
        && server.get_path_id(&asset).is_some()
        && session.target.asset_path(world).as_ref() != Some(&name)
    {
        server.reload(asset.into_owned());
    }
    session.origin = Origin {
        name,
        file: Some((path, text.into_bytes())),
        document: document.clone(),
        is_unsaved: false,
    };
}

/// Parses a file that has been read.
pub fn to_origin(path: PathBuf, bytes: Vec<u8>, world: &World) -> Result<Origin, String> {
    let name = world.resource::<AssetsFolder>().name_of(&path);
    let document =
        Document::from_ron(&name, &bytes).map_err(|why| error_message("load", &name, why))?;
    Ok(Origin { name, file: Some((path, bytes)), document, is_unsaved: false })
}

/// Notices that another program has changed the session's file. With no unsaved work, that is loaded at once.
pub fn compare_with_disk(session: &mut EditSession, now: f64, world: &mut World) {
    if now < session.compared_at + SECONDS_BETWEEN_COMPARISONS || session.question.is_some() {
        return;
    }
    session.compared_at = now;
    let Some((path, known)) = &session.origin.file else { return };
    let Some(bytes) = files::read(path).ok().filter(|bytes| bytes != known) else { return };
    if session.has_unsaved_work() {
        session.question = Some(Question::ChangedOnDisk(bytes));
    } else {
        load_changed_file(session, bytes, world);
    }
}

pub fn load_changed_file(session: &mut EditSession, bytes: Vec<u8>, world: &World) {
    let Some((path, _)) = session.origin.file.clone() else { return };
    session.question = None;
    session.status = Some(to_origin(path, bytes, world).and_then(|origin| {
        if origin.document.suffix() != session.content.document.suffix() {
            return Err(error_message("load", &origin.name, "it now holds another kind of file"));
        }
        let message = format!("Reloaded {}, which was changed on disk.", origin.name);
        session.replace(origin);
        Ok(message)
    }));
}
