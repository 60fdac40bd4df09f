//! The timing of a strike's strokes, as they are heard.

use super::filters::{RATE, clamp};

const MAX_RESTRIKES: usize = 7;
const MAX_SPACING: f32 = 0.5;
/// The strength of each evenly spaced stroke after the first, as a fraction of the first.
const RESTRIKE_STRENGTH: f32 = 0.5;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Strokes {
    /// The sample at which each stroke after the first starts, and its strength.
    restrikes: [Option<(u32, f32)>; MAX_RESTRIKES],
}

impl Strokes {
    /// Takes the seconds since the stroke before, and the strength, of each stroke after the first.
    pub fn new(restrikes: impl IntoIterator<Item = (f32, f32)>) -> Self {
        let (mut restrikes, mut start) = (restrikes.into_iter().fuse(), 0);
        let next = |()| {
            let (gap, strength) = restrikes.next()?;
            start += (clamp(gap, 0.0, MAX_SPACING) * RATE) as u32;
            Some((start, clamp(strength, 0.0, 1.0)))
        };
        Self { restrikes: [(); MAX_RESTRIKES].map(next) }
    }

    pub fn even(restrikes: u32, spacing_seconds: f32) -> Self {
        Self::new((0..restrikes).map(|_| (spacing_seconds, RESTRIKE_STRENGTH)))
    }

    /// The sample at which each stroke starts, and its strength.
    pub fn iter(self) -> impl Iterator<Item = (u32, f32)> {
        [(0, 1.0)].into_iter().chain(self.restrikes.into_iter().flatten())
    }

    /// The sample at which the last stroke starts.
    pub fn last_start(self) -> u32 {
        self.iter().last().map_or(0, |(start, _)| start)
    }
}
