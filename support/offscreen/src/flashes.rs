//! Counts each pixel's flashes by both tests of WCAG 2.3.1.

use bevy::prelude::*;

use crate::picture::{Picture, linear};

pub const FRAMES_PER_SECOND: usize = 60;
/// The region of a screen that WCAG's limit on area is for, in pixels.
const REGION: f32 = 342.0 * 256.0;
/// The least change that counts, in relative luminance and in red less green and blue.
const THRESHOLDS: [f32; 2] = [0.1, 20.0 / 320.0];

/// The flashes in a run of frames. A flash is a pair of opposing changes in luminance or in red.
///
/// It is stricter than WCAG, which leaves out changes between two bright colours, and between two
/// reds that are not saturated.
#[derive(Default)]
pub struct Flashes {
    pixels: Vec<PixelHistory>,
    /// Each frame's sum of luminance.
    pub total_luminance: Vec<f32>,
    /// Each frame's highest luminance.
    pub peaks: Vec<f32>,
}

impl Flashes {
    /// Adds the next frame.
    pub fn add(&mut self, picture: &Picture) {
        self.pixels.resize_with(picture.pixels().len(), default);
        let (frame, mut light, mut peak) = (self.total_luminance.len(), 0.0, 0.0);
        for (history, bytes) in self.pixels.iter_mut().zip(picture.as_chunks().0) {
            // Most pixels stay the same, which changes no count.
            if history.bytes != Some(*bytes) {
                history.add(frame, *bytes);
            }
            (light, peak) = (light + history.luminance, history.luminance.max(peak));
        }
        self.total_luminance.push(light);
        self.peaks.push(peak);
    }

    /// The most flashes that any pixel has in any second.
    pub fn worst_rate(&self) -> usize {
        self.rates().max().unwrap_or(0)
    }

    /// The pixels that flash more than three times in some second, as a fraction of WCAG's region.
    /// The whole picture is counted, so this is an upper bound for any region of it.
    pub fn flashing_fraction(&self) -> f32 {
        self.rates().filter(|rate| *rate > 3).count() as f32 / REGION
    }

    fn rates(&self) -> impl Iterator<Item = usize> {
        self.pixels.iter().map(|pixel| pixel.general.worst_rate().max(pixel.red.worst_rate()))
    }
}

/// One pixel's latest colour, and its changes so far.
#[derive(Default)]
struct PixelHistory {
    bytes: Option<[u8; 4]>,
    luminance: f32,
    general: ChangeCounter,
    red: ChangeCounter,
}

impl PixelHistory {
    fn add(&mut self, frame: usize, bytes: [u8; 4]) {
        let color = linear(bytes);
        (self.bytes, self.luminance) = (Some(bytes), color.luminance());
        self.general.add(frame, self.luminance, THRESHOLDS[0]);
        self.red.add(frame, (color.red - color.green - color.blue).max(0.0), THRESHOLDS[1]);
    }
}

/// Finds the opposing changes of one value.
#[derive(Default)]
struct ChangeCounter {
    /// The lowest and the highest since the last change.
    range: Option<(f32, f32)>,
    last_rose: Option<bool>,
    /// The frames in which it changed.
    frames: Vec<usize>,
}

impl ChangeCounter {
    fn add(&mut self, frame: usize, value: f32, threshold: f32) {
        let (low, high) = self.range.get_or_insert((value, value));
        (*low, *high) = (low.min(value), high.max(value));
        let rose = value - *low >= threshold && self.last_rose != Some(true);
        let fell = *high - value >= threshold && self.last_rose != Some(false);
        if rose || fell {
            self.frames.push(frame);
            self.last_rose = Some(rose);
            self.range = Some((value, value));
        }
    }

    fn worst_rate(&self) -> usize {
        let within_a_second = |(index, first): (usize, &usize)| {
            self.frames[index..].partition_point(|frame| *frame <= first + FRAMES_PER_SECOND)
        };
        self.frames.iter().enumerate().map(within_a_second).max().unwrap_or(0).div_ceil(2)
    }
}
