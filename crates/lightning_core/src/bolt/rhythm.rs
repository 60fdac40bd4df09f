//! Makes the rhythm of a lightning's bolts uneven.
//!
//! A bolt only ever loses a part of its even life. So no more bolts are alive at once, and a lightning that is
//! switched off is dark as soon.

use super::settings::Animation;
use crate::random::derive_seed;

/// At full irregularity: the most of its life and of its brightness that a bolt loses.
const MAX_DELAY: f32 = 0.8;
const MAX_DIMMING: f32 = 0.5;

/// The random rhythm of one lightning.
#[derive(Clone, Copy)]
pub struct Rhythm {
    irregularity: f32,
    gaps: f32,
    seed: u64,
}

impl Rhythm {
    pub const EVEN: Self = Self { irregularity: 0.0, gaps: 0.0, seed: 0 };

    #[inline]
    pub fn new(animation: &Animation, seed: u64) -> Self {
        Self { irregularity: animation.irregularity, gaps: animation.gaps, seed }
    }

    /// Whether the lightning is dark for as long as bolt `number` is its newest.
    #[inline]
    pub fn is_gap(self, number: impl FnOnce() -> u64) -> bool {
        self.gaps > 0.0 && self.random(number())[0] < self.gaps
    }

    /// The fraction of its life by which bolt `number` is late, and a factor on its brightness.
    #[inline]
    pub fn delay_and_strength(self, number: u64) -> Option<(f32, f32)> {
        (self.irregularity > 0.0).then(|| {
            let [_, delay, dimming] = self.random(number).map(|it| it * self.irregularity);
            (MAX_DELAY * delay, 1.0 - MAX_DIMMING * dimming * dimming)
        })
    }

    fn random(self, number: u64) -> [f32; 3] {
        // The rotation keeps these bits apart from those of the bolt's shape.
        let bits = derive_seed(self.seed.rotate_left(17) ^ 1, number);
        [0, 16, 32].map(|shift| f32::from((bits >> shift) as u16) / 65_536.0)
    }
}
