//! A zap: a crack, a buzz that falls in pitch, a low thump, and sparks that die away.

use super::{
    filters::{BandPass, LowPass, RATE, decay, fade, happens, noise, soft_clip},
    strokes::Strokes,
};
use crate::random::{PortableRng, seeded_rng};

/// The seconds from the last stroke to the end.
const TAIL_SECONDS: f32 = 0.45;
/// The buzz starts near the first of these pitches at each stroke, and falls towards the second.
const BUZZ_HERTZ: [f32; 2] = [1100.0, 85.0];
const CONTROL_INTERVAL: u32 = 32;

/// Synthesises the sound of a short strike, or of one hop of a chain lightning. It lasts about half a second.
///
/// # Example
///
/// ```
/// use lightning_core::sound::{SAMPLE_RATE, Zap};
///
/// let samples = Zap::new(7).with_restrikes(2, 0.06).samples().count();
/// assert!(samples < SAMPLE_RATE as usize);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Zap {
    seed: u64,
    strokes: Strokes,
}

impl Zap {
    /// Creates a zap with a single stroke. Each seed gives a different pitch and crackle.
    pub fn new(seed: u64) -> Self {
        Self { seed, strokes: Strokes::default() }
    }

    /// Adds `restrikes` more strokes after the first, `spacing_seconds` apart and each at half the strength
    /// of the first.
    ///
    /// The count is limited to 7, and the spacing to 0.5 seconds.
    #[must_use]
    pub fn with_restrikes(mut self, restrikes: u32, spacing_seconds: f32) -> Self {
        self.strokes = Strokes::even(restrikes, spacing_seconds);
        self
    }

    /// Adds more strokes after the first, each with its own timing and strength. Each item is the time since
    /// the previous stroke in seconds, and a strength from 0 to 1.
    ///
    /// It replaces any strokes from [`with_restrikes`](Self::with_restrikes), and has the same limits.
    #[must_use]
    pub fn with_uneven_restrikes(
        mut self,
        restrikes: impl IntoIterator<Item = (f32, f32)>,
    ) -> Self {
        self.strokes = Strokes::new(restrikes);
        self
    }

    /// Returns an iterator of the zap's mono samples from -1 to 1, at [`SAMPLE_RATE`](super::SAMPLE_RATE).
    pub fn samples(&self) -> impl Iterator<Item = f32> + Send + use<> {
        let mut synth = ZapSynth::new(seeded_rng(self.seed, 1));
        let mut strokes = self.strokes.iter().peekable();
        let end = self.strokes.last_start() + (TAIL_SECONDS * RATE) as u32;
        (0..=end).map(move |now| {
            while let Some((_, strength)) = strokes.next_if(|(start, _)| *start <= now) {
                synth.strike(strength);
            }
            let envelope =
                (now as f32 / (0.001 * RATE)).min((end - now) as f32 / (0.15 * RATE)).min(1.0);
            envelope * 0.8 * soft_clip(synth.next(now))
        })
    }
}

/// A level that falls by a fixed factor in each sample.
struct Envelope {
    level: f32,
    factor: f32,
}

impl Envelope {
    fn new(seconds: f32) -> Self {
        Self { level: 0.0, factor: decay(seconds) }
    }

    #[inline]
    fn next(&mut self) -> f32 {
        fade(&mut self.level, self.factor)
    }
}

struct ZapSynth {
    random: PortableRng,
    /// A factor on all frequencies.
    pitch: f32,
    crack: Envelope,
    sweep: Envelope,
    body: Envelope,
    spark: Envelope,
    buzz_phase: f32,
    /// The strength of the buzz's current cycle, and the factor on its pitch.
    cycle: (f32, f32),
    resonance: BandPass,
    thump: BandPass,
    hiss: [LowPass; 2],
}

impl ZapSynth {
    fn new(mut random: PortableRng) -> Self {
        let pitch = libm::exp2f(0.35 * noise(&mut random));
        Self {
            random,
            pitch,
            crack: Envelope::new(0.007),
            sweep: Envelope::new(0.035),
            body: Envelope::new(0.085),
            spark: Envelope::new(0.0006),
            buzz_phase: 0.0,
            cycle: (1.0, 1.0),
            resonance: BandPass::new(3000.0, 2.0),
            thump: BandPass::new(110.0 * pitch, 3.0),
            hiss: [LowPass::new(900.0), LowPass::new(6000.0)],
        }
    }

    fn strike(&mut self, strength: f32) {
        for envelope in [&mut self.crack, &mut self.sweep, &mut self.body] {
            envelope.level = envelope.level.max(strength);
        }
    }

    #[inline]
    fn next(&mut self, now: u32) -> f32 {
        let (crack, sweep, body) = (self.crack.next(), self.sweep.next(), self.body.next());
        if now.is_multiple_of(CONTROL_INTERVAL) {
            self.resonance.set_center(self.pitch * (650.0 + 3200.0 * sweep));
        }
        self.buzz_phase +=
            self.cycle.1 * self.pitch * (BUZZ_HERTZ[1] + BUZZ_HERTZ[0] * sweep) / RATE;
        if self.buzz_phase >= 1.0 {
            self.buzz_phase -= 1.0;
            self.cycle =
                (1.0 + 0.5 * noise(&mut self.random), 1.0 + 0.25 * noise(&mut self.random));
        }
        if happens(&mut self.random, 60.0 + 500.0 * body) {
            self.spark.level = noise(&mut self.random).abs() * libm::sqrtf(body);
        }
        let saw = self.cycle.0 * (1.0 - 2.0 * self.buzz_phase) * body;
        let noisy =
            noise(&mut self.random) * (1.8 * crack + 1.2 * self.spark.next() + 0.35 * saw.max(0.0));
        let [high_pass, low_pass] = &mut self.hiss;
        0.3 * saw
            + 1.1 * self.resonance.next(saw)
            + low_pass.low(high_pass.high(noisy))
            + 1.8 * self.thump.next(crack)
    }
}
