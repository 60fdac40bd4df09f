//! Tests of a game's sound. Most read the mixer directly, and `capture` records a real output.

mod arcs;
#[cfg(target_os = "linux")]
mod capture;
mod effects;
mod hits;
mod lifetime;
mod limits;
mod recordings;
#[cfg(not(bevy_0_20))]
mod rollback;

use std::{io::Cursor, time::Duration};

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::{
    internal::{Mixer, Output, Voices},
    prelude::*,
    synthesis::SAMPLE_RATE,
};
use offscreen::Logs;

const FPS: u32 = 60;

/// A game with no window, whose sound is mixed in step with its frames.
#[derive(Deref, DerefMut)]
struct Game {
    #[deref]
    app: App,
    mixer: Mixer,
    logs: Logs,
}

impl Game {
    fn new() -> Self {
        Self::with(|app| _ = app.add_plugins(LightningPlugin::default()))
    }

    fn with(set_up: impl FnOnce(&mut App)) -> Self {
        let (logs, mut app) = (Logs::silent(), App::new());
        app.add_plugins((MinimalPlugins, LightningAudioPlugin::default()))
            .init_resource::<Assets<AudioSource>>();
        set_up(&mut app);
        app.finish();
        let mixer = app.world_mut().resource_mut::<Output>().connect();
        let mut game = Self { app, mixer, logs };
        game.listen(0.1);
        game
    }

    fn spawn(&mut self, bundle: impl Bundle) -> Entity {
        self.world_mut().spawn(bundle).id()
    }

    fn settings(&mut self) -> Mut<'_, LightningAudioSettings> {
        self.world_mut().resource_mut()
    }

    fn time(&mut self) -> Mut<'_, Time<Virtual>> {
        self.world_mut().resource_mut()
    }

    fn voices(&self) -> usize {
        self.world().resource::<Voices>().count()
    }

    /// Runs the game, and returns what it played.
    fn listen(&mut self, seconds: f32) -> Sound {
        let mut frames = Vec::new();
        for _ in 0..(seconds * FPS as f32).round() as u32 {
            offscreen::run_frame(&mut self.app, Duration::from_secs(1) / FPS);
            frames.extend(
                (0..SAMPLE_RATE / FPS)
                    .map(|_| Vec2::from_array([(); 2].map(|()| self.mixer.next().unwrap()))),
            );
        }
        Sound(frames)
    }

    fn add_recording(&mut self, bytes: Vec<u8>) -> Handle<AudioSource> {
        self.world_mut()
            .resource_mut::<Assets<AudioSource>>()
            .add(AudioSource { bytes: bytes.into() })
    }
}

/// Stereo frames, with left as `x`.
#[derive(PartialEq)]
struct Sound(Vec<Vec2>);

impl Sound {
    /// The root mean square of each side.
    fn sides(&self) -> Vec2 {
        (self.0.iter().map(|frame| frame * frame).sum::<Vec2>() / self.0.len() as f32)
            .map(f32::sqrt)
    }

    fn level(&self) -> f32 {
        self.sides().length()
    }

    fn peak(&self) -> f32 {
        assert!(self.0.iter().all(|frame| frame.is_finite()));
        self.0.iter().fold(0.0, |peak, frame| frame.abs().max_element().max(peak))
    }

    /// The seconds to the first sound.
    fn onset(&self) -> f32 {
        self.0.iter().position(|frame| frame.length() > 1e-4).expect("a sound") as f32
            / SAMPLE_RATE as f32
    }

    /// The largest change from one frame to the next. A click is a large one.
    fn largest_step(&self) -> f32 {
        self.0.windows(2).fold(0.0, |step, pair| (pair[1] - pair[0]).abs().max_element().max(step))
    }
}

fn at(x: f32) -> Transform {
    Transform::from_xyz(x, 0.0, 0.0)
}

/// A strike that hits `(x, 0)` at once.
fn strike_at(x: f32) -> impl Bundle {
    (
        Lightning::between(vec2(x, 400.0), vec2(x, 0.0)).with_seed(1),
        Strike::default().with_grow(0.0),
    )
}

fn thunder() -> LightningSound {
    LightningSound::default().with_hit(HitSound::Thunder)
}

fn wav(sample_rate: u32, channels: u16, samples: impl IntoIterator<Item = f32>) -> Vec<u8> {
    let spec = hound::WavSpec {
        channels,
        sample_rate,
        bits_per_sample: 32,
        sample_format: hound::SampleFormat::Float,
    };
    let mut file = Cursor::new(Vec::new());
    let mut writer = hound::WavWriter::new(&mut file, spec).unwrap();
    samples.into_iter().for_each(|sample| writer.write_sample(sample).unwrap());
    writer.finalize().unwrap();
    file.into_inner()
}

/// A recording that holds one value, in which any click is plain to see.
fn flat_recording(seconds: f32) -> Vec<u8> {
    wav(SAMPLE_RATE, 1, vec![0.5; (seconds * SAMPLE_RATE as f32) as usize])
}
