//! Plays an arc for each entity whose lightning is held.

use bevy::{camera::visibility::RenderLayers, prelude::*};
use bevy_lightning::{
    internal::{StateQuery, VisibilityQuery},
    prelude::*,
};
use lightning_core::sound::ElectricArc;

use crate::{
    component::LightningSound,
    listener::{Listeners, Placement},
    output::Output,
    owners::Owner,
    recording::Recordings,
    voices::{Emitter, INAUDIBLE, SoundKind, Voices},
};

/// Arcs get at most one in this many of the voices, so that hits are still heard among many beams.
const VOICES_PER_ARC: u32 = 3;
/// An arc that is playing counts as this much louder, so that two similar ones do not swap in every frame.
const PLAYING_BONUS: f32 = 1.5;

pub struct HeldArc {
    entity: Entity,
    emitter: Emitter,
    seed: u64,
    loudness: f32,
    rank: f32,
}

/// Gives a voice to the loudest held lightnings, and takes it from the others.
pub fn hold_arcs(
    sounds: Query<(Entity, &LightningSound, &LightningClock, Option<&RenderLayers>)>,
    (states, visibility_query, listeners): (StateQuery, VisibilityQuery, Listeners),
    (output, recordings): (Res<Output>, Recordings),
    mut voices: ResMut<Voices>,
    mut held: Local<Vec<HeldArc>>,
) {
    let settings = listeners.settings.get();
    held.extend(sounds.iter().filter_map(|(entity, sound, clock, layers)| {
        // A player's own sound replaces those of its layers.
        let is_replaced =
            states.player_of(entity).is_some_and(|(player, _)| sounds.contains(player));
        let (seed, _) = states.held(entity).next().filter(|_| clock.speed > 0.0 && !is_replaced)?;
        let legs = states.held(entity).flat_map(|(_, legs)| legs);
        let placements =
            legs.map(|leg| listeners.place([leg.start, leg.end], layers.unwrap_or_default()));
        let recording = sound.arc_recording.as_ref().filter(|it| recordings.is_loaded(it));
        let volume = sound.clamped_volume(entity, &listeners.settings.warnings);
        let emitter = Emitter {
            kind: SoundKind::Arc(entity, recording.map(Handle::id)),
            owner: Owner { entity: None, volume },
            strength: 1.0,
            anchor: None,
            placement: placements.reduce(Placement::nearer)?,
            real_time: clock.real_time,
        };
        let loudness = emitter.gain(settings.half_volume_distance);
        let is_playing = voices.0.iter().any(|voice| voice.emitter.kind == emitter.kind);
        let rank = loudness * if is_playing { PLAYING_BONUS } else { 1.0 };
        (rank >= INAUDIBLE && !visibility_query.is_hidden(entity)).then_some(HeldArc {
            entity,
            emitter,
            seed,
            loudness,
            rank,
        })
    }));
    held.sort_by(|a, b| b.rank.total_cmp(&a.rank));
    held.truncate(settings.max_voices.div_ceil(VOICES_PER_ARC) as usize);

    voices.0.retain_mut(|voice| {
        let index = held.iter().position(|arc| arc.emitter.kind == voice.emitter.kind);
        if let Some(HeldArc { emitter, loudness, .. }) = index.map(|index| held.remove(index)) {
            (voice.emitter, voice.loudness) = (emitter, loudness);
        }
        index.is_some() || !matches!(voice.emitter.kind, SoundKind::Arc(..))
    });
    for HeldArc { entity, emitter, seed, loudness, .. } in held.drain(..) {
        voices.start(&output, settings.max_voices, emitter, loudness, || {
            let recording =
                sounds.get(entity).ok().and_then(|(_, sound, ..)| sound.arc_recording.as_ref());
            let recorded = recording.and_then(|recording| recordings.samples(recording, true));
            recorded.unwrap_or_else(|| Box::new(ElectricArc::new(seed).samples()))
        });
    }
}
