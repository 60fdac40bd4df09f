//! The panel's state: the selected target, and each target's undo history and file.

use std::{collections::VecDeque, path::PathBuf};

use bevy::{platform::collections::HashMap, prelude::*};
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::{
    files::{PendingLoad, PresetFolder},
    target::EditTarget,
};

const MAX_UNDO: usize = 200;

/// The selected target, and a session for it and for each other target that has edits.
#[derive(Resource, Default)]
pub struct Editor {
    pub selected: Option<EditTarget>,
    /// The user has chosen a target. Until they choose or edit, the selection follows the best
    /// default, such as a preset that has just loaded.
    pub is_selection_final: bool,
    sessions: HashMap<EditTarget, EditSession>,
}

/// The editing state of one target.
pub struct EditSession {
    pub target: EditTarget,
    /// The style as it was last seen. It outlives a despawned target, so edits can still be saved.
    pub style: LightningStyle,
    /// The style before any edits, which Reset restores.
    pub original: LightningStyle,
    pub undo: VecDeque<LightningStyle>,
    pub redo: Vec<LightningStyle>,
    /// A drag or a typed number is under way. It is one undo entry, however many frames it takes.
    is_mid_gesture: bool,
    pub file_name: String,
    /// The file that this style was loaded from or saved to. It is overwritten without asking.
    pub own_file: Option<PathBuf>,
    /// An existing file that Save will overwrite once the user confirms.
    pub awaiting_overwrite: Option<PathBuf>,
    pub pending_load: Option<PendingLoad>,
    /// The message or error from the latest save, load or copy.
    pub status: Option<Result<String, String>>,
    /// Whether the target had a reason to be invisible in the previous frame.
    pub was_invisible: bool,
    /// The settings for "Fire a strike".
    pub trial_strike: Strike,
    /// The settings for "Fire a chain". Its range is in style units.
    pub trial_chain: ChainLightning,
    /// The radius of the hit test at the pointer. `None` while that is off.
    pub probe_radius: Option<f32>,
}

impl Editor {
    /// Keeps the selection and its session up to date with the world.
    pub fn refresh(&mut self, world: &mut World) {
        let edited = self.session().is_some_and(|session| session.is_edited());
        let gone = self.selected.is_none_or(|target| target.style(world).is_none());
        if !edited && (gone || !self.is_selection_final) {
            self.selected = EditTarget::all(world).first().copied();
        }
        let selected = self.selected;
        self.sessions.retain(|target, session| {
            Some(*target) == selected || session.is_edited() && target.style(world).is_some()
        });
        let Some((target, style)) =
            selected.and_then(|target| Some((target, target.style(world)?)))
        else {
            return;
        };
        self.sessions
            .entry(target)
            .or_insert_with(|| EditSession::new(target, &style, world))
            .style = style.clone();
    }

    pub fn session(&mut self) -> Option<&mut EditSession> {
        self.sessions.get_mut(&self.selected?)
    }
}

impl EditSession {
    fn new(target: EditTarget, style: &LightningStyle, world: &World) -> Self {
        let asset_path = target.asset_path(world);
        Self {
            target,
            style: style.clone(),
            original: style.clone(),
            undo: VecDeque::new(),
            redo: Vec::new(),
            is_mid_gesture: false,
            own_file: asset_path
                .as_ref()
                .and_then(|path| world.resource::<PresetFolder>().resolve(path).ok()),
            file_name: asset_path.unwrap_or_else(|| "presets/my.lightning.ron".into()),
            awaiting_overwrite: None,
            pending_load: None,
            status: None,
            was_invisible: false,
            trial_strike: Strike::default(),
            trial_chain: ChainLightning::default(),
            probe_radius: None,
        }
    }

    fn is_edited(&self) -> bool {
        !self.undo.is_empty() || !self.redo.is_empty()
    }

    /// Shows `widgets` for the style, and applies what they change.
    pub fn edit(
        &mut self,
        ui: &mut Ui,
        world: &mut World,
        widgets: fn(&mut Ui, &mut LightningStyle),
    ) {
        let mut style = self.style.clone();
        widgets(ui, &mut style);
        let busy = ui.input(|input| input.pointer.any_down()) || ui.ctx().text_edit_focused();
        // A style that holds NaN is not equal to itself, so the `Debug` text is compared too.
        if style != self.style && format!("{style:?}") != format!("{:?}", self.style) {
            if self.is_mid_gesture {
                self.apply(world, style);
            } else {
                self.replace(world, style);
            }
            self.is_mid_gesture = true;
        }
        self.is_mid_gesture &= busy;
    }

    /// Changes the style, as one undo entry.
    pub fn replace(&mut self, world: &mut World, style: LightningStyle) {
        if self.undo.len() == MAX_UNDO {
            self.undo.pop_front();
        }
        self.undo.push_back(self.style.clone());
        self.redo.clear();
        self.apply(world, style);
    }

    pub fn undo(&mut self, world: &mut World) {
        if let Some(style) = self.undo.pop_back() {
            self.redo.push(self.style.clone());
            self.apply(world, style);
        }
    }

    pub fn redo(&mut self, world: &mut World) {
        if let Some(style) = self.redo.pop() {
            self.undo.push_back(self.style.clone());
            self.apply(world, style);
        }
    }

    fn apply(&mut self, world: &mut World, style: LightningStyle) {
        self.target.set_style(world, &style);
        self.style = style;
        self.status = None;
    }
}
