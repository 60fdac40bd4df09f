//! Cuts a bolt's branches short, and joins what is left of its legs.

use core::ops::Range;

use super::{attributes, paths::BoltPaths, point::Branch};

impl BoltPaths {
    /// Cuts each of `branches` at the first segment for which `find_cut` returns a fraction. Forks
    /// that grew from the removed part are cut too. The points stay in place until they are
    /// [appended](Self::append).
    pub(crate) fn prune(
        &mut self,
        branches: &[Branch],
        mut find_cut: impl FnMut(&Self, usize) -> Option<f32>,
    ) {
        for branch in branches {
            if self.attributes[usize::from(branch.start)] & attributes::REDUNDANT != 0 {
                continue;
            }
            let range = self.remaining_range(branch);
            let orphaned = branch.depth > 0
                && self.attributes[usize::from(branch.parent)] & attributes::CUT != 0;
            let cut = if orphaned {
                Some((range.start, 0.0))
            } else {
                (range.start..range.end - 1).find_map(|point| Some((point, find_cut(self, point)?)))
            };
            let Some((point, fraction)) = cut else { continue };
            let last = point + usize::from(fraction > 0.0);
            self.set_point(last, self.point(point).lerp(self.point(last), fraction));
            // The halo ends where the branch does, if the branch has one.
            self.attributes[last] |= attributes::LAST
                | attributes::CAP
                | self.attributes[range.start] & attributes::COARSE;
            for removed in &mut self.attributes[point + usize::from(!orphaned)..branch.range().end]
            {
                *removed |= attributes::CUT;
            }
        }
    }

    /// The points of a branch that pruning has left, which include at least its root.
    fn remaining_range(&self, branch: &Branch) -> Range<usize> {
        let Range { start, end } = branch.range();
        start
            ..(start..end)
                .find(|&point| self.attributes[point] & attributes::LAST != 0)
                .map_or(end, |last| last + 1)
    }

    /// Copies what remains of a branch of `source` to the end, its progress mapped onto `progress`.
    /// A trunk continues the one before it.
    pub(crate) fn append(&mut self, source: &Self, branch: &Branch, progress: &Range<f32>) {
        let range = source.remaining_range(branch);
        if range.len() < 2 || source.attributes[range.start] & attributes::REDUNDANT != 0 {
            return;
        }
        let joined = branch.depth == 0 && self.point_count > 0;
        self.point_count -= usize::from(joined);
        let start = self.point_count;
        self.resize(start + range.len());
        self.point_count = start;
        for index in range {
            let point_attributes = source.attributes[index];
            self.set_point(self.point_count, source.point(index));
            self.attributes[self.point_count] = point_attributes;
            self.point_count += usize::from(
                point_attributes & (attributes::REDUNDANT | attributes::LAST)
                    != attributes::REDUNDANT,
            );
        }
        if *progress != (0.0..1.0) {
            for point in &mut self.attributes[start..self.point_count] {
                let fraction = attributes::progress(*point) * (progress.end - progress.start);
                *point = attributes::with_progress(*point, progress.start + fraction);
            }
        }
        if joined {
            self.attributes[start] =
                self.attributes[start] & !attributes::CAP | attributes::LEG_JOIN;
        }
    }
}
