//! The documents that are open, and which of them is selected.

use bevy::prelude::*;

use crate::{
    document::{Document, differs},
    files::AssetsFolder,
    history::History,
    preview::state::Preview,
    session::{Content, EditSession, Origin},
    target::EditTarget,
};

/// It has a session for the selection, and for each other document that has been edited.
#[derive(Resource, Default)]
pub struct Editor {
    pub sessions: Vec<EditSession>,
    selected: Option<u32>,
    /// The user has chosen a document. Until they choose or edit, the selection follows the best default, such as a
    /// file that has just loaded.
    is_selection_final: bool,
    sessions_made: u32,
    pub shows_library: bool,
    /// The height that the bottom of the panel needed in the previous frame.
    pub footer_height: f32,
}

impl Editor {
    /// Keeps the selection and its session up to date with the world.
    pub fn refresh(&mut self, world: &mut World) {
        let is_final = self.is_selection_final;
        let stays = self.session().is_some_and(|session| {
            let is_own = session.handle.is_some() || matches!(session.target, EditTarget::New(_));
            session.is_edited || is_final && (is_own || session.target.read(world).is_some())
        });
        if !stays {
            let best = EditTarget::all(world).first().copied();
            self.selected = best.and_then(|target| self.find_or_start(target, world));
        }
        let selected = self.selected;
        self.sessions.retain(|session| {
            Some(session.id) == selected || session.is_edited || session.has_unsaved_work()
        });
        self.attach_to_loaded_files(world);
        self.sessions.iter_mut().for_each(|session| session.follow_game(world));
        world
            .resource_mut::<History>()
            .select(selected, |id| self.sessions.iter().any(|session| session.id == id));
    }

    /// Makes a document that nothing used edit the game's own asset, once the game has loaded its file.
    fn attach_to_loaded_files(&mut self, world: &mut World) {
        for index in 0..self.sessions.len() {
            let EditSession { target, origin, .. } = &self.sessions[index];
            if let (EditTarget::New(_), Some((path, _))) = (target, &origin.file)
                && let name = world.resource::<AssetsFolder>().name_of(path)
                && let Some(asset) = EditTarget::of_file(&name, &origin.document, world)
                && asset.read(world).is_some()
                && !self.has_edited(asset)
            {
                let session = &mut self.sessions[index];
                (session.target, session.handle) = (asset, asset.handle(world));
                session.apply(world);
            }
        }
    }

    pub fn has_edited(&self, target: EditTarget) -> bool {
        self.sessions.iter().any(|session| session.target == target && session.is_edited)
    }

    pub fn session(&mut self) -> Option<&mut EditSession> {
        self.sessions.iter_mut().find(|session| Some(session.id) == self.selected)
    }

    pub fn select_session(&mut self, id: u32) {
        (self.selected, self.is_selection_final) = (Some(id), true);
    }

    pub fn select(&mut self, target: EditTarget, world: &World) {
        if let Some(id) = self.find_or_start(target, world) {
            self.select_session(id);
        }
    }

    fn find_or_start(&mut self, target: EditTarget, world: &World) -> Option<u32> {
        if let Some(session) = self.sessions.iter().find(|session| session.target == target) {
            return Some(session.id);
        }
        self.sessions_made += 1;
        self.sessions.push(EditSession::of_target(self.sessions_made, target, world)?);
        Some(self.sessions_made)
    }

    /// Selects a new session, and plays its preview. With no `target`, nothing in the game uses it.
    pub fn open(
        &mut self,
        origin: Origin,
        target: Option<EditTarget>,
        world: &mut World,
    ) -> &mut EditSession {
        self.sessions_made += 1;
        let id = self.sessions_made;
        let mut session =
            EditSession::new(id, target.unwrap_or(EditTarget::New(id)), origin, world);
        if let Document::Effect(effect) = &session.content.document {
            session.layer = effect.layers.iter().position(|layer| layer.hits).unwrap_or(0);
        }
        self.select_session(id);
        world.resource_mut::<Preview>().show(id);
        self.sessions.push_mut(session)
    }

    /// Runs `widgets`. What they change in the selected session is shown in the game, and added to the history.
    pub fn edit(&mut self, world: &mut World, widgets: impl FnOnce(&mut Self, &mut World)) {
        let before = self.session().map(|session| (session.id, session.content.clone()));
        widgets(self, world);
        let Some((id, before)) = before else { return };
        let Some(session) = self.sessions.iter_mut().find(|session| session.id == id) else {
            return;
        };
        let old_origin = session.replaced_origin.take();
        if old_origin.is_none() && !differs(&before, &session.content) {
            return;
        }
        session.is_edited = true;
        session.apply(world);
        let mut history = world.resource_mut::<History>();
        history.record(
            id.into(),
            [before, session.content.clone()],
            move |world, content: &Content| {
                restore(world, id, |session| session.content = content.clone());
            },
        );
        match old_origin {
            Some(old) => history.record(
                id.into(),
                [old, session.origin.clone()],
                move |world, origin: &Origin| {
                    restore(world, id, |session| session.origin = origin.clone());
                },
            ),
            None => session.status = None,
        }
    }
}

/// Changes a session for an undo or a redo.
fn restore(world: &mut World, id: u32, change: impl FnOnce(&mut EditSession)) {
    world.resource_scope(|world, mut editor: Mut<Editor>| {
        if let Some(session) = editor.sessions.iter_mut().find(|session| session.id == id) {
            change(session);
            (session.status, session.question) = (None, None);
            session.apply(world);
        }
    });
}

/// Opens a document that has no file, and plays it.
pub fn open_document(world: &mut World, document: Document) {
    world.try_resource_scope(|world, mut editor: Mut<Editor>| {
        editor.open(Origin::without_file(document, false), None, world);
    });
}

/// Returns a number for the selected document that no other has, its file name, and what it holds.
pub fn selected_document(world: &World) -> Option<(u32, &str, &Document)> {
    let editor = world.get_resource::<Editor>()?;
    let session = editor.sessions.iter().find(|session| Some(session.id) == editor.selected)?;
    Some((session.id, &session.origin.name, &session.content.document))
}
