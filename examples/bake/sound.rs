//! Writes the sounds of a lightning as WAV files.

use std::path::Path;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::synthesis::{ElectricArc, SAMPLE_RATE, Thunder, Zap};
use hound::{SampleFormat, WavSpec, WavWriter};

use crate::{BakeResult, arguments::Arguments, output::write_error};

const ARC_SAMPLES: u32 = 10 * SAMPLE_RATE;
/// The arc fades out over this many samples, so that the file does not end with a click.
const FADE_SAMPLES: f32 = 0.01 * SAMPLE_RATE as f32;

/// Writes the thunder of a default strike down `trunk`, its zap, and ten seconds of arc.
pub fn write_sounds(arguments: &Arguments, trunk: &[Vec2]) -> BakeResult {
    let (Strike { restrikes, spacing, .. }, seed) = (Strike::default(), arguments.seed);
    let thunder = Thunder::new(trunk, seed)
        .with_restrikes(restrikes, spacing)
        .with_distance(arguments.distance as f32);
    let countdown = (0..ARC_SAMPLES).rev().zip(ElectricArc::new(seed).samples());
    let arc = countdown.map(|(left, sample)| sample * (left as f32 / FADE_SAMPLES).min(1.0));
    write_wav(&arguments.out.join("thunder.wav"), thunder.samples())?;
    write_wav(
        &arguments.out.join("zap.wav"),
        Zap::new(seed).with_restrikes(restrikes, spacing).samples(),
    )?;
    write_wav(&arguments.out.join("arc.wav"), arc)
}

fn write_wav(path: &Path, samples: impl Iterator<Item = f32>) -> BakeResult {
    let spec = WavSpec {
        channels: 1,
        sample_rate: SAMPLE_RATE,
        bits_per_sample: 16,
        sample_format: SampleFormat::Int,
    };
    let mut writer = WavWriter::create(path, spec).map_err(write_error(path))?;
    for sample in samples {
        writer
            .write_sample((sample * f32::from(i16::MAX)).round() as i16)
            .map_err(write_error(path))?;
    }
    Ok(writer.finalize().map_err(write_error(path))?)
}
