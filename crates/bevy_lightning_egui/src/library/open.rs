//! What a click on a card does.

use bevy::{asset::AssetPath, prelude::*};
use bevy_lightning::prelude::*;

use super::entries::{Entry, Source};
use crate::{
    document::Document, editor::Editor, preview::state::Preview, session::Origin,
    target::EditTarget,
};

pub fn open(entry: &Entry, origin: Origin, editor: &mut Editor, world: &mut World) {
    editor.shows_library = false;
    match (&entry.source, editor.session(), &origin.document) {
        (Source::Style, Some(session), Document::Style(style)) => {
            match &mut session.content.document {
                Document::Style(_) => session.replace(Origin { is_unsaved: true, ..origin }),
                Document::Effect(effect) if !effect.layers.is_empty() => {
                    let index = session.layer.min(effect.layers.len() - 1);
                    (effect.layers[index].style, effect.layers[index].preset) =
                        ((**style).clone(), None);
                }
                Document::Effect(_) => _ = editor.open(origin, None, world),
            }
        }
        (Source::Draft(path), ..) => {
            editor.open(origin, None, world).draft.path = Some(path.clone())
        }
        (Source::File, ..) => open_file(origin, editor, world),
        (Source::Effect, _, document) => {
            let name = document.file_name(&format!("my_{}", entry.title));
            editor.open(Origin { name, ..origin }, None, world);
        }
        _ => _ = editor.open(origin, None, world),
    }
}

/// Edits the game's own asset for a file, so that the game shows each change.
pub fn open_file(origin: Origin, editor: &mut Editor, world: &mut World) {
    let path_of = |origin: &Origin| origin.file.as_ref().map(|(path, _)| path.clone());
    if let Some(id) = editor
        .sessions
        .iter()
        .find(|session| path_of(&session.origin) == path_of(&origin))
        .map(|session| session.id)
    {
        editor.select_session(id);
        return world.resource_mut::<Preview>().show(id);
    }
    let loaded = world
        .get_resource::<AssetServer>()
        .zip(AssetPath::try_parse(&origin.name).ok())
        .and_then(|(server, path)| match origin.document {
            Document::Effect(_) => server
                .get_handle::<LightningEffect>(path)
                .map(|handle| EditTarget::Effect(handle.id())),
            Document::Style(_) => server
                .get_handle::<LightningStyle>(path)
                .map(|handle| EditTarget::Preset(handle.id())),
        });
    let is_taken = |target: &EditTarget| {
        editor.sessions.iter().any(|session| session.target == *target && session.is_edited)
    };
    let target = loaded.filter(|target| !is_taken(target));
    editor.open(origin, target, world).apply(world);
}
