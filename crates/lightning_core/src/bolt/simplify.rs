//! Finds the forks and points of a shape that make no visible difference. It runs once, when the
//! shape is generated.

use alloc::vec::Vec;

use glam::Vec2;

use super::{
    attributes,
    paths::BoltPaths,
    point::{Branch, Point},
    recipe::Recipe,
};
use crate::spatial::segment::nearest_on_segment;

/// The longest segment left, in point tolerances. Width and colour change only from point to point,
/// so even a straight path needs some points.
const MAX_SEGMENT_TOLERANCES: f32 = 24.0;
/// Forks are thin and dim, so each level of depth adds this many point tolerances.
const TOLERANCE_PER_DEPTH: f32 = 1.2;
/// In a tree, the first branches are most of what is seen. So it adds this many for each depth squared.
const TREE_TOLERANCE: f32 = 0.7;
/// A fork tapers to nothing, so only about this fraction of its length is visible.
const VISIBLE_FRACTION: f32 = 0.55;
/// In fork tolerances. A longer fork visibly brightens its parent, even where it lies within it.
const MAX_HIDDEN_FORK_LENGTH: f32 = 4.5;

/// Decides what may be left out, with sizes as fractions of the leg's length. The default keeps
/// everything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Simplifier {
    /// A point this near to the line between its neighbours is redundant.
    point_tolerance: f32,
    /// A fork that stays this near to its parent is redundant.
    fork_tolerance: f32,
    /// The generations that shape a curve or a wave, which are kept however flat they are.
    curve_generations: u32,
    jitter: f32,
    /// Whether the forks are long branches.
    is_tree: bool,
}

impl Simplifier {
    #[inline]
    pub fn new(
        point_tolerance: f32,
        fork_tolerance: f32,
        curve_generations: u32,
        recipe: &Recipe,
    ) -> Self {
        // Quantized in increments of up to 25%, so that a bolt whose length changes keeps its
        // cached shape.
        let quantize = |size: f32| {
            let size = if size > 0.0 { size.min(1e6) } else { 0.0 };
            f32::from_bits((size.to_bits() + (1 << 20)) & !0 << 21)
        };
        let jitter = recipe.animation.jitter;
        Self {
            point_tolerance: quantize(point_tolerance),
            fork_tolerance: quantize(fork_tolerance),
            curve_generations,
            jitter,
            is_tree: recipe.branches.reach > 0.0 || recipe.shape.growth.is_some(),
        }
    }

    #[inline]
    pub fn is_enabled(&self) -> bool {
        self.point_tolerance > 0.0
    }

    /// Sets `redundant` for each point that can be removed. If a fork's root can, the whole fork
    /// can.
    pub fn find_redundant(&self, points: &[Point], branches: &[Branch], redundant: &mut Vec<bool>) {
        redundant.clear();
        redundant.resize(points.len(), true);
        // Youngest first, so that the point a kept fork grows from is already known to be needed.
        for branch in branches.iter().rev() {
            let (path, flags) = (&points[branch.range()], &mut redundant[branch.range()]);
            let is_fork = branch.depth > 0;
            if is_fork && !flags.contains(&false) && self.is_hidden(points, branch) {
                continue;
            }
            self.keep_corners(path, flags, branch.depth);
            redundant[usize::from(branch.parent)] = false;
        }
    }

    /// How many times as coarse as the trunk a fork at `depth` may be.
    fn tolerance_factor(&self, depth: u8) -> f32 {
        let depth = f32::from(depth);
        1.0 + depth * if self.is_tree { TREE_TOLERANCE * depth } else { TOLERANCE_PER_DEPTH }
    }

