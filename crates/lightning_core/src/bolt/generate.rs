//! Generates a bolt's shape in local space, where the trunk runs from (0, 0) to (1, 0).
//!
//! With a `World` offset or a `Threshold`, the shape depends on the length, and is generated again from the same random
//! numbers when that changes. A bolt grows no more forks once it has about 1.75 times the points of an average one, and
//! the finest are left out first, so its memory is allocated once.
//!
//! A long branch (`branches.reach`) is born as if it came from the earlier generation whose segments are as long, and is
//! subdivided until it has caught up. So it is as crooked as the trunk, and forks again.

use alloc::vec::Vec;

use glam::Vec2;
use rand::Rng;

use super::{
    attributes,
    point::{Branch, Point},
    recipe::{GAUSSIAN_CUTOFF, Recipe, ShapePlan},
    settings::Distribution,
};
use crate::{
    limits::MAX_GENERATIONS,
    random::{PortableRng, gaussian, signed_unit, splitmix64},
    subdivision::{Midpoint, subdivide_level},
};

/// A long branch's length is random, from this fraction of its `reach` to all of it.
const MIN_REACH_FRACTION: f32 = 0.3;
/// How strongly a long branch turns from its parent's direction towards the trunk's.
const TARGET_BIAS: f32 = 0.7;

/// Fills `points`, which has room for the plan's budget, and returns the number written.
#[inline]
pub fn generate(
    recipe: &Recipe,
    plan: ShapePlan,
    rng: PortableRng,
    points: &mut [Point],
    branches: &mut Vec<Branch>,
) -> usize {
    let mut builder = ShapeBuilder::trunk(plan, rng, recipe, points, branches);
    for generation in 1..=plan.visible_generations {
        // A long branch starts some generations behind, and catches up within this loop.
        let mut index = 0;
        while let Some(branch) = branches.get(index) {
            if u32::from(branch.generation) < generation {
                builder.subdivide(index, points, branches);
            } else {
                index += 1;
            }
        }
    }
    builder.point_count
}

/// A fork before its random rotation. Its tip is `heading * length` from its root.
#[derive(Clone, Copy)]
struct ForkSpec {
    heading: Vec2,
    length: f32,
    /// The generation after which it is subdivided.
    generation: u32,
}

/// A shape while it is being subdivided.
struct ShapeBuilder<'a> {
    recipe: &'a Recipe,
    plan: ShapePlan,
    rng: PortableRng,
    /// For each generation, from the first.
    amplitudes: [f32; MAX_GENERATIONS as usize],
    point_count: usize,
    /// The point count if every generation were visible. The budget counts these, so that leaving
    /// out fine generations changes nothing in the coarse ones.
    full_point_count: usize,
}

impl<'a> ShapeBuilder<'a> {
    fn trunk(
        plan: ShapePlan,
        rng: PortableRng,
        recipe: &'a Recipe,
        points: &mut [Point],
        branches: &mut Vec<Branch>,
    ) -> Self {
        let segments = 1 << plan.visible_generations;
        let end_attributes = attributes::WIDTH | attributes::CAP;
        points[0] = Point::new(Vec2::ZERO, Vec2::ZERO, end_attributes);
        points[usize::from(segments)] = Point::new(
            Vec2::X,
            Vec2::ZERO,
            end_attributes | attributes::PROGRESS | attributes::LAST,
        );
        branches.push(Branch { start: 0, segments, parent: 0, depth: 0, generation: 0 });
        let mut amplitudes = [0.0; MAX_GENERATIONS as usize];
        let sequence = recipe.amplitudes(plan.amplitude, 0.0, plan.visible_generations);
        amplitudes.iter_mut().zip(sequence).for_each(|(slot, amplitude)| *slot = amplitude);
        Self {
            recipe,
            plan,
            rng,
            amplitudes,
            point_count: usize::from(segments) + 1,
            full_point_count: (1 << plan.generations) + 1,
        }
    }

