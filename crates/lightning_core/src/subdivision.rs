//! Midpoint displacement, shared by bolts, fBm curves and the flicker.
//!
//! | Use | Divides the amplitude by | Stops when | Draws from | Moves along |
//! | --- | --- | --- | --- | --- |
//! | Bolts | `falloff` | N generations are done | uniform or Gaussian | the segment's normal |
//! | The `spark` style | 2.2 | the amplitude is below a threshold | uniform | the segment's normal |
//! | fBm curves | 2^H | N levels are done | Gaussian | the value axis |
//! | The candle | 2, in integers | the amplitude is 0 | uniform | brightness |
//!
//! It works level by level, so a further level never disturbs the earlier ones. That is what lets a curve be refined,
//! and lets the level of detail drop generations without moving any other point.

use core::ops::Div;

/// Iterates over the amplitude of each subdivision level: the previous one divided by `divisor`.
///
/// It ends after `levels` levels, or as soon as the amplitude is below `min_amplitude`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Amplitudes<A> {
    pub amplitude: A,
    pub divisor: A,
    pub min_amplitude: A,
    pub levels: u32,
}

impl<A: Copy + PartialOrd + Div<Output = A>> Iterator for Amplitudes<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        let amplitude = self.amplitude;
        if self.levels == 0 || amplitude < self.min_amplitude {
            return None;
        }
        self.levels -= 1;
        self.amplitude = amplitude / self.divisor;
        Some(amplitude)
    }
}

/// A point that is about to be placed between two known ones.
#[cfg_attr(
    not(feature = "alloc"),
    expect(dead_code, reason = "the flicker needs only the neighbours")
)]
pub(crate) struct Midpoint<'a, P> {
    pub index: usize,
    pub left: P,
    pub right: P,
    /// All points. Only the earlier levels, and this level up to `index`, are filled in yet.
    pub points: &'a [P],
}

/// Fills in one level of `points` in place, where every `span`th point is already known.
///
/// Working level by level, from left to right, means that adding a level never changes the random
/// samples of the earlier ones.
#[inline]
pub(crate) fn subdivide_level<P: Copy>(
    points: &mut [P],
    span: usize,
    mut displace: impl FnMut(Midpoint<P>) -> P,
) {
    let mut start = 0;
    while start + span < points.len() {
        let index = start + span / 2;
        points[index] =
            displace(Midpoint { index, left: points[start], right: points[start + span], points });
        start += span;
    }
}

/// Fills in all of `points`, which holds 2^levels + 1 values of which the two ends are known.
pub(crate) fn subdivide<P: Copy, A: Copy>(
    points: &mut [P],
    amplitudes: impl Iterator<Item = A>,
    mut displace: impl FnMut(Midpoint<P>, A) -> P,
) {
    let segments = points.len() - 1;
    for (level, amplitude) in amplitudes.enumerate() {
        subdivide_level(points, segments >> level, |midpoint| displace(midpoint, amplitude));
    }
}
