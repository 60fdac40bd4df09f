//! Converts a recording to mono at the mixer's sample rate.

use core::{num::NonZero, time::Duration};

use bevy::audio::{ChannelCount, SampleRate, Source};
use lightning_core::sound::SAMPLE_RATE;
use rodio::conversions::SampleRateConverter;

use crate::mixer::voice::Samples;

/// Up to this sample rate, whatever resampling folds down is still too high to hear.
const MAX_UNFILTERED_RATE: u32 = 48_000;
const CUTOFF_HZ: u32 = 17_000;
/// The four stages of an eighth-order Butterworth filter.
const STAGE_QS: [f32; 4] = [0.51, 0.601, 0.9, 2.563];
const MONO: ChannelCount = NonZero::new(1).unwrap();

/// Returns the samples of `source` from -1 to 1, or `None` if it has none.
///
/// rodio's own conversion drops all channels after the second, does not filter, and ends at an empty packet.
pub fn resample(mut source: impl Source + Send + 'static) -> Option<Samples> {
    let first = next_frame(&mut source)?;
    let rate = source.sample_rate();
    let to = const { NonZero::new(SAMPLE_RATE).unwrap() };
    let rest = core::iter::from_fn(move || next_frame(&mut source));
    let samples = [first].into_iter().chain(rest);
    if rate.get() <= MAX_UNFILTERED_RATE {
        return Some(Box::new(SampleRateConverter::new(samples, rate, to, MONO)));
    }
    // The converter overflows if a high rate has no large factor in common with ours.
    let rate = NonZero::new(rate.get() / 100 * 100)?;
    // The filter starts at rest, so it is given the difference from the first sample.
    let mut filtered: Box<dyn Source + Send> =
        Box::new(MonoSource { samples: samples.map(move |sample| sample - first), rate });
    for q in STAGE_QS {
        filtered = Box::new(filtered.low_pass_with_q(CUTOFF_HZ, q));
    }
    let samples = filtered.map(move |sample| (sample + first).clamp(-1.0, 1.0));
    Some(Box::new(SampleRateConverter::new(samples, rate, to, MONO)))
}

/// Mixes one sample of each channel. Any number of unrelated channels come out as loud as two do.
fn next_frame(source: &mut impl Source) -> Option<f32> {
    let first = source.next()?;
    let channels = source.channels().get();
    let sum = first + source.take(usize::from(channels) - 1).sum::<f32>();
    let mixed = if channels == 1 { sum } else { sum / (2.0 * f32::from(channels)).sqrt() };
    Some(if mixed.is_nan() { 0.0 } else { mixed.clamp(-1.0, 1.0) })
}

/// Lets rodio's filters read plain samples.
struct MonoSource<I> {
    samples: I,
    rate: SampleRate,
}

impl<I: Iterator<Item = f32>> Iterator for MonoSource<I> {
    type Item = f32;

    fn next(&mut self) -> Option<f32> {
        self.samples.next()
    }
}

impl<I: Iterator<Item = f32>> Source for MonoSource<I> {
    fn current_span_len(&self) -> Option<usize> {
        None
    }

    fn channels(&self) -> ChannelCount {
        MONO
    }

    fn sample_rate(&self) -> SampleRate {
        self.rate
    }

    fn total_duration(&self) -> Option<Duration> {
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// As a Vorbis file is decoded, whose first packet has no samples.
    struct EmptyFirstPacket(core::ops::Range<u8>);

    impl Iterator for EmptyFirstPacket {
        type Item = f32;

        fn next(&mut self) -> Option<f32> {
            self.0.next().map(|_| 0.5)
        }
    }

    impl Source for EmptyFirstPacket {
        fn current_span_len(&self) -> Option<usize> {
            Some(if self.0.start == 0 { 0 } else { self.0.end.into() })
        }

        fn channels(&self) -> ChannelCount {
            MONO
        }

        fn sample_rate(&self) -> SampleRate {
            NonZero::new(SAMPLE_RATE).unwrap()
        }

        fn total_duration(&self) -> Option<Duration> {
            None
        }
    }

    #[test]
    fn an_empty_first_packet_does_not_end_a_recording() {
        let samples: Vec<f32> = resample(EmptyFirstPacket(0..100)).unwrap().collect();
        assert_eq!(samples, [0.5; 100]);
    }
}
