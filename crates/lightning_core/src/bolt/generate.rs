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
    noise::{Generator, gaussian, scramble, signed_unit},
    subdivision::{Midpoint, split},
};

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
    let schedule = recipe.schedule(plan.amplitude, 0.0, plan.visible_generations);
    for (generation, amplitude) in (1..).zip(schedule) {
        growth.subdivide(generation, amplitude, points, branches);
    }
    growth.points
}

/// A shape while it is being subdivided.
struct Growth<'a> {
    recipe: &'a Recipe,
    plan: Plan,
    random: Generator,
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
        branches.push(Branch { start: 0, segments, parent: 0, depth: 0 });
        Self {
            recipe,
            plan,
            random,
            points: usize::from(segments) + 1,
            full_points: (1 << plan.generations) + 1,
        }
    }

    /// Splits every segment of every branch, and starts a fork at some of the new midpoints.
    fn subdivide(
        &mut self,
        generation: u32,
        amplitude: f32,
        points: &mut [Point],
        branches: &mut Vec<Branch>,
    ) {
        let settings = &self.recipe.branches;
        let span: usize = 2 << (self.plan.visible_generations - generation);
        let full_fork: usize = (1 << (self.plan.generations - generation)) + 1;
        let born: u32 = generation << marks::GENERATION_SHIFT;
        let older_points: usize = self.points;
        let (older, free) = points.split_at_mut(older_points);

        for index in 0..branches.len() {
            let branch: Branch = branches[index];
            let start: usize = branch.start.into();
            let may_fork: bool = u32::from(branch.depth) < settings.max_depth;
            let fork_below: u32 = if may_fork { (settings.chance * 65_536.0) as u32 } else { 0 };
            let path: &mut [Point] = &mut older[branch.range()];

            split(path, span, |Midpoint { index: middle, left, right, .. }| {
                let bits: u64 = self.random.next_u64();
                let sway: Vec2 = normal(right.position() - left.position()) * amplitude;
                let center: Vec2 = (left.position() + right.position()) * 0.5;
                let position: Vec2 = center + sway * self.displacement(bits);
                let midpoint: Point =
                    Point::new(position, sway, marks::halfway(left.marks, right.marks) | born);

                if u32::from(bits as u16) < fork_below && self.has_room(full_fork, branches.len()) {
                    let turn: f32 = signed_unit(bits as u32 & 0xffff_0000);
                    let (root, tip) =
                        self.fork(midpoint, position - left.position(), turn, amplitude);
                    free[self.points - older_points] = root;
                    free[self.points - older_points + span / 2] = tip;
                    branches.push(Branch {
                        start: self.points as u16,
                        segments: (span / 2) as u16,
                        parent: (start + middle) as u16,
                        depth: branch.depth + 1,
                    });
                    self.points += span / 2 + 1;
                    self.full_points += full_fork;
                }
                midpoint
            });
        }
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

    /// The two ends of a fork that continues `heading` from `parent`, turned by `turn` in -1..=1.
    #[inline]
    fn fork(&self, parent: Point, heading: Vec2, turn: f32, amplitude: f32) -> (Point, Point) {
        let Recipe { branches, animation, fork_turn, .. } = self.recipe;
        // A rotation from the tangent of its half angle needs no sine, so it is exact everywhere.
        let tangent: f32 = turn * fork_turn;
        let rotation: Vec2 = Vec2::new(1.0 - tangent * tangent, 2.0 * tangent);
        let reach: Vec2 = rotation.rotate(heading) * (branches.length / (1.0 + tangent * tangent));

        let lineage: u32 =
            (parent.marks & (marks::DEPTH | marks::GENERATION)) + (1 << marks::DEPTH_SHIFT);
        let width: u32 =
            ((parent.marks & marks::WIDTH) as f32 * branches.width) as u32 & marks::WIDTH;
        let tip_progress: f32 = marks::progress(parent.marks) + reach.length();
        // The root is a copy of its parent's point, so it jitters alike and the two never part.
        let root: Point = parent.with_marks((parent.marks & marks::PROGRESS) | width | lineage);
        let tip: Point = Point::new(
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
