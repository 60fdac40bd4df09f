//! Makes each grown bolt from one of a few trees, because growing one takes as long as subdividing fifty.
//!
//! The seed and the bolt's number choose the tree, and how it is mirrored, bent and pruned. A tree depends only on
//! the settings and its place in the pool, so the pool is a cache like any other.
//!
//! The time to grow a tree rises with the square of its points. Each `Tracer` has a pool of up to 8 MB. That holds about
//! fourteen different settings of 1,000 points, and each angle of a figure counts as one.

use alloc::{collections::VecDeque, vec::Vec};

use glam::Vec2;
use rand::Rng;

use super::{
    field::Lanes,
    grow::{Goal, MAX_SPREAD, grow},
    settings::Growth,
    tree::{Tree, TreePoint},
};
use crate::{
    bolt::{
        attributes,
        point::{Branch, Point},
        recipe::Recipe,
    },
    limits::{MAX_FORK_DEPTH, MAX_GENERATIONS},
    random::{PortableRng, derive_seed, seeded_rng, signed_unit},
};

/// The number of trees for each setting. It is a power of two, so that any odd stride visits them all.
const TREES: u64 = 32;
/// The oldest trees are dropped once the pool has this many points, which take 16 bytes each.
const MAX_POOL_POINTS: usize = 500_000;
/// A bolt is bent along a line of this many spans.
const BEND_SPANS: usize = 8;
/// How far its middle is bent at most, as a fraction of its length, and what each halving leaves of that.
const MAX_BEND: f32 = 0.13;
const BEND_FALLOFF: f32 = 0.55;
const MAX_STRETCH: f32 = 0.12;
/// The chance that a branch is left out, unless it has the full width.
const PRUNING: f32 = 0.1;
/// A branch that feeds this fraction of all points has the full `Branches::width`.
const FULL_LOAD: f32 = 0.12;
/// How far a point jitters at most, in steps.
const JITTER_STEPS: f32 = 2.0;

/// How far from its leg's straight line a grown point can be, as a fraction of the length. That is its spread, the
/// shear and the bend.
pub const MAX_EXTENT: f32 =
    2.0 * MAX_SPREAD * (1.0 + MAX_STRETCH) + MAX_BEND / (1.0 - BEND_FALLOFF);
/// The most that full jitter adds to that, for a tree of the fewest steps.
pub const MAX_JITTER: f32 = JITTER_STEPS / 2.0;

type TreeKey = (Growth, Goal, u64);

/// The trees that have been grown lately.
#[derive(Clone, Debug, Default)]
pub struct TreePool {
    trees: VecDeque<(TreeKey, Tree)>,
    /// For each limb of the current tree, the index of its first point in the shape, unless it was left out.
    starts: Vec<Option<usize>>,
}

impl TreePool {
    /// Returns the index of a tree, which is grown if it is not there.
    fn find(&mut self, key @ (growth, goal, number): TreeKey) -> usize {
        if let Some(index) = self.trees.iter().position(|(known, _)| *known == key) {
            return index;
        }
        let mut points: usize = self.trees.iter().map(|(_, tree)| tree.points.len()).sum();
        while points > MAX_POOL_POINTS
            && let Some((_, oldest)) = self.trees.pop_front()
        {
            points -= oldest.points.len();
        }
        let steps = grow(growth, goal, seeded_rng(0, number), Lanes::Widest);
        self.trees.push_back((key, Tree::new(&steps, growth, goal)));
        self.trees.len() - 1
    }

