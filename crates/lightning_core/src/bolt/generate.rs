//! Generate: a bolt's shape in its own frame, where the trunk runs from (0, 0) to (1, 0).

use alloc::vec::Vec;

use glam::Vec2;
use rand::Rng;

use super::{
    marks,
    point::{Branch, Point},
    recipe::{GAUSSIAN_CUTOFF, Plan, Recipe},
    settings::Distribution,
};
use crate::{
    limits::MAX_GENERATIONS,
    noise::{Generator, gaussian, scramble, signed_unit},
    subdivision::{Midpoint, split},
};

/// A long branch goes from this share of its `reach` to all of it.
const SHORTEST_REACH: f32 = 0.3;
/// How strongly it leans from its parent's way towards the trunk's.
const LEAN: f32 = 0.7;

/// Fills `points`, which has room for the plan's budget, and gives the number that it wrote.
#[inline]
pub fn generate(
    recipe: &Recipe,
    plan: Plan,
    random: Generator,
    points: &mut [Point],
    branches: &mut Vec<Branch>,
) -> usize {
    let mut growth = Growth::trunk(plan, random, recipe, points, branches);
    for generation in 1..=plan.visible_generations {
        // A long branch is born some generations behind, and catches up within this loop.
        let mut index: usize = 0;
        while let Some(branch) = branches.get(index) {
            if u32::from(branch.generation) < generation {
                growth.subdivide(index, points, branches);
            } else {
                index += 1;
            }
        }
    }
    growth.points
}

/// A fork before it is turned. It goes `length` times as far as `heading` does.
#[derive(Clone, Copy)]
struct Sprout {
    heading: Vec2,
    length: f32,
    /// The generation after which it is subdivided.
    generation: u32,
}

/// A shape while it is being subdivided.
struct Growth<'a> {
    recipe: &'a Recipe,
    plan: Plan,
    random: Generator,
    /// For each generation, from the first.
    amplitudes: [f32; MAX_GENERATIONS as usize],
    points: usize,
    /// The points that there would be with every generation visible. The budget counts these, so
    /// that leaving out fine generations changes nothing in the coarse ones.
    full_points: usize,
}

impl<'a> Growth<'a> {
    fn trunk(
        plan: Plan,
        random: Generator,
        recipe: &'a Recipe,
        points: &mut [Point],
        branches: &mut Vec<Branch>,
    ) -> Self {
        let segments: u16 = 1 << plan.visible_generations;
        let end_marks: u32 = marks::WIDTH | marks::CAP;
        points[0] = Point::new(Vec2::ZERO, Vec2::ZERO, end_marks);
        points[usize::from(segments)] =
            Point::new(Vec2::X, Vec2::ZERO, end_marks | marks::PROGRESS | marks::LAST);
        branches.push(Branch { start: 0, segments, parent: 0, depth: 0, generation: 0 });
        let mut amplitudes = [0.0; MAX_GENERATIONS as usize];
        let schedule = recipe.schedule(plan.amplitude, 0.0, plan.visible_generations);
        amplitudes.iter_mut().zip(schedule).for_each(|(slot, amplitude)| *slot = amplitude);
        Self {
            recipe,
            plan,
            random,
            amplitudes,
            points: usize::from(segments) + 1,
            full_points: (1 << plan.generations) + 1,
        }
    }

    /// Splits every segment of one branch, and starts a fork at some of the new midpoints.
    #[inline]
    fn subdivide(&mut self, index: usize, points: &mut [Point], branches: &mut Vec<Branch>) {
        branches[index].generation += 1;
        let branch: Branch = branches[index];
        let generation: u32 = branch.generation.into();
        let amplitude: f32 = self.amplitudes[generation as usize - 1];
        let span: usize = 2 << (self.plan.visible_generations - generation);
        let born: u32 = generation << marks::GENERATION_SHIFT;
        let may_fork = u32::from(branch.depth) < self.recipe.branches.max_depth;
        let chance: f32 = if may_fork { self.recipe.chances[generation as usize - 1] } else { 0.0 };
        let fork_below = (chance * 65_536.0) as u32;
        let older_points: usize = self.points;
        let (older, free) = points.split_at_mut(older_points);
        let path: &mut [Point] = &mut older[branch.range()];
        let ends: [Vec2; 2] = [path[0].position(), path[path.len() - 1].position()];

        split(path, span, |Midpoint { index: middle, left, right, .. }| {
            let bits: u64 = self.random.next_u64();
            let sway: Vec2 = normal(right.position() - left.position()) * amplitude;
            let center: Vec2 = (left.position() + right.position()) * 0.5;
            let position: Vec2 = center + sway * self.displacement(bits);
            let midpoint =
                Point::new(position, sway, marks::halfway(left.marks, right.marks) | born);
            if u32::from(bits as u16) >= fork_below {
                return midpoint;
            }

            let short = Sprout {
                heading: position - left.position(),
                length: self.recipe.branches.length,
                generation,
            };
            let sprout: Sprout = self.lengthened(short, position, ends, branch.depth, bits);
            let full_fork: usize = (1 << (self.plan.generations - sprout.generation)) + 1;
            if self.has_room(full_fork, branches.len()) {
                let segments: usize = 1 << (self.plan.visible_generations - sprout.generation);
                let (root, tip) =
                    self.fork(midpoint, sprout, signed_unit(bits as u32 & 0xffff_0000));
                free[self.points - older_points] = root;
                free[self.points - older_points + segments] = tip;
                branches.push(Branch {
                    start: self.points as u16,
                    segments: segments as u16,
                    parent: branch.start + middle as u16,
                    depth: branch.depth + 1,
                    generation: sprout.generation as u8,
                });
                self.points += segments + 1;
                self.full_points += full_fork;
            }
            midpoint
        });
    }

