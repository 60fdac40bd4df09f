//! The filters and noise that the sounds are built from.

use alloc::{vec, vec::Vec};
use core::f32::consts::{PI, TAU};

use rand::Rng;

use crate::random::{PortableRng, signed_unit};

/// The sample rate of all synthesised sounds, in samples per second.
pub const SAMPLE_RATE: u32 = 44_100;
pub const RATE: f32 = SAMPLE_RATE as f32;

/// Added to a filter's input, because processors are very slow on the tiny numbers of a dying signal.
const NO_DENORMALS: f32 = 1e-18;

/// White noise from -1 to 1.
#[inline]
pub fn noise(random: &mut PortableRng) -> f32 {
    signed_unit(random.next_u32())
}

/// Returns true about `per_second` times a second, if it is called for each sample.
#[inline]
pub fn happens(random: &mut PortableRng, per_second: f32) -> bool {
    (random.next_u32() as f32) < per_second * (u32::MAX as f32 / RATE)
}

/// The factor for each sample that makes a value fall to 1/e in `seconds`.
pub fn decay(seconds: f32) -> f32 {
    libm::expf(-1.0 / (seconds * RATE))
}

/// Multiplies an envelope by `factor`, and keeps it clear of denormal numbers.
#[inline]
pub fn fade(envelope: &mut f32, factor: f32) -> f32 {
    *envelope = *envelope * factor + NO_DENORMALS;
    *envelope
}

/// Leaves small samples nearly as they are, and bends large ones so that they stay below 1.
#[inline]
pub fn soft_clip(sample: f32) -> f32 {
    sample / libm::sqrtf(1.0 + sample * sample)
}

/// Clamps a setting. NaN becomes `min`.
pub fn clamp(value: f32, min: f32, max: f32) -> f32 {
    value.max(min).min(max)
}

/// A low-pass filter that falls by 6 dB an octave.
#[derive(Clone, Copy)]
pub struct LowPass {
    factor: f32,
    value: f32,
}

impl LowPass {
    pub fn new(hertz: f32) -> Self {
        Self { factor: 1.0 - libm::expf(-TAU * hertz / RATE), value: 0.0 }
    }

    pub fn set_cutoff(&mut self, hertz: f32) {
        self.factor = Self::new(hertz).factor;
    }

    #[inline]
    pub fn low(&mut self, input: f32) -> f32 {
        self.value += self.factor * (input + NO_DENORMALS - self.value);
        self.value
    }

    /// What the filter takes away, which makes it a high-pass filter.
    #[inline]
    pub fn high(&mut self, input: f32) -> f32 {
        input - self.low(input)
    }
}

/// A resonant band-pass filter, with a gain of 1 at its centre.
#[derive(Clone, Copy)]
pub struct BandPass {
    tuning: f32,
    damping: f32,
    low: f32,
    band: f32,
}

impl BandPass {
    /// `hertz` must be below 6,000, and `quality` at least 0.7, or the filter is unstable.
    pub fn new(hertz: f32, quality: f32) -> Self {
        Self {
            tuning: 2.0 * libm::sinf(PI * hertz / RATE),
            damping: 1.0 / quality,
            low: 0.0,
            band: 0.0,
        }
    }

    pub fn set_center(&mut self, hertz: f32) {
        self.tuning = Self::new(hertz, 1.0).tuning;
    }

    #[inline]
    pub fn next(&mut self, input: f32) -> f32 {
        self.low += self.tuning * self.band;
        self.band += self.tuning * (input + NO_DENORMALS - self.low - self.damping * self.band);
        self.band * self.damping
    }
}

/// A dark reverb: four delay lines that feed one another.
pub struct Reverb([DelayLine; 4]);

struct DelayLine {
    samples: Vec<f32>,
    position: usize,
    feedback: f32,
    damping: LowPass,
}

impl Reverb {
    /// The echoes fall by 60 dB in `seconds`, and sooner above `hertz`.
    pub fn new(seconds: f32, hertz: f32) -> Self {
        // Prime lengths, so that the echoes do not pile up at one pitch.
        Self([2_963, 4_231, 6_007, 8_573].map(|length: usize| DelayLine {
            samples: vec![0.0; length],
            position: 0,
            feedback: libm::powf(1e-3, length as f32 / (seconds * RATE)),
            damping: LowPass::new(hertz),
        }))
    }

    #[inline]
    pub fn next(&mut self, input: f32) -> f32 {
        let echoes = self
            .0
            .each_mut()
            .map(|line| line.feedback * line.damping.low(line.samples[line.position]));
        let sum: f32 = echoes.iter().sum();
        for (line, echo) in self.0.iter_mut().zip(echoes) {
            // A Householder reflection, which mixes the lines and keeps their energy.
            line.samples[line.position] = input + echo - sum / 2.0;
            line.position =
                if line.position + 1 == line.samples.len() { 0 } else { line.position + 1 };
        }
        sum / 2.0
    }
}
