//! A held arc: a hum that pulses at twice the mains frequency, a sizzle on each pulse, and stray crackles.

use super::filters::{BandPass, LowPass, RATE, decay, fade, happens, noise, soft_clip};
use crate::random::{PortableRng, seeded_rng};

const PULSE_HERTZ: f32 = 120.0;
const FADE_IN_SECONDS: f32 = 0.01;

/// Synthesises the hum and crackle of a continuous lightning, such as a beam. The sound never ends and never
/// repeats.
///
/// # Example
///
/// ```
/// use lightning_core::sound::{ElectricArc, SAMPLE_RATE};
///
/// let one_second: Vec<f32> = ElectricArc::new(7).samples().take(SAMPLE_RATE as usize).collect();
/// assert!(one_second.iter().any(|sample| *sample > 0.1));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ElectricArc {
    seed: u64,
}

impl ElectricArc {
    /// Creates the sound of an arc. Each seed gives a slightly different pitch, so that two arcs that play
    /// together do not sound like one.
    pub fn new(seed: u64) -> Self {
        Self { seed }
    }

    /// Returns an endless iterator of mono samples from -1 to 1, at [`SAMPLE_RATE`](super::SAMPLE_RATE).
    pub fn samples(&self) -> impl Iterator<Item = f32> + Send + use<> {
        let mut synth = ArcSynth::new(seeded_rng(self.seed, 2));
        let mut envelope: f32 = 0.0;
        core::iter::repeat_with(move || {
            let sample = envelope * 0.5 * soft_clip(synth.next());
            envelope = (envelope + 1.0 / (FADE_IN_SECONDS * RATE)).min(1.0);
            sample
        })
    }
}

/// A value from -1 to 1 that drifts at random. It takes one step for each pulse.
#[derive(Default)]
struct Drift(f32);

impl Drift {
    /// `steps` is about how long it remembers.
    fn next(&mut self, random: &mut PortableRng, steps: f32) -> f32 {
        self.0 =
            (self.0 * (1.0 - 1.0 / steps) + noise(random) / libm::sqrtf(steps)).clamp(-1.0, 1.0);
        self.0
    }
}

struct ArcSynth {
    random: PortableRng,
    hertz: f32,
    phase: f32,
    /// The current pulse's factor on the pitch, its strength, and that of its sizzle.
    speed: f32,
    strength: f32,
    sizzle_strength: f32,
    drifts: [Drift; 4],
    /// The envelopes of the current pulse and the latest crackle, and their factors for each sample.
    levels: [f32; 2],
    decays: [f32; 2],
    body: [LowPass; 2],
    subsonic: LowPass,
    resonance: BandPass,
    sizzle: BandPass,
    treble: LowPass,
}

impl ArcSynth {
    fn new(mut random: PortableRng) -> Self {
        Self {
            hertz: PULSE_HERTZ * (1.0 + 0.03 * noise(&mut random)),
            random,
            phase: 1.0,
            speed: 1.0,
            strength: 1.0,
            sizzle_strength: 1.0,
            drifts: Default::default(),
            levels: [0.0; 2],
            decays: [decay(0.002), decay(0.0012)],
            body: [LowPass::new(1400.0); 2],
            subsonic: LowPass::new(110.0),
            resonance: BandPass::new(700.0, 3.0),
            sizzle: BandPass::new(2800.0, 0.9),
            treble: LowPass::new(5000.0),
        }
    }

    fn start_pulse(&mut self) {
        let [pitch, level, tone, hiss] = &mut self.drifts;
        let random = &mut self.random;
        self.speed = 1.0 + 0.012 * pitch.next(random, 90.0) + 0.02 * noise(random);
        self.strength = 1.0 + 0.25 * level.next(random, 25.0) + 0.25 * noise(random);
        self.sizzle_strength = libm::exp2f(hiss.next(random, 40.0) + 0.7 * noise(random));
        self.resonance.set_center(750.0 * libm::exp2f(0.8 * tone.next(random, 60.0)));
        self.levels[0] = 1.0;
    }

    #[inline]
    fn next(&mut self) -> f32 {
        self.phase += self.speed * self.hertz / RATE;
        if self.phase >= 1.0 {
            self.phase -= 1.0;
            self.start_pulse();
        }
        if happens(&mut self.random, 14.0 * self.sizzle_strength) {
            self.levels[1] = 2.5 * noise(&mut self.random).abs();
        }
        let [pulse, crackle] =
            [0, 1].map(|index| fade(&mut self.levels[index], self.decays[index]));
        let hum = self.subsonic.high(self.strength * pulse);
        let body = self.body.iter_mut().fold(hum, |sample, filter| filter.low(sample));
        let hiss = noise(&mut self.random) * (self.sizzle_strength * (pulse + 0.08) + crackle);
        1.1 * body + 1.3 * self.resonance.next(hum) + 0.95 * self.treble.low(self.sizzle.next(hiss))
    }
}
