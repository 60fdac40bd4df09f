//! Says which sounds are held, because the game is paused or the app is in the background.

use bevy::{prelude::*, window::AppLifecycle};

#[derive(Resource, Default)]
pub struct Pause {
    is_paused: bool,
    was_paused: bool,
    is_suspended: bool,
}

impl Pause {
    /// Whether a sound stands still in this frame.
    pub fn holds(&self, real_time: bool) -> bool {
        self.is_suspended || self.is_paused && !real_time
    }

    /// Whether a sound whose entity goes in this frame is dropped. A game often despawns its level in the very
    /// frame in which it ends a pause.
    pub fn drops(&self, real_time: bool) -> bool {
        (self.is_paused || self.was_paused) && !real_time
    }
}

pub fn update_pause(
    mut pause: ResMut<Pause>,
    time: Res<Time<Virtual>>,
    lifecycle: Option<MessageReader<AppLifecycle>>,
) {
    pause.was_paused = pause.is_paused;
    pause.is_paused = time.is_paused() || time.relative_speed() == 0.0;
    if let Some(latest) = lifecycle.and_then(|mut messages| messages.read().last().copied()) {
        pause.is_suspended = matches!(latest, AppLifecycle::WillSuspend | AppLifecycle::Suspended);
    }
}
