//! Keeps the list of playing sounds: limits their number, and updates their gains in each frame.

use bevy::{camera::visibility::RenderLayers, prelude::*};

use crate::{
    listener::{Listeners, Placement},
    mixer::voice::{Samples, VoiceHandle},
    output::Output,
    owners::{Owner, Owners},
    pause::Pause,
};

/// A sound with a lower gain than this is not started.
pub const INAUDIBLE: f32 = 0.005;
/// A new sound replaces one that is this many times quieter. At 1, a storm would play only beginnings.
const REPLACE_RATIO: f32 = 2.0;
/// A hit that the mixer has not started within this many seconds is dropped, and not played late.
const MAX_WAIT_SECONDS: f32 = 1.0;
const MAX_GLOBAL_VOLUME: f32 = 100.0;

#[derive(Clone, PartialEq)]
pub enum SoundKind {
    Thunder,
    Zap,
    /// The arc of this entity, and the recording that it loops.
    Arc(Entity, Option<AssetId<AudioSource>>),
}

/// What a voice plays, and where.
#[derive(Clone)]
pub struct Emitter {
    pub kind: SoundKind,
    pub owner: Owner,
    /// A factor on its owner's volume.
    pub strength: f32,
    /// A position in the world, from which `placement` is updated as the listener moves.
    pub anchor: Option<(Vec2, RenderLayers)>,
    pub placement: Placement,
    /// Whether it plays on while the game is paused.
    pub real_time: bool,
}

impl Emitter {
    /// Thunder is as loud as it was when it arrived, wherever the listener goes.
    pub fn gain(&self, half_volume_distance: f32) -> f32 {
        let volume = self.owner.volume * self.strength;
        match self.kind {
            SoundKind::Thunder => volume,
            _ => volume * self.placement.falloff(half_volume_distance),
        }
    }

    /// Follows its owner's volume, and returns whether it plays on.
    pub fn follow_owner(&mut self, owners: &Owners, pause: &Pause) -> bool {
        !(owners.refresh(&mut self.owner) && pause.drops(self.real_time))
    }
}

pub struct PlayingVoice {
    pub emitter: Emitter,
    handle: VoiceHandle,
    /// The seconds for which it has played.
    age: f32,
    /// How loud it was at its start. It is kept up to date only for an arc.
    pub loudness: f32,
}

impl PlayingVoice {
    /// A guess at how loud it is now.
    fn loudness_now(&self) -> f32 {
        match self.emitter.kind {
            SoundKind::Thunder => self.loudness * (-self.age / 2.0).exp(),
            SoundKind::Zap => self.loudness * (-self.age / 0.2).exp(),
            SoundKind::Arc(..) => self.loudness,
        }
    }
}

/// The sounds that are playing.
#[derive(Resource, Default)]
pub struct Voices(pub(crate) Vec<PlayingVoice>);

impl Voices {
    /// How many there are.
    pub fn count(&self) -> usize {
        self.0.len()
    }

    /// Starts a sound if there is room, or a much quieter one to replace. Only then is `samples` called.
    /// Returns whether it was.
    pub(crate) fn start(
        &mut self,
        output: &Output,
        max_voices: u32,
        emitter: Emitter,
        loudness: f32,
        samples: impl FnOnce() -> Samples,
    ) -> bool {
        if self.0.len() >= max_voices as usize {
            let Some(index) =
                self.quietest().filter(|it| REPLACE_RATIO * self.0[*it].loudness_now() < loudness)
            else {
                return false;
            };
            self.0.swap_remove(index);
        }
        if let Some(handle) = output.play(samples()) {
            self.0.push(PlayingVoice { emitter, handle, age: 0.0, loudness });
        }
        true
    }

    fn quietest(&self) -> Option<usize> {
        (0..self.0.len())
            .min_by(|a, b| self.0[*a].loudness_now().total_cmp(&self.0[*b].loudness_now()))
    }
}

pub fn update_voices(
    mut voices: ResMut<Voices>,
    output: Res<Output>,
    listeners: Listeners,
    global_volume: Option<Res<GlobalVolume>>,
    (owners, pause, real_time): (Owners, Res<Pause>, Res<Time<Real>>),
) {
    let settings = listeners.settings.get();
    let global = global_volume.map_or(1.0, |it| it.volume.to_linear());
    let global =
        if settings.muted || global.is_nan() { 0.0 } else { global.clamp(0.0, MAX_GLOBAL_VOLUME) };
    // A volume above 1 is applied before the limiter, or it would clip.
    output.set_volume(global.min(1.0));
    let boost = global.max(1.0);

    voices.0.retain_mut(|PlayingVoice { emitter, handle, age, .. }| {
        let is_stale = !handle.has_started()
            && *age > MAX_WAIT_SECONDS
            && !matches!(emitter.kind, SoundKind::Arc(..));
        if !emitter.follow_owner(&owners, &pause) {
            return false;
        }
        let is_paused = pause.holds(emitter.real_time);
        *age += if is_paused { 0.0 } else { real_time.delta_secs().min(MAX_WAIT_SECONDS / 4.0) };
        if let Some((position, layers)) = &emitter.anchor {
            emitter.placement = listeners.place([*position; 2], layers);
        }
        let distance = settings.half_volume_distance;
        handle.set(emitter.placement.pan(distance) * emitter.gain(distance) * boost, is_paused);
        !handle.has_ended() && !is_stale
    });
    while let Some(index) =
        voices.quietest().filter(|_| voices.count() > settings.max_voices as usize)
    {
        voices.0.swap_remove(index);
    }
}
