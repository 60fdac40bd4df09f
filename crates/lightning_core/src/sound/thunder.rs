//! Thunder, after Ribner and Roy (1982): each short piece of the channel sends an N-shaped pulse, and
//! the pulses add up at the listener. A stretch that lies broadside arrives at once and claps, and one
//! that points at the listener rumbles.
//!
//! 1. The bolt's trunk is stood upright and scaled to 2 km, and gets an unseen run of 2 km inside the cloud. Both are
//!    subdivided into a few thousand crooked pieces.
//! 2. Each piece's pulse arrives after its distance divided by the speed of sound, with a random strength.
//! 3. Each pulse grows longer as it travels. Later strokes repeat the pulses at half strength.
//! 4. A filter takes away more treble the further the sound has come, and a dark reverb is added.

use alloc::{boxed::Box, vec::Vec};

use glam::Vec2;

use super::{
    channel::{Pulse, SPEED_OF_SOUND, pulses, upright},
    filters::{LowPass, RATE, Reverb, clamp, noise, soft_clip},
    strokes::Strokes,
};
use crate::random::{PortableRng, seeded_rng};

const DEFAULT_DISTANCE: f32 = 500.0;

/// The seconds that an average pulse lasts when it starts out. It doubles over `STRETCH_METRES`.
const PULSE_SECONDS: f32 = 0.0022;
const STRETCH_METRES: f32 = 4500.0;
/// Longer than any pulse, and a power of two.
const BUFFER: usize = 2048;
/// The air's filter is at this many hertz after a kilometre.
const CUTOFF_AT_1_KM: f32 = 5200.0;
/// The filter falls by a further half in this many seconds, as it does in recordings.
const DARKENING_SECONDS: f32 = 2.6;
/// The treble above `LIFT_HERTZ` is raised by `LIFT`. That is fitted to recordings, and is not physics.
const LIFT: f32 = 1.6;
const LIFT_HERTZ: f32 = 900.0;
const REVERB_MIX: f32 = 0.35;
/// The seconds of echo after the last pulse, over which the sound fades to nothing.
const TAIL_SECONDS: f32 = 1.0;
/// The root mean square of the loudest fifth of a second, for a listener nearby.
const LEVEL: f32 = 0.14;
const PEAK: f32 = 0.95;
/// The filters follow the distance once in this many samples.
const CONTROL_INTERVAL: u32 = 256;

/// Synthesises thunder from the shape of a bolt.
///
/// The sound lasts about 9 seconds. It starts at the moment when the thunder reaches the listener, so the
/// samples include no delay for the distance.
///
/// # Example
///
/// ```
/// use lightning_core::{Vec2, sound::Thunder};
///
/// let channel = [Vec2::new(0.0, 400.0), Vec2::new(60.0, 250.0), Vec2::ZERO];
/// let samples: Vec<f32> = Thunder::new(&channel, 7).with_distance(800.0).samples().collect();
/// assert!(samples.iter().all(|sample| sample.abs() < 1.0));
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Thunder {
    bolt: Vec<Vec2>,
    seed: u64,
    distance: f32,
    strokes: Strokes,
}

impl Thunder {
    /// The greatest distance at which thunder can be heard, in metres. [`with_distance`](Self::with_distance)
    /// clamps to it.
    pub const MAX_DISTANCE: f32 = 20_000.0;

    /// Creates the thunder of a bolt, as heard from 500 metres away. `channel` is the points of the bolt's
    /// trunk, from its start to where it hits.
    ///
    /// Only the shape of the trunk matters, and not its size, position or direction. It is treated as an
    /// upright bolt, 2 km tall, whose last point is on the ground.
    pub fn new(channel: &[Vec2], seed: u64) -> Self {
        Self {
            bolt: upright(channel),
            seed,
            distance: DEFAULT_DISTANCE,
            strokes: Strokes::default(),
        }
    }