    fn is_hidden(&self, points: &[Point], fork: &Branch) -> bool {
        let (root, tip) = (points[fork.range().start], points[fork.range().end - 1]);
        let offset = tip.position() - root.position();
        // The twigs of a tree are faint, so the deeper ones are left out sooner.
        let tolerance =
            self.fork_tolerance * if self.is_tree { f32::from(fork.depth) } else { 1.0 };
        let max_length = MAX_HIDDEN_FORK_LENGTH * tolerance;
        if offset.length_squared() > max_length * max_length {
            return false;
        }
        // A fork has as many segments as the half of its parent's segment that it runs beside.
        let ahead = &points[fork.parent.into()..][..=fork.segments.into()];
        let beside = ahead
            .iter()
            .find(|point| point.attributes & attributes::LAST != 0)
            .unwrap_or(&ahead[ahead.len() - 1]);
        let visible_end = root.position() + offset * VISIBLE_FRACTION;
        let gap = visible_end.distance(nearest_on_segment(
            root.position(),
            beside.position(),
            visible_end,
        ));
        gap + self.jitter * tip.jitter_axis().length() < tolerance
    }

    /// Clears `redundant` for the points that shape `path`. A midpoint can be removed only if both
    /// of its halves are single segments.
    fn keep_corners(&self, path: &[Point], redundant: &mut [bool], depth: u8) {
        let last = path.len() - 1;
        (redundant[0], redundant[last]) = (false, false);
        let point_tolerance = self.point_tolerance * self.tolerance_factor(depth);
        let max_length = MAX_SEGMENT_TOLERANCES * self.point_tolerance;
        // A grown path has any number of segments, so its last may be left over at each level.
        for half in (0..last.next_power_of_two().ilog2()).map(|level| 1 << level) {
            let generation =
                (path[half].attributes & attributes::GENERATION) >> attributes::GENERATION_SHIFT;
            let max_error = point_tolerance - self.jitter * path[half].jitter_axis().length();
            let is_removable = generation > self.curve_generations && max_error > 0.0;
            for middle in (half..last).step_by(2 * half) {
                let (left, right) =
                    (path[middle - half].position(), path[last.min(middle + half)].position());
                redundant[middle] &= is_removable
                    & redundant[middle - half / 2]
                    & (redundant[last.min(middle + half / 2)] | (middle + half / 2 >= last))
                    & (path[middle].position().distance_squared(left.midpoint(right))
                        < max_error * max_error)
                    & (left.distance_squared(right) < max_length * max_length);
            }
        }
    }
}

/// Removes the redundant points, and returns the number left. `new_indices` is scratch memory.
pub fn remove_redundant(
    points: &mut [Point],
    branches: &mut Vec<Branch>,
    redundant: &[bool],
    new_indices: &mut Vec<u16>,
) -> usize {
    let mut kept = 0;
    new_indices.clear();
    new_indices.extend(redundant.iter().enumerate().map(|(index, &is_redundant)| {
        let new_index = kept;
        points[new_index] = points[index];
        kept += usize::from(!is_redundant);
        new_index as u16
    }));
    branches.retain_mut(|branch| {
        let (root, tip) = (branch.range().start, branch.range().end - 1);
        (branch.start, branch.segments) = (new_indices[root], new_indices[tip] - new_indices[root]);
        branch.parent = new_indices[usize::from(branch.parent)];
        !redundant[root]
    });
    kept
}

/// Flags the redundant points of a bolt without removing them, because deflection still needs them.
pub fn flag_redundant(paths: &mut BoltPaths, redundant: &[bool]) {
    for (point, &is_redundant) in paths.attributes.iter_mut().zip(redundant) {
        *point |= if is_redundant { attributes::REDUNDANT } else { 0 };
    }
}

/// Keeps the trunk's redundant points where deflection has moved them further than
/// `point_tolerance` from the simplified line.
pub fn keep_displaced(paths: &mut BoltPaths, redundant: &[bool], point_tolerance: f32) {
    let mut from = 0;
    for to in (1..paths.trunk_point_count.min(redundant.len())).filter(|&point| !redundant[point]) {
        let is_displaced = |point: Vec2| -> bool {
            nearest_on_segment(paths.point(from), paths.point(to), point).distance_squared(point)
                > point_tolerance * point_tolerance
        };
        if (from + 1..to).map(|point| paths.point(point)).any(is_displaced) {
            paths.attributes[from + 1..to]
                .iter_mut()
                .for_each(|point| *point &= !attributes::REDUNDANT);
        }
        from = to;
    }
}
