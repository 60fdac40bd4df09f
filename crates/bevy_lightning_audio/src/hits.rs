//! Plays thunder or a zap for each hit.

use bevy::{camera::visibility::RenderLayers, ecs::system::SystemParam, prelude::*};
use bevy_lightning::{
    internal::{StateQuery, StrikeLanded, VisibilityQuery},
    prelude::*,
};
use lightning_core::sound::{Thunder, Zap};

use crate::{
    component::{HitSound, LightningSound},
    listener::Listeners,
    mixer::voice::Samples,
    output::Output,
    owners::{Owner, Owners},
    pause::Pause,
    recording::Recordings,
    replay::HeardHits,
    settings::ClampedSettings,
    voices::{Emitter, INAUDIBLE, SoundKind, Voices},
};

/// Past this many hits that are waiting to be heard, new ones are left out. Delayed thunder may use half.
const MAX_PENDING: usize = 1024;
const MAX_DELAY_SECONDS: f32 = 60.0;
/// The most sounds that start in one frame. Thunder takes about half a millisecond to set up.
const THUNDERS_PER_FRAME: u32 = 1;
const ZAPS_PER_FRAME: u32 = 8;
/// A sound that is over those limits is tried in this many further frames.
const RETRIES: u32 = 3;
/// The fraction of its amplitude that a hop with no strength loses.
const MAX_ATTENUATION: f32 = 0.8;

enum Synth {
    /// The thunder, and the factor by which its distance quietens it.
    Thunder(Thunder, f32),
    Zap(Zap),
}

struct PendingHit {
    emitter: Emitter,
    synth: Synth,
    recording: Option<Handle<AudioSource>>,
    loudness: f32,
    /// The seconds until it reaches the listener.
    delay: f32,
    /// It happened in this frame, so none of its delay has passed.
    is_new: bool,
    retries: u32,
}

/// The hits that have not reached the listener yet.
#[derive(Resource, Default)]
pub struct PendingHits(Vec<PendingHit>);

impl PendingHits {
    /// Whether this frame already has two thunders that are at least half as loud as `loudness`. Tracing
    /// a third bolt would cost time for a sound that nobody could pick out.
    fn drowns(&self, loudness: f32) -> bool {
        let new = self.0.iter().rev().take_while(|hit| hit.is_new);
        let thunders = new.filter(|hit| hit.emitter.kind == SoundKind::Thunder);
        thunders.filter(|hit| 2.0 * hit.loudness >= loudness).count() >= 2
    }
}

#[derive(SystemParam)]
pub struct StrikeSounds<'w, 's> {
    sounds: Query<'w, 's, &'static LightningSound>,
    strikes: Query<'w, 's, (&'static LightningClock, Option<&'static RenderLayers>)>,
    storms: Query<'w, 's, (), With<Storm>>,
    states: StateQuery<'w, 's>,
    lightnings: LightningQuery<'w, 's>,
    visibility_query: VisibilityQuery<'w, 's>,
    listeners: Listeners<'w, 's>,
    heard: ResMut<'w, HeardHits>,
}

pub fn queue_hit(
    landed: On<StrikeLanded>,
    mut sounds: StrikeSounds,
    output: Res<Output>,
    mut pending: ResMut<PendingHits>,
) {
    if output.is_connected() && !landed.is_replay && pending.0.len() < MAX_PENDING {
        let hit = sounds.sound_of(&landed.struck, &pending);
        let hit = hit.filter(|hit| hit.delay == 0.0 || pending.0.len() < MAX_PENDING / 2);
        pending.0.extend(hit);
    }
}

