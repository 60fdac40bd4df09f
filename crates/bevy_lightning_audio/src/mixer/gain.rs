//! Stereo gains that the game sets and the mixer follows without a click. `x` is left, and `y` is right.

use core::sync::atomic::{AtomicU64, Ordering::Relaxed};

use bevy::prelude::*;

/// The mixer works in blocks of 3 ms.
pub const BLOCK_FRAMES: usize = 128;
/// The fraction of the way to its target that a gain goes in one block.
const SMOOTHING: f32 = 0.35;
/// A gain that is this near its target takes that value, which is after about 50 ms.
const SNAP: f32 = 1e-3;

pub type Block = [Vec2; BLOCK_FRAMES];

/// A gain that one thread writes and another reads, with no lock.
#[derive(Default)]
pub struct SharedGain(AtomicU64);

impl SharedGain {
    pub fn set(&self, gain: Vec2) {
        self.0.store(u64::from(gain.x.to_bits()) << 32 | u64::from(gain.y.to_bits()), Relaxed);
    }

    pub fn get(&self) -> Vec2 {
        let bits = self.0.load(Relaxed);
        vec2(f32::from_bits((bits >> 32) as u32), f32::from_bits(bits as u32))
    }
}

#[derive(Default)]
pub struct SmoothGain(pub Vec2);

impl SmoothGain {
    /// Moves one block's way towards `target`, and returns the gain for each frame of that block.
    pub fn ramp_to(&mut self, target: Vec2) -> impl Iterator<Item = Vec2> + use<> {
        let start = self.0;
        self.0 =
            if start.abs_diff_eq(target, SNAP) { target } else { start.lerp(target, SMOOTHING) };
        let step = (self.0 - start) / BLOCK_FRAMES as f32;
        (0..BLOCK_FRAMES).map(move |frame| start + step * frame as f32)
    }
}
