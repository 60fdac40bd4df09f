//! What the library lists.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_egui::egui::TextureHandle;
use bevy_lightning::prelude::*;

use crate::{
    document::Document,
    editor::Editor,
    files::{self, AssetsFolder, drafts, error_message, saving::to_origin},
    session::Origin,
    timeline::templates::new_effect,
};

#[derive(PartialEq)]
pub enum Source {
    /// Unsaved work of an earlier run, with the file that holds it.
    Draft(PathBuf),
    New,
    Effect,
    File,
    Style,
}

pub struct Entry {
    pub source: Source,
    /// The short name on its card, and the full one.
    pub title: String,
    pub name: String,
    /// What it holds, or why that cannot be read.
    pub origin: Result<Origin, String>,
    pub thumbnail: Option<TextureHandle>,
}

impl Entry {
    fn new(source: Source, name: String, origin: Result<Origin, String>) -> Self {
        let title = name
            .rsplit('/')
            .next()
            .and_then(|file| file.split([':', '.']).next())
            .unwrap_or_default()
            .into();
        Self { source, title, name, origin, thumbnail: None }
    }

    pub fn heading(&self) -> &'static str {
        match self.source {
            Source::Draft(_) => "Unsaved work from last time",
            Source::New => "Start something new",
            Source::Effect => "Built-in effects",
            Source::File => "Files in the assets folder",
            Source::Style => "Built-in styles",
        }
    }

    fn document(&self) -> Option<&Document> {
        self.origin.as_ref().ok().map(|origin| &origin.document)
    }
}

/// Lists all again. An entry that has not changed keeps the thumbnail that it has in `old`.
pub fn list(mut old: Vec<Entry>, editor: &Editor, world: &World) -> Vec<Entry> {
    let assets = world.resource::<AssetsFolder>();
    let is_open = |path: &PathBuf| {
        editor.sessions.iter().any(|session| session.draft.path.as_ref() == Some(path))
    };
    let drafts = drafts::list(assets).into_iter().filter(|(path, _)| !is_open(path));
    let drafts = drafts.map(|(path, origin)| {
        Entry::new(Source::Draft(path), format!("{}: unsaved", origin.name), Ok(origin))
    });
    let built_in = |source: Source, name: String, document: Document| {
        Entry::new(source, name, Ok(Origin::without_file(document, false)))
    };
    let new =
        [("New effect", new_effect().into()), ("New style", LightningStyle::default().into())];
    let files = files::list(assets).into_iter().map(|path| {
        let name = assets.name_of(&path);
        let bytes = files::read(&path).map_err(|why| error_message("load", &name, why));
        // Parsing is the slow part.
        let known = old.iter().filter_map(|entry| entry.origin.as_ref().ok()).find(|origin| {
            origin
                .file
                .as_ref()
                .is_some_and(|(known, contents)| *known == path && Ok(contents) == bytes.as_ref())
        });
        Entry::new(
            Source::File,
            name,
            known.cloned().map_or_else(|| to_origin(path, bytes?, world), Ok),
        )
    });
    let mut entries: Vec<Entry> = drafts
        .chain(new.map(|(name, document)| built_in(Source::New, name.into(), document)))
        .chain(LightningEffect::builtins().map(|(name, it)| {
            built_in(Source::Effect, format!("{name}: a built-in effect"), it.into())
        }))
        .chain(files)
        .chain(LightningStyle::builtins().map(|(name, it)| {
            built_in(Source::Style, format!("{name}: a built-in style"), it.into())
        }))
        .collect();
    for entry in &mut entries {
        let same =
            old.iter_mut().find(|old| old.name == entry.name && old.document() == entry.document());
        entry.thumbnail = same.and_then(|old| old.thumbnail.take());
    }
    entries
}
