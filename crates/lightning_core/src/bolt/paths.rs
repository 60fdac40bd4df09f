//! A bolt in world space: flat arrays of points, one branch after another.

use alloc::vec::Vec;
use core::ops::Range;

use glam::Vec2;

use super::{attributes, simd::LANES};
use crate::spatial::segment::nearest_on_segment;

/// The trunk and forks of one bolt at one moment, in world units.
#[derive(Clone, Debug, Default)]
pub struct BoltPaths {
    // The arrays never shrink, and are padded so that SIMD loops need no scalar remainder.
    pub(crate) x: Vec<f32>,
    pub(crate) y: Vec<f32>,
    pub(crate) attributes: Vec<u32>,
    pub(crate) point_count: usize,
    /// The trunk comes first. Each fork follows the last point of the path before it.
    pub(crate) trunk_point_count: usize,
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

    /// Its segments, as pairs of consecutive points.
    pub fn segments(&self) -> impl Iterator<Item = (Vec2, Vec2)> + use<'a> {
        self.points().zip(self.points().skip(1))
    }
}

impl BoltPaths {
    /// The trunk and then the forks. Nothing, if the bolt has no course or has not begun to grow.
    pub fn iter(&self) -> impl Iterator<Item = BoltPath<'_>> {
        let is_last = |point: &u32| -> bool { point & attributes::LAST != 0 };
        self.attributes[..self.point_count].split_inclusive(is_last).scan(
            0,
            |start: &mut usize, path| {
                let range = *start..*start + path.len();
                *start = range.end;
                let depth = (path[0] & attributes::DEPTH) >> attributes::DEPTH_SHIFT;
                Some(BoltPath { depth, x: &self.x[range.clone()], y: &self.y[range] })
            },
        )
    }

    /// The total number of points in all paths.
    #[inline]
    pub fn point_count(&self) -> usize {
        self.point_count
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
        self.point_count = 0;
        self.trunk_point_count = 0;
    }

    #[inline]
    pub(crate) fn resize(&mut self, points: usize) {
        self.point_count = points;
        self.ensure_capacity(points);
    }

    #[inline]
    pub(crate) fn ensure_capacity(&mut self, points: usize) {
        let padded = points + 3 * LANES;
        if self.x.len() < padded {
            // Twice what is needed, so that the next bolt with a few more forks fits too.
            self.x.resize(2 * padded, 0.0);
            self.y.resize(2 * padded, 0.0);
            self.attributes.resize(2 * padded, 0);
        }
    }

    pub(crate) fn extend(&mut self, source: &Self, range: Range<usize>) {
        let target = self.point_count..self.point_count + range.len();
        self.resize(target.end);
        self.x[target.clone()].copy_from_slice(&source.x[range.clone()]);
        self.y[target.clone()].copy_from_slice(&source.y[range.clone()]);
        self.attributes[target].copy_from_slice(&source.attributes[range]);
    }
}
