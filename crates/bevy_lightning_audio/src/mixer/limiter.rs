//! Keeps the mix from clipping, by turning it down just before each peak.

use bevy::prelude::*;

use super::gain::{BLOCK_FRAMES, Block};

/// The highest sample that leaves the limiter, which is 1 dB below full scale.
const CEILING: f32 = 0.89;
/// The gain recovers by this factor in each block, which is about 30 dB a second.
const RECOVERY: f32 = 1.01;

pub struct Limiter {
    /// The sound is delayed by one block, so that the gain is down before a peak arrives.
    delayed: Block,
    /// The gain at the start of `delayed`. It is low enough for all of that block.
    gain: f32,
}

impl Default for Limiter {
    fn default() -> Self {
        Self { delayed: [Vec2::ZERO; BLOCK_FRAMES], gain: 1.0 }
    }
}

impl Limiter {
    /// Replaces `block` with the one before it, limited.
    pub fn process(&mut self, block: &mut Block) {
        let peak =
            self.delayed.iter().chain(&*block).fold(Vec2::ZERO, |peak, it| peak.max(it.abs()));
        let next_gain = (CEILING / peak.max_element().max(CEILING)).min(self.gain * RECOVERY);
        core::mem::swap(block, &mut self.delayed);
        for (index, frame) in block.iter_mut().enumerate() {
            *frame *= self.gain.lerp(next_gain, index as f32 / BLOCK_FRAMES as f32);
        }
        self.gain = next_gain;
    }
}