    /// Fills `points`, which has room for the plan's budget, and returns the number written.
    #[inline(never)]
    pub fn generate(
        &mut self,
        recipe: &Recipe,
        goal: Goal,
        [seed, number]: [u64; 2],
        points: &mut [Point],
        branches: &mut Vec<Branch>,
    ) -> usize {
        let growth = recipe.shape.growth.unwrap_or_default();
        // One lightning shows every tree before it shows any again.
        let order = derive_seed(seed, u64::MAX);
        let index = self.find((
            growth,
            goal,
            order.wrapping_add(number.wrapping_mul(order >> 32 | 1)) % TREES,
        ));
        let (tree, mut rng) = (&self.trees[index].1, seeded_rng(seed, number));
        let warp = Warp::new(growth, goal, &mut rng);
        let finest = ((1.4 / tree.step) as u32).max(2).ilog2().min(MAX_GENERATIONS);
        let max_depth = recipe.branches.max_depth.min(MAX_FORK_DEPTH);

        self.starts.clear();
        let mut count = 0;
        for limb in &tree.limbs {
            let is_pruned = signed_unit(rng.next_u32()).abs() < PRUNING
                && limb.depth > 0
                && tree.points[limb.points.start].load < FULL_LOAD;
            let parent = self
                .starts
                .get(limb.parent.0)
                .map_or(Some(0), |start| Some((*start)? + limb.parent.1));
            let parent = parent.filter(|_| !is_pruned && limb.depth <= max_depth);
            self.starts.push(parent.and(Some(count)));
            let Some(parent) = parent else { continue };

            let source = &tree.points[limb.points.clone()];
            let (last, is_trunk) = (source.len() - 1, count == 0 && goal == Goal::Target);
            // A path is as coarse as the subdivided one of its length, so that it has a halo if that would.
            let coarsest = if limb.depth == 0 { 0 } else { finest.saturating_sub(last.ilog2()) };
            for (index, TreePoint { position, progress, load }) in
                source.iter().copied().enumerate()
            {
                let is_end = index == 0 || index == last;
                let generation =
                    if is_end { coarsest } else { finest.saturating_sub(index.trailing_zeros()) };
                let full = libm::sqrtf((load / FULL_LOAD).min(1.0));
                let width = if is_trunk {
                    1.0
                } else if limb.depth == 0 {
                    full
                } else {
                    full * recipe.branches.width
                };
                let flags = if index == last { attributes::LAST } else { 0 }
                    | if is_end && (is_trunk || limb.depth == 0 && index == 0) {
                        attributes::CAP
                    } else {
                        0
                    }
                    | limb.depth << attributes::DEPTH_SHIFT
                    | generation.max(coarsest) << attributes::GENERATION_SHIFT
                    | u32::from((width * 255.0 + 0.5) as u8) << attributes::WIDTH_SHIFT;
                let point_attributes = attributes::with_progress(flags, progress);
                points[count + index] = match index {
                    0 if count == 0 => Point::new(Vec2::ZERO, Vec2::ZERO, point_attributes),
                    // A root takes its parent's jitter, or the two would tear apart.
                    0 => points[parent].with_attributes(point_attributes),
                    _ if is_trunk && index == last => {
                        Point::new(Vec2::X, Vec2::ZERO, point_attributes)
                    }
                    _ => {
                        let jitter = JITTER_STEPS
                            * if index == last { recipe.animation.tip_jitter } else { 1.0 };
                        let place = warp.apply(position);
                        let step = place - points[count + index - 1].position();
                        Point::new(place, step.perp() * jitter, point_attributes)
                    }
                };
            }
            branches.push(Branch {
                start: count as u16,
                segments: last as u16,
                parent: parent as u16,
                depth: limb.depth.max(u32::from(count > 0)) as u8,
                generation: finest as u8,
            });
            count += source.len();
        }
        count
    }
}

/// A random, continuous change of the plane. Branches that were apart stay apart.
struct Warp {
    goal: Goal,
    /// The sideways shift of a bolt, or the twist of a whole figure, at even distances from the source.
    bends: [f32; BEND_SPANS + 1],
    /// Moves the middle towards one end.
    slide: f32,
    /// A factor on y, which is negative for a mirror image.
    stretch: f32,
    rotation: Vec2,
}

impl Warp {
    fn new(growth: Growth, goal: Goal, rng: &mut PortableRng) -> Self {
        let mut random = || signed_unit(rng.next_u32());
        let mut bends = [0.0; _];
        let (mut span, mut amplitude) = (BEND_SPANS, MAX_BEND * (1.0 - 0.9 * growth.directness));
        while span > 1 {
            for middle in (span / 2..BEND_SPANS).step_by(span) {
                bends[middle] = f32::midpoint(bends[middle - span / 2], bends[middle + span / 2])
                    + amplitude * random();
            }
            (span, amplitude) = (span / 2, amplitude * BEND_FALLOFF);
        }
        let (sin, cos) = libm::sincosf(core::f32::consts::PI * random());
        let stretch = if goal == Goal::Target { 1.0 + MAX_STRETCH * random() } else { 1.0 };
        Self {
            goal,
            bends,
            slide: 0.25 * random(),
            stretch: stretch.copysign(random()),
            rotation: Vec2::new(cos, sin),
        }
    }

    #[inline]
    fn apply(&self, point: Vec2) -> Vec2 {
        let bend_at = |distance: f32| {
            let position = distance.clamp(0.0, 1.0) * BEND_SPANS as f32;
            let index = (position as usize).min(BEND_SPANS - 1);
            self.bends[index]
                + (self.bends[index + 1] - self.bends[index]) * (position - index as f32)
        };
        let point = Vec2::new(point.x, point.y * self.stretch);
        let Goal::Figure(degrees) = self.goal else {
            return Vec2::new(
                point.x + self.slide * point.x * (1.0 - point.x),
                point.y + bend_at(point.x),
            );
        };
        let radius = libm::sqrtf(point.length_squared());
        let point = point * (1.0 + self.slide * (1.0 - radius));
        if degrees < 360 {
            return point;
        }
        let twist = bend_at(radius);
        Vec2::new(1.0 - twist * twist, 2.0 * twist).rotate(self.rotation.rotate(point))
            / (1.0 + twist * twist)
    }
}
