//! A bolt's shape, kept from its birth to its death.

use alloc::vec::Vec;

use bytemuck::{Pod, Zeroable, cast};
use glam::Vec2;
use smallvec::SmallVec;
use wide::f32x4;

use super::{
    LANES,
    generate::generate,
    marks,
    point::{Branch, Point},
    prefetch,
    recipe::{Plan, Recipe},
    simplify::{Leeway, remove_spare},
};
use crate::noise::generator;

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
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct ShapeKey {
    pub seed: u64,
    pub number: u64,
    pub fingerprint: u64,
    pub plan: Plan,
    pub leeway: Leeway,
    /// Steering round obstacles depends on every point, so spare ones are only listed.
    pub is_steered: bool,
}

#[derive(Clone, Debug, Default)]
pub struct BoltShape {
    key: Option<ShapeKey>,
    /// The points of all branches end to end, so that short forks waste no SIMD lanes.
    /// There is an even number of blocks.
    pub blocks: Vec<Block>,
    pub points: usize,
    pub trunk_points: usize,
    /// The trunk, then the forks from the oldest generation to the youngest.
    pub branches: Vec<Branch>,
    /// For each point of a steered shape, whether it can be left out. Empty if none can.
    pub spare: Vec<bool>,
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

/// Memory that generating needs only while it runs.
#[derive(Clone, Debug, Default)]
pub struct Scratch {
    points: Vec<Point>,
    spare: Vec<bool>,
    moved: Vec<u16>,
}

impl BoltShape {
    /// Generates the shape, unless it is already the one that `key` asks for.
    #[inline]
    pub fn refresh(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Scratch) {
        if self.key != Some(key) {
            self.renew(key, recipe, scratch);
        }
    }

    #[inline(never)]
    fn renew(&mut self, key: ShapeKey, recipe: &Recipe, scratch: &mut Scratch) {
        let Scratch { points, spare, moved } = scratch;
        let capacity = usize::from(key.plan.budget.points).next_multiple_of(2 * LANES);
        if points.len() < capacity {
            points.resize(capacity, Point::default());
            spare.reserve(capacity);
            moved.reserve(capacity);
        }
        clear_with_capacity(&mut self.blocks, capacity / LANES);
        clear_with_capacity(&mut self.branches, key.plan.budget.branches.into());
        self.spare.clear();

        let random = generator(key.seed, key.number);
        self.points = generate(recipe, key.plan, random, points, &mut self.branches);
        if key.leeway.allows_any() && key.is_steered {
            self.spare.reserve_exact(capacity);
            key.leeway.find_spare(&points[..self.points], &self.branches, &mut self.spare);
        } else if key.leeway.allows_any() {
            key.leeway.find_spare(&points[..self.points], &self.branches, spare);
            self.points = remove_spare(points, &mut self.branches, spare, moved);
        }

        self.key = Some(key);
        self.trunk_points = usize::from(self.branches[0].segments) + 1;
        let padded: usize = self.points.next_multiple_of(2 * LANES);
        let padding = Point::new(Vec2::ZERO, Vec2::ZERO, marks::LAST | marks::GENERATION);
        points[self.points..padded].fill(padding);
        let (quads, _) = points[..padded].as_chunks::<LANES>();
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
