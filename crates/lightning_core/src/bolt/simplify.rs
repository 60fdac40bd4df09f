//! Finds the forks and points of a shape that nobody would miss. It runs once, at a bolt's birth.

use alloc::vec::Vec;

use glam::Vec2;

use super::{
    marks,
    paths::BoltPaths,
    point::{Branch, Point},
    recipe::Recipe,
};
use crate::space::segment::nearest_on_segment;

/// Width and colour change from point to point, so no segment grows past this many `flat`s.
const LONGEST_SEGMENT: f32 = 24.0;
/// Forks are thin and dim, so each level of depth lets points stray by this many more `flat`s.
const SLACK_PER_DEPTH: f32 = 1.2;
/// A fork tapers to nothing, and can be seen along about this share of it.
const SEEN_SHARE: f32 = 0.55;
/// A fork that is longer than this many `hidden`s brightens its parent, even where it lies within it.
const LONGEST_HIDDEN_FORK: f32 = 4.5;

/// What may be left out, with sizes as shares of the leg's length. The default keeps everything.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Leeway {
    /// How near a point must be to the line between its neighbours.
    flat: f32,
    /// How near a fork must stay to its parent.
    hidden: f32,
    /// The generations that draw a curve or a wave, however flat they are.
    bent_generations: u32,
    jitter: f32,
    slack_per_depth: f32,
}

impl Leeway {
    #[inline]
    pub fn new(flat: f32, hidden: f32, bent_generations: u32, recipe: &Recipe) -> Self {
        // In steps of up to a quarter, so that a bolt whose length changes keeps its stored shape.
        let stepped = |size: f32| {
            let size: f32 = if size > 0.0 { size.min(1e6) } else { 0.0 };
            f32::from_bits((size.to_bits() + (1 << 20)) & !0 << 21)
        };
        // Long branches are most of a tree's picture, so they are kept as true as its trunk.
        let slack_per_depth: f32 = if recipe.branches.reach > 0.0 { 0.0 } else { SLACK_PER_DEPTH };
        let jitter: f32 = recipe.animation.jitter;
        Self {
            flat: stepped(flat),
            hidden: stepped(hidden),
            bent_generations,
            jitter,
            slack_per_depth,
        }
    }

    #[inline]
    pub fn allows_any(&self) -> bool {
        self.flat > 0.0
    }

    /// Sets `spare` for each point that can go. A fork whose root can go, goes whole.
    pub fn find_spare(&self, points: &[Point], branches: &[Branch], spare: &mut Vec<bool>) {
        spare.clear();
        spare.resize(points.len(), true);
        // From the youngest, so that whatever a kept fork grows from is known to be needed.
        for branch in branches.iter().rev() {
            let (path, flags) = (&points[branch.range()], &mut spare[branch.range()]);
            let is_fork = branch.depth > 0;
            if is_fork && !flags.contains(&false) && self.hides(points, branch) {
                continue;
            }
            self.keep_corners(path, flags, branch.depth);
            spare[usize::from(branch.parent)] = false;
        }
    }

    fn hides(&self, points: &[Point], fork: &Branch) -> bool {
        let (root, tip) = (points[fork.range().start], points[fork.range().end - 1]);
        let reach: Vec2 = tip.position() - root.position();
        let longest: f32 = LONGEST_HIDDEN_FORK * self.hidden;
        if reach.length_squared() > longest * longest {
            return false;
        }
        // A fork has as many segments as the half of its parent's segment that it runs beside.
        let ahead: &[Point] = &points[fork.parent.into()..][..=fork.segments.into()];
        let beside: &Point = ahead
            .iter()
            .find(|point| point.marks & marks::LAST != 0)
            .unwrap_or(&ahead[ahead.len() - 1]);
        let seen: Vec2 = root.position() + reach * SEEN_SHARE;
        let gap = seen.distance(nearest_on_segment(root.position(), beside.position(), seen));
        gap + self.jitter * tip.sway().length() < self.hidden
    }

    /// A midpoint can go only once both of its halves are single segments.
    fn keep_corners(&self, path: &[Point], spare: &mut [bool], depth: u8) {
        let last = path.len() - 1;
        (spare[0], spare[last]) = (false, false);
        let flat: f32 = self.flat * (1.0 + self.slack_per_depth * f32::from(depth));
        let longest: f32 = LONGEST_SEGMENT * self.flat;
        for half in (0..last.ilog2()).map(|level| 1 << level) {
            let generation: u32 = (path[half].marks & marks::GENERATION) >> marks::GENERATION_SHIFT;
            let room = flat - self.jitter * path[half].sway().length();
            let may_go = generation > self.bent_generations && room > 0.0;
            for middle in (half..last).step_by(2 * half) {
                let (left, right) =
                    (path[middle - half].position(), path[middle + half].position());
                spare[middle] &= may_go
                    & spare[middle - half / 2]
                    & spare[middle + half / 2]
                    & (path[middle].position().distance_squared(left.midpoint(right))
                        < room * room)
                    & (left.distance_squared(right) < longest * longest);
            }
        }
    }
}

/// Removes the spare points, and gives the number that are left. `moved` is scratch memory.
pub fn remove_spare(
    points: &mut [Point],
    branches: &mut Vec<Branch>,
    spare: &[bool],
    moved: &mut Vec<u16>,
) -> usize {
    let mut kept: usize = 0;
    moved.clear();
    moved.extend(spare.iter().enumerate().map(|(index, &is_spare)| {
        let place: usize = kept;
        points[place] = points[index];
        kept += usize::from(!is_spare);
        place as u16
    }));
    branches.retain_mut(|branch| {
        let (root, tip) = (branch.range().start, branch.range().end - 1);
        (branch.start, branch.segments) = (moved[root], moved[tip] - moved[root]);
        branch.parent = moved[usize::from(branch.parent)];
        !spare[root]
    });
    kept
}

/// Marks the spare points of a bolt that is about to be steered round obstacles, which needs them.
pub fn mark_spare(paths: &mut BoltPaths, spare: &[bool]) {
    for (point, &is_spare) in paths.marks.iter_mut().zip(spare) {
        *point |= if is_spare { marks::SPARE } else { 0 };
    }
}

/// Keeps the trunk's spare points where steering has moved them further than `flat` from the line.
pub fn keep_strays(paths: &mut BoltPaths, spare: &[bool], flat: f32) {
    let mut from: usize = 0;
    for to in (1..paths.trunk_points.min(spare.len())).filter(|&point| !spare[point]) {
        let strays = |point: Vec2| -> bool {
            nearest_on_segment(paths.point(from), paths.point(to), point).distance_squared(point)
                > flat * flat
        };
        if (from + 1..to).map(|point| paths.point(point)).any(strays) {
            paths.marks[from + 1..to].iter_mut().for_each(|point| *point &= !marks::SPARE);
        }
        from = to;
    }
}
