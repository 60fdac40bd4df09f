//! What the user has asked the preview to do.

use bevy::prelude::*;
use bevy_lightning::LightningEffect;

/// How a style is tried out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Shot {
    Strike,
    Chain,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Request {
    Restart,
    Seek,
}

#[derive(Resource)]
pub struct Preview {
    /// The session that it shows.
    pub(super) session: Option<u32>,
    /// For a style, this says whether a steady bolt is shown between its shots.
    pub(super) is_shown: bool,
    pub(super) is_playing: bool,
    pub(super) request: Option<Request>,
    pub(super) shot: Option<Shot>,
    pub time: f32,
    pub loops: bool,
    pub speed: f32,
    /// It stays the same from loop to loop, so that an edit is all that changes.
    pub seed: u64,
    /// The seconds for which a held effect is held.
    pub hold: f32,
    /// The names of the layers that are shown alone.
    pub solo: Vec<String>,
    /// What the user should know about why it shows less than they expect.
    pub note: Option<&'static str>,
    pub(super) player: Option<(Entity, Handle<LightningEffect>)>,
    /// The game's lightning that is hidden during a shot, and the visibility that it had.
    pub(super) hidden: Option<(Entity, Visibility)>,
    /// The panel has been drawn in this frame.
    pub(super) is_wanted: bool,
}

impl Default for Preview {
    fn default() -> Self {
        Self {
            session: None,
            is_shown: false,
            is_playing: false,
            request: None,
            shot: None,
            time: 0.0,
            loops: true,
            speed: 1.0,
            seed: 0,
            hold: 1.5,
            solo: Vec::new(),
            note: None,
            player: None,
            hidden: None,
            is_wanted: false,
        }
    }
}

impl Preview {
    pub fn asset(&self) -> Option<AssetId<LightningEffect>> {
        self.player.as_ref().map(|(_, handle)| handle.id())
    }

    pub fn is_shown(&self) -> bool {
        self.is_shown
    }

    pub fn is_playing(&self) -> bool {
        self.is_shown && self.is_playing
    }

    /// Goes over to another session. A preview that is showing goes on with that one.
    pub fn follow(&mut self, session: u32) {
        if self.session.replace(session) != Some(session) {
            (self.shot, self.time, self.request) = (None, 0.0, Some(Request::Restart));
            self.is_playing = true;
            self.solo.clear();
        }
    }

    pub fn show(&mut self, session: u32) {
        self.follow(session);
        self.fire();
    }

    /// Plays an effect from its start.
    pub fn fire(&mut self) {
        (self.is_shown, self.is_playing, self.time, self.request) =
            (true, true, 0.0, Some(Request::Restart));
    }

    pub fn fire_style(&mut self, shot: Shot) {
        (self.shot, self.is_playing, self.time, self.request) =
            (Some(shot), true, 0.0, Some(Request::Restart));
    }

    pub fn toggle(&mut self) {
        if self.is_shown { self.is_playing = !self.is_playing } else { self.fire() }
    }

    pub fn stop(&mut self) {
        (self.is_shown, self.shot, self.time) = (false, None, 0.0);
    }

    pub fn scrub(&mut self, time: f32) {
        (self.is_shown, self.is_playing, self.time, self.request) =
            (true, false, time, Some(Request::Seek));
    }
}
