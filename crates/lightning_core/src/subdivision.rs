//! Midpoint displacement, once. Bolts, sparks, fBm curves and the flicker are its uses.

use core::ops::Div;

/// The amplitude of each level: the one before it, divided by a constant.
///
/// It ends after `levels` levels, or as soon as the amplitude is below `floor`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule<A> {
    pub amplitude: A,
    pub divisor: A,
    pub floor: A,
    pub levels: u32,
}

impl<A: Copy + PartialOrd + Div<Output = A>> Iterator for Schedule<A> {
    type Item = A;

    fn next(&mut self) -> Option<A> {
        let amplitude: A = self.amplitude;
        if self.levels == 0 || amplitude < self.floor {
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
    /// Known so far: the earlier levels, and this level up to here.
    pub points: &'a [P],
}

/// Fills in one level of `points` in place, where every `span`th point is already known.
///
/// Working level by level, from left to right, means that a further level never disturbs the random
/// draws of the earlier ones.
#[inline]
pub(crate) fn split<P: Copy>(
    points: &mut [P],
    span: usize,
    mut place: impl FnMut(Midpoint<P>) -> P,
) {
    let mut start: usize = 0;
    while start + span < points.len() {
        let index: usize = start + span / 2;
        points[index] =
            place(Midpoint { index, left: points[start], right: points[start + span], points });
        start += span;
    }
}

/// Fills in all of `points`, which holds 2^levels + 1 values of which the two ends are known.
pub(crate) fn subdivide<P: Copy, A: Copy>(
    points: &mut [P],
    schedule: impl Iterator<Item = A>,
    mut place: impl FnMut(Midpoint<P>, A) -> P,
) {
    let segments = points.len() - 1;
    for (level, amplitude) in schedule.enumerate() {
        split(points, segments >> level, |midpoint| place(midpoint, amplitude));
    }
}
