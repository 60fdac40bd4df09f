//! Decomposes any shape into circles and boxes.

use alloc::vec::Vec;
use core::ops::Range;

use glam::Vec2;

use super::obstacle::Obstacle;

/// The circles, boxes and polygon interiors that make up one shape, in world units.
#[derive(Clone, Debug)]
pub struct Primitives {
    pub(crate) id: u64,
    pub(crate) memberships: u32,
    pub(crate) solids: Vec<Obstacle>,
    pub(crate) corners: Vec<Vec2>,
    /// Each polygon's range in `corners`.
    pub(crate) polygons: Vec<Range<usize>>,
}

impl Default for Primitives {
    fn default() -> Self {
        Self {
            id: 0,
            memberships: u32::MAX,
            solids: Vec::new(),
            corners: Vec::new(),
            polygons: Vec::new(),
        }
    }
}

#[allow(missing_docs)]
impl Primitives {
    /// Clears the primitives, to start another shape.
    pub fn begin(&mut self, id: u64, memberships: u32) -> &mut Self {
        (self.id, self.memberships) = (id, memberships);
        self.solids.clear();
        self.corners.clear();
        self.polygons.clear();
        self
    }

    pub fn circle(&mut self, center: Vec2, radius: f32) {
        self.add(Obstacle::circle(self.id, center, radius));
    }

    pub fn rectangle(&mut self, center: Vec2, size: Vec2, x_axis: Vec2) {
        self.add(Obstacle::rectangle(self.id, center, size, x_axis));
    }

    fn add(&mut self, solid: Obstacle) {
        self.solids.push(Obstacle { memberships: self.memberships, ..solid });
    }

    /// Adds a capsule, or a line if `radius` is 0.
    pub fn capsule(&mut self, start: Vec2, end: Vec2, radius: f32) {
        let size = Vec2::new(start.distance(end), 2.0 * radius);
        self.rectangle(start.midpoint(end), size, end - start);
        if radius > 0.0 {
            self.circle(start, radius);
            self.circle(end, radius);
        }
    }

    /// Adds a polygon whose outline is grown by `radius`. Self-intersections follow the even-odd
    /// rule.
    pub fn polygon(&mut self, corners: impl IntoIterator<Item = Vec2>, radius: f32) {
        let first = self.corners.len();
        self.corners.extend(corners);
        let last = self.corners.len();
        for (start, end) in (first..last).zip((first + 1..last).chain([first])) {
            self.capsule(self.corners[start], self.corners[end], radius);
        }
        self.polygons.extend((first < last).then_some(first..last));
    }
}
