//! A bolt as it lies in the world: flat arrays of points, and one range for each branch.

use alloc::vec::Vec;
use core::ops::Range;

use glam::Vec2;

use super::{LANES, marks};

/// The trunk and forks of one bolt at one moment, in world units.
#[derive(Clone, Debug, Default)]
pub struct BoltPaths {
    // The arrays never shrink, and reach past the last point so that SIMD loops need no tail.
    pub(crate) x: Vec<f32>,
    pub(crate) y: Vec<f32>,
    pub(crate) marks: Vec<u32>,
    pub(crate) points: usize,
    /// The trunk's legs, each sharing a point with the next, and then the forks.
    pub(crate) runs: Vec<Run>,
    pub(crate) trunk_runs: usize,
}

/// A fork, or one leg of the trunk.
#[derive(Clone, Copy, Debug)]
pub struct Run {
    pub start: u32,
    pub points: u32,
    /// The point that a fork grows from, until legs are joined.
    pub parent: u16,
    pub depth: u16,
    /// Roughly how long a segment is.
    pub pitch: f32,
}

impl Run {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start as usize..(self.start + self.points) as usize
    }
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
        let trunk = self.trunk().map(|range| (0, range));
        let forks = self.runs[self.trunk_runs..].iter().map(|run| (run.depth.into(), run.range()));
        trunk.into_iter().chain(forks).map(|(depth, range)| BoltPath {
            depth,
            x: &self.x[range.clone()],
            y: &self.y[range],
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
    pub(crate) fn trunk(&self) -> Option<Range<usize>> {
        self.runs[..self.trunk_runs].last().map(|last| 0..last.range().end)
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
        self.trunk_runs = 0;
        self.runs.clear();
    }

    #[inline]
    pub(crate) fn resize(&mut self, points: usize) {
        self.points = points;
        let padded: usize = points + 2 * LANES;
        if self.x.len() < padded {
            // Twice what is needed, so that the next bolt with a few more forks fits too.
            self.x.resize(2 * padded, 0.0);
            self.y.resize(2 * padded, 0.0);
            self.marks.resize(2 * padded, 0);
        }
    }

    /// Ends each branch where `stop` says: at a share of the first segment for which it gives one.
    /// Forks that grew from what is cut off go too.
    pub(crate) fn prune(
        &mut self,
        runs: Range<usize>,
        mut stop: impl FnMut(&Self, usize) -> Option<f32>,
    ) {
        for index in runs {
            let run: Run = self.runs[index];
            let range: Range<usize> = run.range();
            let orphaned: bool =
                run.depth > 0 && self.marks[usize::from(run.parent)] & marks::CUT != 0;
            let cut: Option<(usize, f32)> = if orphaned {
                Some((range.start, 0.0))
            } else {
                (range.start..range.end.saturating_sub(1))
                    .find_map(|point| Some((point, stop(self, point)?)))
            };
            let Some((point, share)) = cut else { continue };
            let mut last: usize = point;
            if share > 0.0 {
                last += 1;
                self.set_point(last, self.point(point).lerp(self.point(last), share));
            }
            let first_lost: usize = if orphaned { point } else { point + 1 };
            for lost in &mut self.marks[first_lost.min(range.end)..range.end] {
                *lost |= marks::CUT;
            }
            self.marks[last] |= marks::LAST | marks::CAP;
            self.runs[index].points =
                if last > range.start { (last - range.start + 1) as u32 } else { 0 };
        }
    }

    /// Copies a run of `source` to the end, its progress mapped onto `progress`. With `joined`, it
    /// continues the run before it.
    pub(crate) fn append(&mut self, source: &Self, run: &Run, progress: Range<f32>, joined: bool) {
        if run.points == 0 {
            return;
        }
        let start: usize = self.points - usize::from(joined);
        self.resize(start + run.points as usize);
        let target: Range<usize> = start..self.points;
        self.x[target.clone()].copy_from_slice(&source.x[run.range()]);
        self.y[target.clone()].copy_from_slice(&source.y[run.range()]);
        self.marks[target.clone()].copy_from_slice(&source.marks[run.range()]);
        if progress != (0.0..1.0) {
            for point in &mut self.marks[target] {
                let share: f32 = marks::progress(*point) * (progress.end - progress.start);
                *point = marks::with_progress(*point, progress.start + share);
            }
        }
        if joined {
            self.marks[start] &= !marks::CAP;
        }
        self.runs.push(Run { start: start as u32, ..*run });
    }
}

#[inline]
pub fn nearest_on_segment(start: Vec2, end: Vec2, position: Vec2) -> Vec2 {
    let direction: Vec2 = end - start;
    let share: f32 =
        (position - start).dot(direction) / direction.length_squared().max(f32::MIN_POSITIVE);
    start + direction * share.clamp(0.0, 1.0)
}
