//! Turns a game's own sound files into samples for the mixer.

use std::{
    io::Cursor,
    panic::{AssertUnwindSafe, catch_unwind},
};

use bevy::{audio::Source, ecs::system::SystemParam, prelude::*};
use bevy_lightning::internal::Warnings;
use rodio::Decoder;

use crate::{mixer::voice::Samples, resampling::resample};

const MAX_SAMPLE_RATE: u32 = 384_000;
/// A jump at a recording's start or end is smoothed away by this factor in each sample.
const JUMP_DECAY: f32 = 0.99;
/// The samples after the end, in which such a jump falls below hearing.
const TAIL_SAMPLES: usize = 1024;

#[derive(SystemParam)]
pub struct Recordings<'w> {
    /// Bevy has no such assets unless the game turns on a file format.
    assets: Option<Res<'w, Assets<AudioSource>>>,
    warnings: Res<'w, Warnings>,
}

impl Recordings<'_> {
    pub fn is_loaded(&self, recording: &Handle<AudioSource>) -> bool {
        self.assets.as_ref().is_some_and(|assets| assets.contains(recording))
    }

    /// Returns a recording's samples, or `None` if it is not loaded or cannot be decoded.
    pub fn samples(&self, recording: &Handle<AudioSource>, loops: bool) -> Option<Samples> {
        let file = self.assets.as_ref()?.get(recording)?.clone();
        let first = decode(&file).inspect_err(|cause| {
            let name = recording.path().map_or(recording.id().to_string(), ToString::to_string);
            let message = format_args!(
                "the recording {name} of a `LightningSound` cannot be played: {cause}"
            );
            self.warnings.once("LightningSound::recordings", message);
        });
        let repeats = core::iter::from_fn(move || loops.then(|| decode(&file).ok())?);
        let parts = [first.ok()?].into_iter().chain(repeats);
        Some(Box::new(join_smoothly(parts)))
    }
}

/// Returns a file's samples in mono at the mixer's rate. There is at least one.
fn decode(file: &AudioSource) -> Result<Samples, String> {
    let builder = Decoder::builder()
        .with_byte_len(file.bytes.len() as u64)
        .with_data(Cursor::new(file.clone()));
    // rodio panics on a WAV file whose sample rate is 0.
    let decoder =
        catch_unwind(AssertUnwindSafe(|| builder.build())).map_err(|_| "its header is damaged")?;
    let decoder =
        decoder.map_err(|error| format!("{error}. Is Bevy's feature for its format enabled?"))?;
    if decoder.sample_rate().get() > MAX_SAMPLE_RATE {
        return Err(format!("its sample rate is above {MAX_SAMPLE_RATE}"));
    }
    resample(decoder).ok_or_else(|| "it has no samples".into())
}

/// Plays `parts` in turn. A file may start or end far from 0, so each jump is spread over a few milliseconds.
fn join_smoothly(parts: impl Iterator<Item = Samples> + Send) -> impl Iterator<Item = f32> + Send {
    let silence: Samples = Box::new(core::iter::repeat_n(0.0, TAIL_SAMPLES));
    let (mut latest, mut offset): (f32, f32) = (0.0, 0.0);
    parts.chain([silence]).flat_map(Iterator::enumerate).map(move |(index, sample)| {
        offset = match index {
            0 => latest - sample,
            1..TAIL_SAMPLES => offset * JUMP_DECAY,
            _ => 0.0,
        };
        latest = sample + offset;
        latest
    })
}