    /// Splits every segment of one branch, and starts a fork at some of the new midpoints.
    #[inline]
    fn subdivide(&mut self, index: usize, points: &mut [Point], branches: &mut Vec<Branch>) {
        branches[index].generation += 1;
        let branch = branches[index];
        let generation = u32::from(branch.generation);
        let amplitude = self.amplitudes[generation as usize - 1];
        let span = 2 << (self.plan.visible_generations - generation);
        let generation_bits = generation << attributes::GENERATION_SHIFT;
        let may_fork = u32::from(branch.depth) < self.recipe.branches.max_depth;
        let chance = if may_fork { self.recipe.fork_chances[generation as usize - 1] } else { 0.0 };
        let fork_threshold = (chance * 65_536.0) as u32;
        let existing_points = self.point_count;
        let (existing, free) = points.split_at_mut(existing_points);
        let path = &mut existing[branch.range()];
        let ends = [path[0].position(), path[path.len() - 1].position()];

        subdivide_level(path, span, |Midpoint { index: middle, left, right, .. }| {
            let bits = self.rng.next_u64();
            let jitter_axis = normal(right.position() - left.position()) * amplitude;
            let center = (left.position() + right.position()) * 0.5;
            let position = center + jitter_axis * self.displacement(bits);
            let midpoint = Point::new(
                position,
                jitter_axis,
                attributes::midpoint(left.attributes, right.attributes) | generation_bits,
            );
            if u32::from(bits as u16) >= fork_threshold {
                return midpoint;
            }

            let short = ForkSpec {
                heading: position - left.position(),
                length: self.recipe.branches.length,
                generation,
            };
            let spec = self.long_branch(short, position, ends, branch.depth, bits);
            let full_fork_points = (1 << (self.plan.generations - spec.generation)) + 1;
            if self.fits_budget(full_fork_points, branches.len()) {
                let segments = 1 << (self.plan.visible_generations - spec.generation);
                let (root, tip) = self.fork(midpoint, spec, signed_unit(bits as u32 & 0xffff_0000));
                free[self.point_count - existing_points] = root;
                free[self.point_count - existing_points + segments] = tip;
                branches.push(Branch {
                    start: self.point_count as u16,
                    segments: segments as u16,
                    parent: branch.start + middle as u16,
                    depth: branch.depth + 1,
                    generation: spec.generation as u8,
                });
                self.point_count += segments + 1;
                self.full_point_count += full_fork_points;
            }
            midpoint
        });
    }

    /// A long branch from `root`, on a parent that runs between `ends`. Returns `short` if that is
    /// longer.
    #[inline]
    fn long_branch(
        &self,
        short: ForkSpec,
        root: Vec2,
        ends: [Vec2; 2],
        depth: u8,
        bits: u64,
    ) -> ForkSpec {
        let reach = self.recipe.branches.reach;
        if reach == 0.0 {
            return short;
        }
        let max_length = (0..depth).fold(1.0, |length, _| length * reach);
        let random_fraction = signed_unit((splitmix64(!bits) >> 32) as u32).abs();
        let length = libm::sqrtf(root.distance_squared(ends[1])).min(max_length)
            * reach
            * (MIN_REACH_FRACTION + (1.0 - MIN_REACH_FRACTION) * random_fraction);
        if length * length <= short.heading.length_squared() * short.length * short.length {
            return short;
        }
        let unit = |direction: Vec2| -normal(direction).perp();
        let heading = unit(unit(ends[1] - ends[0]) + TARGET_BIAS * Vec2::X);
        // The generation whose segments on the trunk are about as long.
        let generation = ((1.4 / length) as u32).max(2).ilog2().min(short.generation);
        ForkSpec { heading, length, generation }
    }

    #[inline]
    fn displacement(&self, bits: u64) -> f32 {
        match self.recipe.shape.distribution {
            Distribution::Uniform => signed_unit((bits >> 32) as u32),
            Distribution::Gaussian => {
                gaussian(splitmix64(bits)).clamp(-GAUSSIAN_CUTOFF, GAUSSIAN_CUTOFF)
            }
        }
    }

    #[inline]
    fn fits_budget(&self, points: usize, branches: usize) -> bool {
        self.full_point_count + points <= self.plan.budget.points.into()
            && branches < self.plan.budget.branches.into()
    }

    /// The root and tip of a fork from `parent`. `turn`, in -1..=1, picks its side and angle.
    #[inline]
    fn fork(&self, parent: Point, spec: ForkSpec, turn: f32) -> (Point, Point) {
        let Recipe { branches, animation, fork_tangents: [min, max], .. } = self.recipe;
        let amplitude = self.amplitudes[spec.generation as usize - 1];
        // A rotation from the tangent of its half angle needs no sine, so it is exact everywhere.
        let tangent = turn * (max - min) + min.copysign(turn);
        let rotation = Vec2::new(1.0 - tangent * tangent, 2.0 * tangent);
        let offset = rotation.rotate(spec.heading) * (spec.length / (1.0 + tangent * tangent));

        let depth_and_generation = ((parent.attributes & attributes::DEPTH)
            + (1 << attributes::DEPTH_SHIFT))
            | spec.generation << attributes::GENERATION_SHIFT;
        let width = ((parent.attributes & attributes::WIDTH) as f32 * branches.width) as u32
            & attributes::WIDTH;
        let tip_progress = attributes::progress(parent.attributes) + offset.length();
        // The root is a copy of its parent's point, so that both get the same jitter and stay
        // joined.
        let root = parent.with_attributes(
            (parent.attributes & attributes::PROGRESS) | width | depth_and_generation,
        );
        let tip = Point::new(
            parent.position() + offset,
            normal(offset) * (amplitude * animation.tip_jitter),
            attributes::with_progress(depth_and_generation | attributes::LAST, tip_progress),
        );
        (root, tip)
    }
}

/// The unit normal to the left of `direction`, or zero if it has no length.
#[inline]
fn normal(direction: Vec2) -> Vec2 {
    direction.perp() * (1.0 / libm::sqrtf(direction.length_squared() + 1e-30))
}
