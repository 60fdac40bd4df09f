//! The timing of a strike's strokes, as they are heard.

use super::filters::{RATE, clamp};

const MAX_RESTRIKES: u32 = 7;
const MAX_SPACING: f32 = 0.5;
/// The strength of each later stroke, as a fraction of the first.
const RESTRIKE_STRENGTH: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Strokes {
    restrikes: u32,
    /// In samples.
    spacing: u32,
}

impl Strokes {
    pub fn new(restrikes: u32, spacing_seconds: f32) -> Self {
        Self {
            restrikes: restrikes.min(MAX_RESTRIKES),
            spacing: (clamp(spacing_seconds, 0.0, MAX_SPACING) * RATE) as u32,
        }
    }

    /// The sample at which each stroke starts, and its strength.
    pub fn iter(self) -> impl Iterator<Item = (u32, f32)> {
        (0..=self.restrikes).map(move |index| {
            (index * self.spacing, if index == 0 { 1.0 } else { RESTRIKE_STRENGTH })
        })
    }

    /// The sample at which the last stroke starts.
    pub fn last_start(self) -> u32 {
        self.restrikes * self.spacing
    }
}
