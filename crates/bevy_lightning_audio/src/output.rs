//! Connects the mixer to Bevy's audio output.

use std::sync::{
    Arc, Mutex, PoisonError,
    mpsc::{SyncSender, sync_channel},
};

use bevy::{
    audio::{AddAudioSource, Volume},
    prelude::*,
};

use crate::{
    mixer::{
        Mixer,
        gain::SharedGain,
        voice::{Samples, Voice, VoiceHandle},
    },
    settings::MAX_VOICES,
};

/// The game's end of the connection to the mixer.
#[derive(Resource, Default)]
pub struct Output {
    /// `None` while there is no mixer, as on a machine with no audio device.
    sender: Option<SyncSender<Voice>>,
    volume: Arc<SharedGain>,
    /// Dropping it would stop the stream.
    sink: Option<AudioSink>,
}

impl Output {
    /// Returns a new mixer, which plays all later sounds.
    pub fn connect(&mut self) -> Mixer {
        let (sender, receiver) = sync_channel(MAX_VOICES as usize);
        self.sender = Some(sender);
        Mixer::new(receiver, self.volume.clone())
    }

    pub(crate) fn is_connected(&self) -> bool {
        self.sender.is_some()
    }

    /// Hands a sound to the mixer. It fails if the mixer is not running, as in a browser before the
    /// first click.
    pub(crate) fn play(&self, samples: Samples) -> Option<VoiceHandle> {
        let (voice, handle) = Voice::new(samples);
        self.sender.as_ref()?.try_send(voice).ok().map(|()| handle)
    }

    pub(crate) fn set_volume(&self, volume: f32) {
        self.volume.set(Vec2::splat(volume));
    }
}

/// Carries the mixer to `bevy_audio`, which plays only assets.
#[derive(Asset, TypePath)]
struct MixerAsset(Mutex<Option<Mixer>>);

impl Decodable for MixerAsset {
    type Decoder = Mixer;

    fn decoder(&self) -> Mixer {
        let mixer = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        mixer.unwrap_or_else(|| Output::default().connect())
    }
}

pub fn plugin(app: &mut App) {
    app.add_audio_source::<MixerAsset>()
        .add_systems(PostStartup, spawn_player)
        .add_systems(Last, take_sink.run_if(run_once));
}

fn spawn_player(
    mut output: ResMut<Output>,
    mut assets: ResMut<Assets<MixerAsset>>,
    mut commands: Commands,
) {
    let mixer = MixerAsset(Mutex::new(Some(output.connect())));
    commands.spawn(AudioPlayer(assets.add(mixer)));
}

/// Moves the sink off its entity. A game would otherwise find it in its own queries for `AudioSink`, or
/// despawn it with a level.
fn take_sink(world: &mut World) {
    let mut players = world.query_filtered::<Entity, With<AudioPlayer<MixerAsset>>>();
    let mut sink = players.iter(world).next().and_then(|player| {
        let sink = world.entity_mut(player).take::<AudioSink>();
        world.despawn(player);
        sink
    });
    // Bevy has applied the `GlobalVolume` of this moment, and the mixer follows it from now on.
    sink.iter_mut().for_each(|sink| sink.set_volume(Volume::Linear(1.0)));
    let mut output = world.resource_mut::<Output>();
    output.sender.take_if(|_| sink.is_none());
    output.sink = sink;
}
