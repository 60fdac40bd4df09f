//! Caches each bolt's generated shape for as long as the bolt lives.

use alloc::vec::Vec;

use bytemuck::{Pod, Zeroable, cast};
use glam::Vec2;
use smallvec::SmallVec;
use wide::f32x4;

use super::{
    attributes,
    generate::generate,
    growth::pool::TreePool,
    point::{Branch, Point},
    recipe::{Recipe, ShapePlan},
    simd::{LANES, prefetch},
    simplify::{Simplifier, remove_redundant},
};
use crate::random::seeded_rng;

const MAX_PREFETCHED: usize = 8;
const MAX_PREFETCHED_BLOCKS: usize = 64;

/// A cache of the random shapes of one lightning's current bolts. Keep one for each lightning, and pass it to
/// [`Tracer::trace`](crate::Tracer::trace) in every frame.
///
/// The cache only saves time. An empty one gives exactly the same bolts.
#[derive(Clone, Debug, Default)]
pub struct BoltShapes(SmallVec<[BoltShape; 2]>);

impl BoltShapes {
    /// Hints to the CPU that it should load these shapes into its cache. This is an optional optimisation for
    /// tracing many lightnings in a row: call it on the next lightning's shapes before you trace the current
    /// one.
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
        let count = bolts as usize * legs;
        if self.0.len() != count {
            self.0.reserve_exact(count.saturating_sub(self.0.len()));
            self.0.resize_with(count, BoltShape::default);
        }
        &mut self.0[(number % bolts) as usize * legs + leg]
    }
}

/// Everything that a shape depends on.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShapeKey {
    pub seed: u64,
    pub number: u64,
    pub fingerprint: u64,
    pub plan: ShapePlan,
    pub simplifier: Simplifier,
    /// Deflection around obstacles depends on every point, so redundant ones are listed, not
    /// removed.
    pub is_deflected: bool,
}

/// One leg of one bolt, in local space.
#[derive(Clone, Debug, Default)]
pub struct BoltShape {
    key: Option<ShapeKey>,
    /// The points of all branches end to end, so that short forks waste no SIMD lanes.
    /// There is an even number of blocks.
    pub blocks: Vec<PointBlock>,
    pub point_count: usize,
    pub trunk_point_count: usize,
    /// The trunk, then the forks from the oldest generation to the youngest.
    pub branches: Vec<Branch>,
    /// For each point of a deflected shape, whether it can be left out. Empty if none can.
    pub redundant: Vec<bool>,
}

/// Four points as a structure of arrays, which fills one cache line.
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
#[repr(C, align(64))]
pub struct PointBlock {
    pub along: f32x4,
    pub across: f32x4,
    pub jitter_axis: wide::u32x4,
    pub attributes: wide::u32x4,
}

/// Temporary memory for generating a shape.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    points: Vec<Point>,
    redundant: Vec<bool>,
    new_indices: Vec<u16>,
    trees: TreePool,
}

impl BoltShape {
    /// Generates the shape, unless it is already the one that `key` asks for.
    #[inline]
    pub fn refresh(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Scratch) {
        if self.key != Some(key) {
            self.regenerate(key, recipe, scratch);
        }
    }

    #[inline(never)]
    fn regenerate(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Scratch) {
        let Scratch { points, redundant, new_indices, trees } = scratch;
        let capacity = usize::from(key.plan.budget.points).next_multiple_of(2 * LANES);
        if points.len() < capacity {
            points.resize(capacity, Point::default());
            redundant.reserve(capacity);
            new_indices.reserve(capacity);
        }
        clear_with_capacity(&mut self.blocks, capacity / LANES);
        clear_with_capacity(&mut self.branches, key.plan.budget.branches.into());
        self.redundant.clear();

        let branches = &mut self.branches;
        self.point_count = match key.plan.goal {
            None => generate(recipe, key.plan, seeded_rng(key.seed, key.number), points, branches),
            Some(goal) => trees.generate(recipe, goal, [key.seed, key.number], points, branches),
        };
        if key.simplifier.is_enabled() && key.is_deflected {
            self.redundant.reserve_exact(capacity);
            key.simplifier.find_redundant(
                &points[..self.point_count],
                &self.branches,
                &mut self.redundant,
            );
        } else if key.simplifier.is_enabled() {
            key.simplifier.find_redundant(&points[..self.point_count], &self.branches, redundant);
            self.point_count = remove_redundant(points, &mut self.branches, redundant, new_indices);
        }

        self.key = Some(key);
        self.trunk_point_count = usize::from(self.branches[0].segments) + 1;
        let padded = self.point_count.next_multiple_of(2 * LANES);
        let padding = Point::new(Vec2::ZERO, Vec2::ZERO, attributes::LAST | attributes::GENERATION);
        points[self.point_count..padded].fill(padding);
        let (chunks, _) = points[..padded].as_chunks::<LANES>();
        let transposed =
            |chunk: &[Point; LANES]| -> PointBlock { cast(f32x4::transpose(cast(*chunk))) };
        self.blocks.extend(chunks.iter().map(transposed));
    }
}

/// Empties `items` and reserves `capacity`, freeing memory if it had far more.
fn clear_with_capacity<T>(items: &mut Vec<T>, capacity: usize) {
    items.clear();
    items.shrink_to(capacity * 8);
    items.reserve_exact(capacity);
}
