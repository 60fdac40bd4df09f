//! A bolt as it lies in the world: flat arrays of points, one branch after another.

use alloc::vec::Vec;
use core::ops::Range;

use glam::Vec2;

use super::{LANES, marks, point::Branch};

/// The trunk and forks of one bolt at one moment, in world units.
#[derive(Clone, Debug, Default)]
pub struct BoltPaths {
    // The arrays never shrink, and reach past the last point so that SIMD loops need no tail.
    pub(crate) x: Vec<f32>,
    pub(crate) y: Vec<f32>,
    pub(crate) marks: Vec<u32>,
    pub(crate) points: usize,
    /// The trunk comes first. Each fork follows the last point of the path before it.
    pub(crate) trunk_points: usize,
}

/// The trunk, or one fork, from its root to its tip.
#[derive(Clone, Copy, Debug)]
pub struct BoltPath<'a> {
    depth: u32,
    x: &'a [f32],
    y: &'a [f32],
}

impl<'a> BoltPath<'a> {
    /// 0 for the trunk, 1 for its forks, and so on.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Its points, of which there are at least two.
    pub fn points(
        &self,
    ) -> impl DoubleEndedIterator<Item = Vec2> + ExactSizeIterator + Clone + use<'a> {
        self.x.iter().zip(self.y).map(|(&x, &y)| Vec2::new(x, y))
    }

    /// Each point with the one after it.
    pub fn segments(&self) -> impl Iterator<Item = (Vec2, Vec2)> + use<'a> {
        self.points().zip(self.points().skip(1))
    }
}

