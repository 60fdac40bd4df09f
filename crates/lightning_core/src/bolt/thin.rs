//! Leaves out the points of a core that are so near together that its strip would fold.

use glam::Vec2;

use super::{marks, paths::BoltPaths};

impl BoltPaths {
    /// Drops points that are nearer than `spacing` to the one before. Ends and stops are kept.
    #[inline(never)]
    pub(crate) fn thin_out(&mut self, spacing: f32) {
        let (mut kept, mut root): (usize, usize) = (0, 0);
        for index in 0..self.points {
            let (point, mut point_marks): (Vec2, u32) = (self.point(index), self.marks[index]);
            let is_last = point_marks & marks::LAST != 0;
            if kept > root {
                let least: f32 = spacing * marks::width(self.marks[kept - 1]);
                let crowded = point.distance_squared(self.point(kept - 1)) < least * least;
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
}
