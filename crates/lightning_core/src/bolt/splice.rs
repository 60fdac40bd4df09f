//! Cuts a bolt's branches short, and joins what is left of its legs.

use core::ops::Range;

use super::{marks, paths::BoltPaths, point::Branch};

impl BoltPaths {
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
            let orphaned =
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
        let joined = branch.depth == 0 && self.points > 0;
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
}
