//! The strokes of a natural strike, which are drawn at random as those of real flashes vary.
//!
//! A real flash has 3.7 strokes on average, and a third have only one (Poelman 2021). The gaps are
//! log-normal, and later strokes are about half as strong as the first (Zhu 2015).

use lightning_core::derive_seed;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

const SINGLE_STROKE_CHANCE: f32 = 1.0 / 3.0;
/// The chance of a further stroke after the second and each later one. It gives that average.
const NEXT_STROKE_CHANCE: f32 = 0.753;
/// The standard deviations of the logarithms of a gap and of a later stroke's strength.
const GAP_SPREAD: f32 = 0.7;
const STRENGTH_SPREAD: f32 = 0.3;
const RESTRIKE_STRENGTH: f32 = 0.5;
/// The fraction of flashes whose channel glows on after the last stroke, and for how many seconds.
const GLOW_CHANCE: f32 = 0.4;
const GLOW_SECONDS: [f32; 2] = [0.15, 0.5];
/// The fewest and the most steps in which the leader comes down.
const LEADER_STEPS: [f32; 2] = [7.0, 12.0];

/// One natural flash.
#[derive(Clone, Copy)]
pub struct NaturalFlash {
    seed: u64,
    /// The seconds that its channel glows for after the last stroke has faded. Most have 0.
    pub glow_seconds: f32,
    pub leader_steps: f32,
}

impl NaturalFlash {
    pub fn new(seed: u64) -> Self {
        let [glows, length, steps]: [f32; 3] =
            Xoshiro256PlusPlus::seed_from_u64(derive_seed(seed, 0)).random();
        let between = |[low, high]: [f32; 2], fraction: f32| low + (high - low) * fraction;
        Self {
            seed,
            glow_seconds: if glows < GLOW_CHANCE { between(GLOW_SECONDS, length) } else { 0.0 },
            leader_steps: between(LEADER_STEPS, steps).round(),
        }
    }

    /// The seconds since the stroke before, and the strength, of each stroke after the first. `spacing` is
    /// the geometric mean of the gaps.
    pub fn restrikes(self, max: u32, spacing: f32) -> impl Iterator<Item = (f32, f32)> {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(derive_seed(self.seed, 1));
        (0..max).map_while(move |index| {
            let [happens, radius, angle]: [f32; 3] = random.random();
            // The Box-Muller transform gives two normal samples. They are cut off at 3 deviations.
            let radius = libm::sqrtf(-2.0 * libm::logf(1.0 - radius)).min(3.0);
            let (sin, cos) = libm::sincosf(core::f32::consts::TAU * angle);
            let gap = spacing * libm::expf(GAP_SPREAD * radius * sin);
            let strength = RESTRIKE_STRENGTH * libm::expf(STRENGTH_SPREAD * radius * cos);
            let chance = if index == 0 { 1.0 - SINGLE_STROKE_CHANCE } else { NEXT_STROKE_CHANCE };
            (happens < chance).then_some((gap, strength.min(1.0)))
        })
    }
}
