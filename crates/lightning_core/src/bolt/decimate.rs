//! Drops the points of a core that are so close together that its strip would fold.

use super::{attributes, paths::BoltPaths};

impl BoltPaths {
    /// Drops points that are nearer than `spacing` to the one before. Keeps the ends of paths and
    /// legs.
    #[inline(never)]
    pub(crate) fn decimate(&mut self, spacing: f32) {
        let (mut kept, mut root) = (0, 0);
        for index in 0..self.point_count {
            let (point, mut point_attributes) = (self.point(index), self.attributes[index]);
            let is_last = point_attributes & attributes::LAST != 0;
            if kept > root {
                let widths = [self.attributes[kept - 1], point_attributes].map(attributes::width);
                let min_distance = spacing * widths[0].max(widths[1]);
                let is_too_close =
                    point.distance_squared(self.point(kept - 1)) < min_distance * min_distance;
                if is_too_close && point_attributes & (attributes::LAST | attributes::LEG_JOIN) == 0
                {
                    self.attributes[kept - 1] |= point_attributes & attributes::COARSE;
                    continue;
                }
                // A piece that starts and ends in a point keeps a third point, which gives it width.
                let starts_in_a_point = self.attributes[root] & attributes::WIDTH == 0;
                if is_too_close && kept > root + 1 + usize::from(starts_in_a_point) {
                    kept -= 1;
                    point_attributes |= self.attributes[kept] & attributes::COARSE;
                }
            }
            // A tip has no halo, so the point after it must carry that of any that were dropped.
            if kept == root + 1 && self.attributes[root] & attributes::WIDTH == 0 {
                point_attributes |= self.attributes[root] & attributes::COARSE;
            }
            self.set_point(kept, point);
            self.attributes[kept] = point_attributes;
            kept += 1;
            if is_last {
                if point_attributes & attributes::DEPTH == 0 {
                    self.trunk_point_count = kept;
                }
                root = kept;
            }
        }
        self.point_count = kept;
    }
}
