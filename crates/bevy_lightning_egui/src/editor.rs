//! What the panel remembers: the selection, and each target's history and file.

use std::{collections::VecDeque, path::PathBuf};

use bevy::{platform::collections::HashMap, prelude::*};
use bevy_egui::egui::Ui;
use bevy_lightning::prelude::*;

use crate::{
    files::{Opening, PresetFolder},
    target::Target,
};

const MAX_UNDO: usize = 200;

#[derive(Resource, Default)]
pub struct Editor {
    pub selected: Option<Target>,
    /// Until the user chooses or edits, a better default may turn up, such as a preset that loads.
    pub settled: bool,
    sessions: HashMap<Target, Session>,
}

pub struct Session {
    pub target: Target,
    /// The style as it was last seen. It outlives a despawned target, so edits can still be saved.
    pub style: LightningStyle,
    pub original: LightningStyle,
    pub undo: VecDeque<LightningStyle>,
    pub redo: Vec<LightningStyle>,
    /// A drag or a typed number is one step of undo, however many frames it takes.
    mid_gesture: bool,
    pub file_name: String,
    /// The file that this style came from or went to, which may be overwritten without asking.
    pub own_file: Option<PathBuf>,
    pub awaiting_overwrite: Option<PathBuf>,
    pub opening: Option<Opening>,
    pub status: Option<Result<String, String>>,
    pub trial_strike: Strike,
    pub trial_chain: ChainLightning,
    pub probe_radius: Option<f32>,
}

impl Editor {
    /// Keeps the selection and its session up to date with the world.
    pub fn refresh(&mut self, world: &mut World) {
        let edited = self.session().is_some_and(|session| session.is_edited());
        let gone = self.selected.is_none_or(|target| target.style(world).is_none());
        if !edited && (gone || !self.settled) {
            self.selected = Target::all(world).first().copied();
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
        self.sessions.entry(target).or_insert_with(|| Session::new(target, &style, world)).style =
            style.clone();
    }

    pub fn session(&mut self) -> Option<&mut Session> {
        self.sessions.get_mut(&self.selected?)
    }
}

impl Session {
    fn new(target: Target, style: &LightningStyle, world: &World) -> Self {
        let asset_path = target.asset_path(world);
        Self {
            target,
            style: style.clone(),
            original: style.clone(),
            undo: VecDeque::new(),
            redo: Vec::new(),
            mid_gesture: false,
            own_file: asset_path
                .as_ref()
                .and_then(|path| world.resource::<PresetFolder>().locate(path).ok()),
            file_name: asset_path.unwrap_or_else(|| "presets/my.lightning.ron".into()),
            awaiting_overwrite: None,
            opening: None,
            status: None,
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
        // A style that holds NaN is not even equal to itself, but its text is.
        if style != self.style && format!("{style:?}") != format!("{:?}", self.style) {
            if self.mid_gesture {
                self.apply(world, style);
            } else {
                self.replace(world, style);
            }
            self.mid_gesture = true;
        }
        self.mid_gesture &= busy;
    }

    /// Changes the style as one step of undo.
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