    /// Sets the distance from the listener to where the bolt hits, in metres. Distant thunder is quieter and
    /// more muffled.
    ///
    /// The distance is clamped to the range from 0 to 20,000. Default 500.
    #[must_use]
    pub fn with_distance(mut self, metres: f32) -> Self {
        self.distance = clamp(metres, 0.0, Self::MAX_DISTANCE);
        self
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

    /// Returns the factor, from 0 to 1, by which thunder is quieter at a distance of `metres`. It is 1 up to
    /// 500 metres.
    ///
    /// [`samples`](Self::samples) already applies this factor.
    pub fn loudness_at(metres: f32) -> f32 {
        libm::powf(DEFAULT_DISTANCE / metres.max(DEFAULT_DISTANCE), 0.7)
    }

    /// Returns an iterator of the thunder's mono samples from -1 to 1, at
    /// [`SAMPLE_RATE`](super::SAMPLE_RATE).
    pub fn samples(&self) -> impl Iterator<Item = f32> + Send + use<> {
        let mut random = seeded_rng(self.seed, 0);
        let pulses = pulses(&self.bolt, self.distance, &mut random);
        let last_pulse = pulses.last().map_or(0, |pulse| pulse.start) + self.strokes.last_start();
        let stroke_power: f32 = self.strokes.iter().map(|(_, strength)| strength * strength).sum();
        let power = (peak_power(&pulses) * stroke_power).max(f32::MIN_POSITIVE);
        ThunderSamples {
            gain: LEVEL * Self::loudness_at(self.distance) / libm::sqrtf(power),
            strokes: self
                .strokes
                .iter()
                .map(|(start, strength)| Stroke { start, strength, next_pulse: 0 })
                .collect(),
            pulses,
            random,
            distance: self.distance,
            now: 0,
            end: last_pulse + (TAIL_SECONDS * RATE) as u32,
            pressure: Box::new([0.0; BUFFER]),
            lift: LowPass::new(LIFT_HERTZ),
            air: [LowPass::new(CUTOFF_AT_1_KM); 4],
            subsonic: LowPass::new(45.0),
            reverb: Reverb::new(4.0, 900.0),
        }
    }
}

/// Estimates the mean square of the loudest fifth of a second, as if no pulses overlapped.
fn peak_power(pulses: &[Pulse]) -> f32 {
    let window = 0.2 * RATE;
    let (mut sum, mut peak, mut oldest): (f32, f32, usize) = (0.0, 0.0, 0);
    for pulse in pulses {
        sum += pulse.amplitude * pulse.amplitude;
        while pulse.start - pulses[oldest].start > window as u32 {
            sum -= pulses[oldest].amplitude * pulses[oldest].amplitude;
            oldest += 1;
        }
        peak = peak.max(sum);
    }
    peak * PULSE_SECONDS * RATE / 3.0 / window
}

struct Stroke {
    start: u32,
    strength: f32,
    next_pulse: usize,
}

struct ThunderSamples {
    pulses: Vec<Pulse>,
    strokes: Vec<Stroke>,
    random: PortableRng,
    distance: f32,
    gain: f32,
    now: u32,
    end: u32,
    /// A ring buffer with the sum of the pulses that have begun.
    pressure: Box<[f32; BUFFER]>,
    lift: LowPass,
    air: [LowPass; 4],
    subsonic: LowPass,
    reverb: Reverb,
}

impl ThunderSamples {
    /// How far the sound that is arriving now has come, in metres.
    fn path_length(&self) -> f32 {
        self.distance + self.now as f32 / RATE * SPEED_OF_SOUND
    }

    fn add_due_pulses(&mut self) {
        for index in 0..self.strokes.len() {
            while let Stroke { start, strength, next_pulse } = self.strokes[index]
                && let Some(pulse) =
                    self.pulses.get(next_pulse).filter(|it| it.start + start <= self.now)
            {
                self.strokes[index].next_pulse += 1;
                // Each stroke varies its pulses, or it would sound like an echo of the first.
                let amplitude = pulse.amplitude * strength * (1.0 + 0.5 * noise(&mut self.random));
                let stretch = (1.0 + self.path_length() / STRETCH_METRES)
                    * libm::exp2f(noise(&mut self.random));
                self.add_n_wave(amplitude, ((PULSE_SECONDS * RATE * stretch) as usize).min(BUFFER));
            }
        }
    }

    /// A jump up, a straight fall to as far below zero, and a jump back.
    fn add_n_wave(&mut self, amplitude: f32, length: usize) {
        let slope = 2.0 * amplitude / (length - 1) as f32;
        for offset in 0..length {
            self.pressure[(self.now as usize + offset) % BUFFER] +=
                amplitude - slope * offset as f32;
        }
    }
}

impl Iterator for ThunderSamples {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        let left = self.end.checked_sub(self.now)?;
        if self.now.is_multiple_of(CONTROL_INTERVAL) {
            let darkening = 1.0 + self.now as f32 / (DARKENING_SECONDS * RATE);
            let cutoff = CUTOFF_AT_1_KM * 1250.0 / (self.path_length() + 250.0) / darkening;
            self.air.iter_mut().for_each(|filter| filter.set_cutoff(cutoff));
        }
        self.add_due_pulses();
        let pressure = core::mem::take(&mut self.pressure[self.now as usize % BUFFER]);
        let lifted = pressure + LIFT * self.lift.high(pressure);
        let direct = self
            .subsonic
            .high(self.air.iter_mut().fold(lifted, |sample, filter| filter.low(sample)));
        let sample = direct + REVERB_MIX * self.reverb.next(direct);
        let envelope =
            (self.now as f32 / (0.001 * RATE)).min(left as f32 / (TAIL_SECONDS * RATE)).min(1.0);
        self.now += 1;
        Some(PEAK * soft_clip(self.gain * envelope * sample))
    }
}