    /// A long branch from `root`, on a parent between `ends`, unless `short` would be longer.
    #[inline]
    fn lengthened(
        &self,
        short: Sprout,
        root: Vec2,
        ends: [Vec2; 2],
        depth: u8,
        bits: u64,
    ) -> Sprout {
        let reach: f32 = self.recipe.branches.reach;
        if reach == 0.0 {
            return short;
        }
        let longest: f32 = (0..depth).fold(1.0, |length, _| length * reach);
        let luck: f32 = signed_unit((scramble(!bits) >> 32) as u32).abs();
        let length: f32 = libm::sqrtf(root.distance_squared(ends[1])).min(longest)
            * reach
            * (SHORTEST_REACH + (1.0 - SHORTEST_REACH) * luck);
        if length * length <= short.heading.length_squared() * short.length * short.length {
            return short;
        }
        let unit = |direction: Vec2| -normal(direction).perp();
        let heading: Vec2 = unit(unit(ends[1] - ends[0]) + LEAN * Vec2::X);
        // The generation whose segments on the trunk are about as long.
        let generation: u32 = ((1.4 / length) as u32).max(2).ilog2().min(short.generation);
        Sprout { heading, length, generation }
    }

    #[inline]
    fn displacement(&self, bits: u64) -> f32 {
        match self.recipe.shape.distribution {
            Distribution::Uniform => signed_unit((bits >> 32) as u32),
            Distribution::Gaussian => {
                gaussian(scramble(bits)).clamp(-GAUSSIAN_CUTOFF, GAUSSIAN_CUTOFF)
            }
        }
    }

    #[inline]
    fn has_room(&self, points: usize, branches: usize) -> bool {
        self.full_points + points <= self.plan.budget.points.into()
            && branches < self.plan.budget.branches.into()
    }

    /// The two ends of a fork from `parent`, turned by `turn` in -1..=1.
    #[inline]
    fn fork(&self, parent: Point, sprout: Sprout, turn: f32) -> (Point, Point) {
        let Recipe { branches, animation, fork_turns: [least, most], .. } = self.recipe;
        let amplitude: f32 = self.amplitudes[sprout.generation as usize - 1];
        // A rotation from the tangent of its half angle needs no sine, so it is exact everywhere.
        let tangent: f32 = turn * (most - least) + least.copysign(turn);
        let rotation = Vec2::new(1.0 - tangent * tangent, 2.0 * tangent);
        let reach: Vec2 =
            rotation.rotate(sprout.heading) * (sprout.length / (1.0 + tangent * tangent));

        let lineage: u32 = ((parent.marks & marks::DEPTH) + (1 << marks::DEPTH_SHIFT))
            | sprout.generation << marks::GENERATION_SHIFT;
        let width: u32 =
            ((parent.marks & marks::WIDTH) as f32 * branches.width) as u32 & marks::WIDTH;
        let tip_progress = marks::progress(parent.marks) + reach.length();
        // The root is a copy of its parent's point, so it jitters alike and the two never part.
        let root: Point = parent.with_marks((parent.marks & marks::PROGRESS) | width | lineage);
        let tip = Point::new(
            parent.position() + reach,
            normal(reach) * (amplitude * animation.tip_jitter),
            marks::with_progress(lineage | marks::LAST, tip_progress),
        );
        (root, tip)
    }
}

/// The unit normal to the left of `direction`, or zero if it has no length.
#[inline]
fn normal(direction: Vec2) -> Vec2 {
    direction.perp() * (1.0 / libm::sqrtf(direction.length_squared() + 1e-30))
}