impl BoltPaths {
    /// The trunk and then the forks. Nothing, if the bolt has no course or has not begun to grow.
    pub fn iter(&self) -> impl Iterator<Item = BoltPath<'_>> {
        let is_last = |point: &u32| -> bool { point & marks::LAST != 0 };
        self.marks[..self.points].split_inclusive(is_last).scan(0, |start: &mut usize, path| {
            let range: Range<usize> = *start..*start + path.len();
            *start = range.end;
            let depth: u32 = (path[0] & marks::DEPTH) >> marks::DEPTH_SHIFT;
            Some(BoltPath { depth, x: &self.x[range.clone()], y: &self.y[range] })
        })
    }

    /// The points of all paths together.
    #[inline]
    pub fn point_count(&self) -> usize {
        self.points
    }

    /// The point on any path that is nearest to `position`.
    pub fn nearest_point(&self, position: Vec2) -> Option<Vec2> {
        self.iter()
            .flat_map(|path| path.segments())
            .map(|(start, end)| nearest_on_segment(start, end, position))
            .min_by(|a, b| a.distance_squared(position).total_cmp(&b.distance_squared(position)))
    }

    #[inline]
    pub(crate) fn point(&self, index: usize) -> Vec2 {
        Vec2::new(self.x[index], self.y[index])
    }

    #[inline]
    pub(crate) fn set_point(&mut self, index: usize, point: Vec2) {
        (self.x[index], self.y[index]) = point.into();
    }

    pub(crate) fn clear(&mut self) {
        self.points = 0;
        self.trunk_points = 0;
    }

    #[inline]
    pub(crate) fn resize(&mut self, points: usize) {
        self.points = points;
        self.make_room(points);
    }

    #[inline]
    pub(crate) fn make_room(&mut self, points: usize) {
        let padded: usize = points + 3 * LANES;
        if self.x.len() < padded {
            // Twice what is needed, so that the next bolt with a few more forks fits too.
            self.x.resize(2 * padded, 0.0);
            self.y.resize(2 * padded, 0.0);
            self.marks.resize(2 * padded, 0);
        }
    }

    /// Ends each of `branches` where `stop` says: at a share of the first segment for which it gives
    /// one. Forks that grew from what is cut off go too. The points stay in place until they are
    /// [appended](Self::append).
    pub(crate) fn prune(
        &mut self,
        branches: &[Branch],
        mut stop: impl FnMut(&Self, usize) -> Option<f32>,
    ) {
        for branch in branches {
            if self.marks[usize::from(branch.start)] & marks::SPARE != 0 {
                continue;
            }
            let range: Range<usize> = self.remains(branch);
            let orphaned: bool =
                branch.depth > 0 && self.marks[usize::from(branch.parent)] & marks::CUT != 0;
            let cut: Option<(usize, f32)> = if orphaned {
                Some((range.start, 0.0))
            } else {
                (range.start..range.end - 1).find_map(|point| Some((point, stop(self, point)?)))
            };
            let Some((point, share)) = cut else { continue };
            let last: usize = point + usize::from(share > 0.0);
            self.set_point(last, self.point(point).lerp(self.point(last), share));
            // The halo ends where the branch does, if the branch has one.
            self.marks[last] |= marks::LAST | marks::CAP | self.marks[range.start] & marks::COARSE;
            for lost in &mut self.marks[point + usize::from(!orphaned)..branch.range().end] {
                *lost |= marks::CUT;
            }
        }
    }

    /// What pruning has left of a branch, which is at least its root.
    fn remains(&self, branch: &Branch) -> Range<usize> {
        let Range { start, end } = branch.range();
        start
            ..(start..end)
                .find(|&point| self.marks[point] & marks::LAST != 0)
                .map_or(end, |last| last + 1)
    }

    /// Copies what remains of a branch of `source` to the end, its progress mapped onto `progress`.
    /// A trunk continues the one before it.
    pub(crate) fn append(&mut self, source: &Self, branch: &Branch, progress: &Range<f32>) {
        let range: Range<usize> = source.remains(branch);
        if range.len() < 2 || source.marks[range.start] & marks::SPARE != 0 {
            return;
        }
        let joined: bool = branch.depth == 0 && self.points > 0;
        self.points -= usize::from(joined);
        let start: usize = self.points;
        self.resize(start + range.len());
        self.points = start;
        for index in range {
            let point_marks: u32 = source.marks[index];
            self.set_point(self.points, source.point(index));
            self.marks[self.points] = point_marks;
            self.points += usize::from(point_marks & (marks::SPARE | marks::LAST) != marks::SPARE);
        }
        if *progress != (0.0..1.0) {
            for point in &mut self.marks[start..self.points] {
                let share: f32 = marks::progress(*point) * (progress.end - progress.start);
                *point = marks::with_progress(*point, progress.start + share);
            }
        }
        if joined {
            self.marks[start] = self.marks[start] & !marks::CAP | marks::STOP;
        }
    }

    /// Drops points that are nearer than `spacing` to the one before. Ends and stops are kept.
    #[inline(never)]
    pub(crate) fn thin_out(&mut self, spacing: f32) {
        let (mut kept, mut root): (usize, usize) = (0, 0);
        for index in 0..self.points {
            let (point, mut point_marks): (Vec2, u32) = (self.point(index), self.marks[index]);
            let is_last: bool = point_marks & marks::LAST != 0;
            if kept > root {
                let least: f32 = spacing * marks::width(self.marks[kept - 1]);
                let crowded: bool = point.distance_squared(self.point(kept - 1)) < least * least;
                if crowded && point_marks & (marks::LAST | marks::STOP) == 0 {
                    self.marks[kept - 1] |= point_marks & marks::COARSE;
                    continue;
                }
                if crowded && kept > root + 1 {
                    kept -= 1;
                    point_marks |= self.marks[kept] & marks::COARSE;
                }
            }
            self.set_point(kept, point);
            self.marks[kept] = point_marks;
            kept += 1;
            if is_last {
                self.trunk_points = if root == 0 { kept } else { self.trunk_points };
                root = kept;
            }
        }
        self.points = kept;
    }

    pub(crate) fn extend(&mut self, source: &Self, range: Range<usize>) {
        let target: Range<usize> = self.points..self.points + range.len();
        self.resize(target.end);
        self.x[target.clone()].copy_from_slice(&source.x[range.clone()]);
        self.y[target.clone()].copy_from_slice(&source.y[range.clone()]);
        self.marks[target].copy_from_slice(&source.marks[range]);
    }
}

#[inline]
pub fn nearest_on_segment(start: Vec2, end: Vec2, position: Vec2) -> Vec2 {
    let direction: Vec2 = end - start;
    let share: f32 =
        (position - start).dot(direction) / direction.length_squared().max(f32::MIN_POSITIVE);
    start + direction * share.clamp(0.0, 1.0)
}
