//! What a click on a card does.

use bevy::prelude::*;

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
    let loaded = EditTarget::of_file(&origin.name, &origin.document, world);
    let target = loaded.filter(|target| !editor.has_edited(*target));
    editor.open(origin, target, world).apply(world);
}
