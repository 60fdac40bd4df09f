//! One sound in the mixer, and the handle through which the game controls it.

use core::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::Arc;

use bevy::prelude::*;

use super::gain::{Block, SharedGain, SmoothGain};

/// Mono samples from -1 to 1, which start and end at 0.
pub type Samples = Box<dyn Iterator<Item = f32> + Send>;

#[derive(Default)]
struct Shared {
    gain: SharedGain,
    is_paused: AtomicBool,
    is_stopped: AtomicBool,
    has_started: AtomicBool,
    has_ended: AtomicBool,
}

pub struct Voice {
    samples: Samples,
    gain: SmoothGain,
    shared: Arc<Shared>,
}

/// Dropping it fades its voice out.
pub struct VoiceHandle(Arc<Shared>);

impl Voice {
    /// The voice is silent until its handle gives it a gain.
    pub fn new(samples: Samples) -> (Self, VoiceHandle) {
        let shared = Arc::<Shared>::default();
        shared.is_paused.store(true, Relaxed);
        (Self { samples, gain: SmoothGain::default(), shared: shared.clone() }, VoiceHandle(shared))
    }

    /// Adds its next samples to `block`, and returns whether it has more.
    pub fn add_to(&mut self, block: &mut Block) -> bool {
        let is_stopped = self.shared.is_stopped.load(Relaxed);
        let is_held = is_stopped || self.shared.is_paused.load(Relaxed);
        if is_held && self.gain.0 == Vec2::ZERO {
            return !is_stopped;
        }
        let target = if is_held { Vec2::ZERO } else { self.shared.gain.get() };
        // A sound has its own attack, which a fade-in would blunt.
        if !self.shared.has_started.swap(true, Relaxed) {
            self.gain.0 = target;
        }
        for (frame, gain) in block.iter_mut().zip(self.gain.ramp_to(target)) {
            let Some(sample) = self.samples.next() else { return false };
            *frame += gain * sample;
        }
        true
    }
}

impl Drop for Voice {
    fn drop(&mut self) {
        self.shared.has_ended.store(true, Relaxed);
    }
}

impl VoiceHandle {
    pub fn set(&self, gain: Vec2, is_paused: bool) {
        self.0.gain.set(gain);
        self.0.is_paused.store(is_paused, Relaxed);
    }

    pub fn has_started(&self) -> bool {
        self.0.has_started.load(Relaxed)
    }

    pub fn has_ended(&self) -> bool {
        self.0.has_ended.load(Relaxed)
    }
}

impl Drop for VoiceHandle {
    fn drop(&mut self) {
        self.0.is_stopped.store(true, Relaxed);
    }
}
