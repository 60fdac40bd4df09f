//! Mixes all voices into one stereo stream. It runs on the audio thread, or between frames on the web.
//!
//! One stream is used, and not an `AudioPlayer` for each sound, because only a limiter on the sum can
//! keep any number of sounds from clipping.
//!
//! The mixer and the game's frame share only a bounded channel and atomics, so neither waits for the other. A sound is an
//! iterator that computes each sample when it is played. Its cost is therefore spread evenly over its length, which
//! matters on the web.

pub mod gain;
mod limiter;
pub mod voice;

use core::{num::NonZero, time::Duration};
use std::sync::{Arc, mpsc::Receiver};

use bevy::{
    audio::{ChannelCount, SampleRate, Source},
    prelude::*,
};
use lightning_core::sound::SAMPLE_RATE;

use self::{
    gain::{BLOCK_FRAMES, Block, SharedGain, SmoothGain},
    limiter::Limiter,
    voice::Voice,
};

/// An endless stream of samples, left and right in turn.
pub struct Mixer {
    new_voices: Receiver<Voice>,
    voices: Vec<Voice>,
    limiter: Limiter,
    /// It is applied after the limiter, so that half the volume is half as loud in any scene.
    volume: Arc<SharedGain>,
    smooth_volume: SmoothGain,
    block: Block,
    /// The index of the next sample in `block`.
    position: usize,
}

impl Mixer {
    pub(crate) fn new(new_voices: Receiver<Voice>, volume: Arc<SharedGain>) -> Self {
        Self {
            new_voices,
            voices: Vec::new(),
            limiter: Limiter::default(),
            volume,
            smooth_volume: SmoothGain::default(),
            block: [Vec2::ZERO; BLOCK_FRAMES],
            position: 0,
        }
    }

    fn mix_block(&mut self) {
        self.voices.extend(self.new_voices.try_iter());
        self.block.fill(Vec2::ZERO);
        self.voices.retain_mut(|voice| voice.add_to(&mut self.block));
        self.limiter.process(&mut self.block);
        for (frame, volume) in
            self.block.iter_mut().zip(self.smooth_volume.ramp_to(self.volume.get()))
        {
            *frame *= volume;
        }
    }
}

impl Iterator for Mixer {
    type Item = f32;

    #[inline]
    fn next(&mut self) -> Option<f32> {
        if self.position == 2 * BLOCK_FRAMES {
            self.position = 0;
            self.mix_block();
        }
        let sample = self.block[self.position / 2][self.position % 2];
        self.position += 1;
        Some(sample)
    }
}

impl Source for Mixer {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        const { NonZero::new(2).unwrap() }
    }

    fn sample_rate(&self) -> SampleRate {
        const { NonZero::new(SAMPLE_RATE).unwrap() }
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}
