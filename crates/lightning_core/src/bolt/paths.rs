//! A bolt in world space: flat arrays of points, one branch after another.

use alloc::vec::Vec;
use core::ops::Range;

use glam::Vec2;

use super::{attributes, simd::LANES};
use crate::spatial::segment::nearest_on_segment;

/// The trunk (the main line) and forks of one bolt at one moment, as polylines in world units.
///
/// [`Tracer::trace`](crate::Tracer::trace) returns this. Draw the polylines yourself, or turn them into
/// triangle strips with [`Strips::extrude`](crate::Strips::extrude).
///
/// # Example
///
/// ```
/// # use lightning_core::{BoltPaths, Vec2};
/// fn touches(paths: &BoltPaths, center: Vec2, radius: f32) -> bool {
///     paths.nearest_point(center).is_some_and(|point| point.distance(center) <= radius)
/// }
/// ```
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

/// One polyline of a bolt: its trunk or one of its forks. Get it from [`BoltPaths::iter`].
#[derive(Clone, Copy, Debug)]
pub struct BoltPath<'a> {
    depth: u32,
    x: &'a [f32],
    y: &'a [f32],
}

impl<'a> BoltPath<'a> {
    /// Returns 0 for the trunk, 1 for a fork of the trunk, 2 for a fork of such a fork, and so on.
    pub fn depth(&self) -> u32 {
        self.depth
    }

    /// Returns the points of the path in world units, from its start to its tip. There are at least two.
    pub fn points(
        &self,
    ) -> impl DoubleEndedIterator<Item = Vec2> + ExactSizeIterator + Clone + use<'a> {
        self.x.iter().zip(self.y).map(|(&x, &y)| Vec2::new(x, y))
    }

    /// Returns the segments of the path, as pairs of consecutive points.
    pub fn segments(&self) -> impl Iterator<Item = (Vec2, Vec2)> + use<'a> {
        self.points().zip(self.points().skip(1))
    }
}

impl BoltPaths {
    /// Iterates over the bolt's paths: first the trunk, and then the forks. The trunk of an
    /// [eroded](field@crate::Bolt::eroded) bolt is several paths.
    ///
    /// There are no paths if the bolt's [`Course`](crate::Course) is empty, or if the bolt has not started to
    /// grow.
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

    /// Returns the total number of points in the trunk and all forks.
    #[inline]
    pub fn point_count(&self) -> usize {
        self.point_count
    }

    /// Returns the point on the trunk or any fork that is nearest to `position`, or `None` if there are no
    /// paths.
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
