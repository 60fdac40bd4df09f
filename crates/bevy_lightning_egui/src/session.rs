//! One document that is being edited, and how it relates to its file and to the game.

use std::path::PathBuf;

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    document::{Document, differs},
    files::{self, AssetsFolder, PendingLoad},
    target::EditTarget,
};

/// All that an edit can change, and that Undo restores.
#[derive(Clone, Debug, PartialEq)]
pub struct Content {
    pub document: Document,
    /// The settings with which a style is tried as a strike and as a chain. The range is in style units.
    pub strike: Strike,
    pub chain: ChainLightning,
}

/// Where a document came from.
#[derive(Clone)]
pub struct Origin {
    /// The file name that the user sees and types.
    pub name: String,
    /// The file that it was loaded from or saved to, and what that then held.
    pub file: Option<(PathBuf, Vec<u8>)>,
    /// The document as it was then. A changed value is marked against this, and Reset restores it.
    pub document: Document,
    /// It is unsaved work even while it equals that document.
    pub is_unsaved: bool,
}

impl Origin {
    pub fn without_file(document: Document, is_unsaved: bool) -> Self {
        Self { name: document.file_name("my"), file: None, document, is_unsaved }
    }
}

/// Where a copy of a session's unsaved work is kept, and the document that was last offered to it.
#[derive(Default)]
pub struct Draft {
    pub path: Option<PathBuf>,
    pub document: Option<Document>,
}

/// What the panel asks before it would lose anything.
pub enum Question {
    Overwrite(PathBuf),
    /// The document's own file has these bytes now, and the document has unsaved edits.
    ChangedOnDisk(Vec<u8>),
}

pub struct EditSession {
    /// It is never reused, so the history can refer to it.
    pub id: u32,
    pub target: EditTarget,
    /// It outlives a despawned target, so edits can still be saved.
    pub content: Content,
    pub origin: Origin,
    /// The origin before a load or a built-in style replaced it in this frame.
    pub replaced_origin: Option<Origin>,
    /// The user has edited it, so the history refers to it.
    pub is_edited: bool,
    /// What the target held after the latest edit or look. Any other value there comes from the game.
    in_game: Option<Document>,
    /// Keeps an asset loaded that the game holds only while it casts.
    pub handle: Option<UntypedHandle>,
    pub draft: Draft,
    /// The index of the selected layer.
    pub layer: usize,
    pub question: Option<Question>,
    pub pending_load: Option<PendingLoad>,
    /// The message or error from the latest save, load or copy.
    pub status: Option<Result<String, String>>,
    /// When its file was last compared, in egui's time.
    pub compared_at: f64,
    /// The radius of the hit test at the pointer. `None` while that is off.
    pub probe_radius: Option<f32>,
}

impl EditSession {
    pub fn new(id: u32, target: EditTarget, origin: Origin, world: &World) -> Self {
        Self {
            id,
            target,
            content: Content {
                document: origin.document.clone(),
                strike: default(),
                chain: default(),
            },
            origin,
            replaced_origin: None,
            is_edited: false,
            in_game: target.read(world),
            handle: target.handle(world),
            draft: Draft::default(),
            layer: 0,
            question: None,
            pending_load: None,
            status: None,
            compared_at: f64::NEG_INFINITY,
            probe_radius: None,
        }
    }

    /// Starts to edit something that the game has.
    pub fn of_target(id: u32, target: EditTarget, world: &World) -> Option<Self> {
        let mut origin = Origin::without_file(target.read(world)?, false);
        if let Some(name) = target.file_name(world) {
            let path = world.resource::<AssetsFolder>().resolve(&name, origin.document.suffix());
            origin.file = path.ok().and_then(|path| Some((path.clone(), files::read(&path).ok()?)));
            origin.name = name;
        }
        Some(Self::new(id, target, origin, world))
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.origin.is_unsaved
            || self.is_edited && differs(&self.content.document, &self.origin.document)
    }

    /// Replaces the document and its origin, as one edit.
    pub fn replace(&mut self, origin: Origin) {
        self.content.document = origin.document.clone();
        let old = core::mem::replace(&mut self.origin, origin);
        self.replaced_origin.get_or_insert(old);
        self.question = None;
    }

    /// Shows the document in the game.
    pub fn apply(&mut self, world: &mut World) {
        self.target.write(world, &self.content.document);
        self.in_game = self.target.read(world);
    }

    /// Takes over what the game has changed, unless that would replace unsaved work in an asset.
    pub fn follow_game(&mut self, world: &mut World) {
        let now = self.target.read(world);
        let Some(document) =
            now.filter(|now| self.in_game.as_ref().is_none_or(|old| differs(now, old)))
        else {
            return;
        };
        match (self.has_unsaved_work(), self.target) {
            (true, EditTarget::Effect(_) | EditTarget::Preset(_)) => return self.apply(world),
            (true, _) => {}
            (false, _) => self.origin.document = document.clone(),
        }
        (self.in_game, self.content.document) = (Some(document.clone()), document);
    }
}
