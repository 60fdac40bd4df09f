//! Generate: a bolt's shape in its own frame, where the trunk runs from (0, 0) to (1, 0).

use alloc::vec::Vec;
use core::ops::Range;

use bytemuck::{Pod, Zeroable, cast};
use glam::Vec2;
use rand::Rng;
use smallvec::SmallVec;
use wide::f32x4;

use super::{
    LANES, marks, prefetch,
    recipe::{GAUSSIAN_CUTOFF, Plan, Recipe},
    settings::Distribution,
};
use crate::{
    noise::{Generator, gaussian, generator, scramble, signed_unit},
    subdivision::{Midpoint, split},
};

const MAX_PREFETCHED: usize = 8;
const MAX_PREFETCHED_BLOCKS: usize = 64;

/// The shapes of one lightning's living bolts, kept from frame to frame.
///
/// It is only a cache: an empty one gives the same bolts.
#[derive(Clone, Debug, Default)]
pub struct BoltShapes(SmallVec<[BoltShape; 2]>);

impl BoltShapes {
    /// Asks the processor to fetch the shapes. Call it for the next lightning before tracing this one.
    #[inline]
    pub fn prefetch(&self) {
        for shape in self.0.iter().take(MAX_PREFETCHED) {
            shape.blocks.iter().take(MAX_PREFETCHED_BLOCKS).for_each(|block| prefetch(block));
        }
    }

    /// The slot for one leg of a bolt. Bolts that are alive together never share one.
    #[inline]
    pub(crate) fn slot(
        &mut self,
        bolts: u64,
        number: u64,
        legs: usize,
        leg: usize,
    ) -> &mut BoltShape {
        let count: usize = bolts as usize * legs;
        if self.0.len() != count {
            self.0.reserve_exact(count.saturating_sub(self.0.len()));
            self.0.resize_with(count, BoltShape::default);
        }
        &mut self.0[(number % bolts) as usize * legs + leg]
    }
}

/// All that a shape depends on.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ShapeKey {
    pub seed: u64,
    pub number: u64,
    pub fingerprint: u64,
    pub plan: Plan,
}

#[derive(Clone, Debug, Default)]
pub struct BoltShape {
    key: Option<ShapeKey>,
    /// The points of all branches end to end, so that short forks waste no SIMD lanes.
    pub blocks: Vec<Block>,
    pub points: usize,
    pub trunk_points: usize,
    /// The trunk, then the forks from the oldest generation to the youngest.
    pub branches: Vec<Branch>,
}

/// Four points, one array for each field: a cache line.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct Block {
    pub along: f32x4,
    pub across: f32x4,
    pub sway: wide::u32x4,
    pub marks: wide::u32x4,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub start: u16,
    pub segments: u16,
    /// The point of the parent that the branch grows from.
    pub parent: u16,
    pub depth: u8,
}

impl Branch {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start.into()..usize::from(self.start) + usize::from(self.segments) + 1
    }
}

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    along: f32,
    across: f32,
    /// The normal that the point was moved along, times its generation's amplitude.
    sway: u32,
    marks: u32,
}

impl Point {
    #[inline]
    fn new(position: Vec2, sway: Vec2, marks: u32) -> Self {
        Self {
            along: position.x,
            across: position.y,
            // The top half of an `f32` is a float of its own, good to 0.8%: plenty for a tremble.
            sway: (sway.x.to_bits() >> 16) | (sway.y.to_bits() & 0xffff_0000),
            marks,
        }
    }

    #[inline]
    fn position(self) -> Vec2 {
        Vec2::new(self.along, self.across)
    }
}

impl BoltShape {
    /// Generates the shape, unless it is already the one that `key` asks for.
    #[inline]
    pub fn refresh(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Vec<Point>) {
        if self.key != Some(key) {
            self.generate(key, recipe, scratch);
        }
    }

    #[inline(never)]
    fn generate(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Vec<Point>) {
        let plan: Plan = key.plan;
        let capacity: usize = usize::from(plan.budget.points).next_multiple_of(LANES);
        if scratch.len() < capacity {
            scratch.resize(capacity, Point::default());
        }
        clear_with_capacity(&mut self.blocks, capacity / LANES);
        clear_with_capacity(&mut self.branches, plan.budget.branches.into());

        let mut growth: Growth = Growth::trunk(key, recipe, scratch, &mut self.branches);
        let schedule = recipe.schedule(plan.amplitude, 0.0, plan.visible_generations);
        for (generation, amplitude) in (1..).zip(schedule) {
            growth.subdivide(generation, amplitude, scratch, &mut self.branches);
        }

        self.key = Some(key);
        self.points = growth.points;
        self.trunk_points = usize::from(self.branches[0].segments) + 1;
        let padded: usize = self.points.next_multiple_of(LANES);
        scratch[self.points..padded].fill(Point::new(
            Vec2::ZERO,
            Vec2::ZERO,
            marks::LAST | marks::GENERATION,
        ));
        let (quads, _) = scratch[..padded].as_chunks::<LANES>();
        let transposed = |quad: &[Point; LANES]| -> Block { cast(f32x4::transpose(cast(*quad))) };
        self.blocks.extend(quads.iter().map(transposed));
    }
}

/// Empties `items` and leaves room for `capacity`, giving memory back if it had far more.
fn clear_with_capacity<T>(items: &mut Vec<T>, capacity: usize) {
    items.clear();
    items.shrink_to(capacity * 8);
    items.reserve_exact(capacity);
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
        key: ShapeKey,
        recipe: &'a Recipe,
        points: &mut [Point],
        branches: &mut Vec<Branch>,
    ) -> Self {
        let segments: u16 = 1 << key.plan.visible_generations;
        let end_marks: u32 = marks::WIDTH | marks::CAP;
        points[0] = Point::new(Vec2::ZERO, Vec2::ZERO, end_marks);
        points[usize::from(segments)] =
            Point::new(Vec2::X, Vec2::ZERO, end_marks | marks::PROGRESS | marks::LAST);
        branches.push(Branch { start: 0, segments, parent: 0, depth: 0 });
        Self {
            recipe,
            plan: key.plan,
            random: generator(key.seed, key.number),
            points: usize::from(segments) + 1,
            full_points: (1 << key.plan.generations) + 1,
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
        let root: Point =
            Point { marks: (parent.marks & marks::PROGRESS) | width | lineage, ..parent };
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
