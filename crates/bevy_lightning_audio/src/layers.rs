//! Plays the sound layers of effects.

use bevy::{
    asset::AssetPath, ecs::system::SystemParam, platform::collections::HashMap, prelude::*,
};
use bevy_lightning::{
    effect::{Play, SoundKind},
    internal::{LayerSound, OnAdd},
    prelude::*,
};

use crate::component::{HitSound, LightningSound};

/// Keeps the recordings of each effect loaded between its casts.
#[derive(Default)]
pub struct EffectRecordings(HashMap<AssetId<LightningEffect>, Vec<Handle<AudioSource>>>);

/// An app with no `AudioPlugin` would panic if it were asked for a recording.
#[derive(SystemParam)]
pub struct RecordingLoader<'w> {
    server: Option<Res<'w, AssetServer>>,
    sources: Option<Res<'w, Assets<AudioSource>>>,
}

impl RecordingLoader<'_> {
    fn load(&self, path: Option<&String>) -> Option<Handle<AudioSource>> {
        let server = self.server.as_ref().filter(|_| self.sources.is_some())?;
        let path = AssetPath::try_parse(path?).ok()?;
        // Loading a file that has failed would try it again, and log an error for each cast.
        Some(server.get_handle(&path).unwrap_or_else(|| server.load(path)))
    }
}

pub fn add_sound(
    added: OnAdd<LayerSound>,
    layers: Query<&LayerSound>,
    loader: RecordingLoader,
    mut commands: Commands,
) {
    let Ok(LayerSound(sound)) = layers.get(added.entity) else { return };
    let recording = loader.load(sound.file.as_ref());
    commands.entity(added.entity).try_insert(LightningSound {
        volume: sound.volume,
        hit: if sound.kind == SoundKind::Thunder { HitSound::Thunder } else { HitSound::Zap },
        hit_recordings: recording.iter().cloned().collect(),
        arc_recording: recording,
    });
}

pub fn load_recordings(
    mut events: MessageReader<AssetEvent<LightningEffect>>,
    effects: Res<Assets<LightningEffect>>,
    loader: RecordingLoader,
    mut held: Local<EffectRecordings>,
) {
    for event in events.read() {
        let (AssetEvent::Added { id } | AssetEvent::Modified { id } | AssetEvent::Removed { id }) =
            *event
        else {
            continue;
        };
        let layers = effects.get(id).into_iter().flat_map(|effect| &effect.layers);
        let recordings: Vec<Handle<AudioSource>> = layers
            .filter_map(|layer| {
                if let Play::Sound(sound) = &layer.play {
                    loader.load(sound.file.as_ref())
                } else {
                    None
                }
            })
            .collect();
        if recordings.is_empty() {
            held.0.remove(&id);
        } else {
            held.0.insert(id, recordings);
        }
    }
}