impl StrikeSounds<'_, '_> {
    fn sound_of(&mut self, struck: &Struck, pending: &PendingHits) -> Option<PendingHit> {
        let (own, parent) = match self.states.player_of(struck.entity) {
            // A player's own sound replaces those of its layers.
            Some((player, hits)) if self.sounds.contains(player) => (None, hits.then_some(player)),
            _ => (Some(struck.entity), struck.spawner),
        };
        let mut owners = own.into_iter().chain(parent);
        let (owner, sound) =
            owners.find_map(|entity| Some((entity, self.sounds.get(entity).ok()?)))?;
        let state = self.states.strike(struck.entity)?;
        if state.is_in_fixed_step && !self.heard.is_new(state.seed)
            || self.visibility_query.is_hidden(struck.entity)
        {
            return None;
        }
        let (clock, layers) = self.strikes.get(struck.entity).ok()?;
        let (settings, layers) =
            (self.listeners.settings.get(), layers.cloned().unwrap_or_default());
        let placement = self.listeners.place([struck.position; 2], &layers);
        let is_thunder = match sound.hit {
            HitSound::Auto => struck.spawner.is_some_and(|spawner| self.storms.contains(spawner)),
            hit => hit == HitSound::Thunder,
        };
        let volume = sound.clamped_volume(owner, &self.listeners.settings.warnings);
        let emitter = Emitter {
            kind: if is_thunder { SoundKind::Thunder } else { SoundKind::Zap },
            owner: Owner { entity: Some(owner), volume },
            strength: 1.0 - MAX_ATTENUATION * state.attenuation,
            anchor: Some((struck.position, layers)),
            placement,
            real_time: clock.real_time,
        };
        let mut hit = PendingHit {
            loudness: emitter.gain(settings.half_volume_distance),
            emitter,
            synth: Synth::Zap(Zap::new(state.seed).with_uneven_restrikes(state.restrikes())),
            recording: sound.hit_recording(state.seed).cloned(),
            delay: 0.0,
            is_new: true,
            retries: 0,
        };
        if is_thunder {
            let metres = placement.distance * settings.metres_per_unit;
            hit.loudness *= Thunder::loudness_at(metres);
            if metres > Thunder::MAX_DISTANCE || pending.drowns(hit.loudness) {
                return None;
            }
            let thunder = Thunder::new(&trunk_of(&self.lightnings, struck.entity), state.seed)
                .with_uneven_restrikes(state.restrikes())
                .with_distance(metres);
            hit.delay = settings
                .speed_of_sound
                .map_or(0.0, |speed| (metres / speed).min(MAX_DELAY_SECONDS));
            hit.synth = Synth::Thunder(thunder, Thunder::loudness_at(metres));
        }
        (hit.loudness >= INAUDIBLE).then_some(hit)
    }
}

/// The trunk of an entity's newest bolt, or nothing if it has none.
pub fn trunk_of(lightnings: &LightningQuery, entity: Entity) -> Vec<Vec2> {
    let trunk = lightnings.bolts(entity).pop().and_then(|bolt| bolt.paths.into_iter().next());
    trunk.map(|trunk| trunk.points).unwrap_or_default()
}

impl PendingHit {
    fn samples(&self, recordings: &Recordings) -> Samples {
        let recorded = self.recording.as_ref().and_then(|it| recordings.samples(it, false));
        match (recorded, &self.synth) {
            (Some(samples), &Synth::Thunder(_, loudness)) => {
                Box::new(samples.map(move |sample| sample * loudness))
            }
            (Some(samples), Synth::Zap(_)) => samples,
            (None, Synth::Thunder(thunder, _)) => Box::new(thunder.samples()),
            (None, Synth::Zap(zap)) => Box::new(zap.samples()),
        }
    }
}

/// Starts the hits that have reached the listener, the loudest first.
pub fn start_hits(
    mut pending: ResMut<PendingHits>,
    mut voices: ResMut<Voices>,
    (output, recordings): (Res<Output>, Recordings),
    (settings, owners, pause): (ClampedSettings, Owners, Res<Pause>),
    (game_time, real_time): (Res<Time<Virtual>>, Res<Time<Real>>),
) {
    let max_voices = settings.get().max_voices;
    let (mut thunders_left, mut zaps_left) = (THUNDERS_PER_FRAME, ZAPS_PER_FRAME);
    pending.0.sort_by(|a, b| b.loudness.total_cmp(&a.loudness));
    pending.0.retain_mut(|hit| {
        if !hit.emitter.follow_owner(&owners, &pause) {
            return false;
        }
        if !core::mem::take(&mut hit.is_new) {
            hit.delay -=
                if hit.emitter.real_time { real_time.delta_secs() } else { game_time.delta_secs() };
        }
        if hit.delay > 0.0 || pause.holds(hit.emitter.real_time) {
            return true;
        }
        let starts_left = match hit.synth {
            Synth::Thunder(..) => &mut thunders_left,
            Synth::Zap(_) => &mut zaps_left,
        };
        if *starts_left == 0 {
            hit.retries += 1;
            return hit.retries <= RETRIES;
        }
        let has_started =
            voices.start(&output, max_voices, hit.emitter.clone(), hit.loudness, || {
                hit.samples(&recordings)
            });
        *starts_left -= u32::from(has_started);
        false
    });
}
