//! Divides a grown tree into a trunk and branches, in a bolt's local space.
//!
//! The tree is sheared so that it ends on the target. A point's progress is the order in which it grew.

use alloc::{vec, vec::Vec};
use core::ops::Range;

use glam::Vec2;

use super::{
    grow::{Goal, Step},
    settings::Growth,
};
use crate::random::{signed_unit, splitmix64};

/// How far each point is moved at random, in steps: on the trunk, and elsewhere. Growth alone gives curves that are
/// as smooth as hair.
const KINKS: [f32; 2] = [0.08, 0.27];

/// A tree whose trunk runs from (0, 0) to (1, 0), or a figure that has a radius of 1.
#[derive(Clone, Debug)]
pub struct Tree {
    /// The points of all limbs, end to end. A limb starts with a copy of the point that it grows from.
    pub points: Vec<TreePoint>,
    /// The trunk, and then the others by depth.
    pub limbs: Vec<Limb>,
    /// The length of one step.
    pub step: f32,
}

#[derive(Clone, Copy, Debug)]
pub struct TreePoint {
    pub position: Vec2,
    /// When it grew, from 0 to 1.
    pub progress: f32,
    /// How many points it feeds, as a fraction of all.
    pub load: f32,
}

/// One path of a tree.
#[derive(Clone, Debug)]
pub struct Limb {
    pub points: Range<usize>,
    /// The limb that it grows from, and the index within that limb.
    pub parent: (usize, usize),
    /// It is 0 for the trunk, and for all arms that leave the centre of a figure.
    pub depth: u32,
}

impl Tree {
    pub fn new(steps: &[Step], growth: Growth, goal: Goal) -> Self {
        let last = steps.len() - 1;
        let parent_of = |index: usize| usize::from(steps[index].parent);
        // A limb goes on through the child that feeds the most.
        let (mut fed, mut heir): (Vec<u16>, Vec<usize>) = (vec![0; last + 1], vec![0; last + 1]);
        for index in (1..=last).rev() {
            let parent = parent_of(index);
            fed[parent] += fed[index] + 1;
            if heir[parent] == 0 || fed[index] > fed[heir[parent]] {
                heir[parent] = index;
            }
        }
        let mut progress: Vec<f32> = (0..=last).map(|index| index as f32 / last as f32).collect();
        let (step, shear) = match goal {
            Goal::Target => {
                follow_trunk(steps, &mut heir, &mut progress);
                (1.0 / steps[last].position.x, steps[last].position.y / steps[last].position.x)
            }
            Goal::Figure(_) => {
                let furthest =
                    steps.iter().map(|step| step.position.length_squared()).fold(1.0, f32::max);
                (1.0 / (libm::sqrtf(furthest) + 1.5 * KINKS[1]), 0.0)
            }
        };
        let mut kinks: Vec<f32> = vec![KINKS[1]; last + 1];
        if goal == Goal::Target {
            core::iter::successors(Some(last), |it| (*it > 0).then(|| parent_of(*it)))
                .for_each(|it| kinks[it] = KINKS[0]);
        }
        kinks[0] = 0.0;
        // A shear, unlike a rotation, leaves no branch behind the source or past the target.
        let point = |index: usize, load: u16| {
            let bits = splitmix64(steps[index].position.x.to_bits().into());
            let kink = Vec2::new(signed_unit(bits as u32), signed_unit((bits >> 32) as u32));
            let Vec2 { x, y } = steps[index].position + kink * kinks[index];
            let position = Vec2::new(x, y - shear * x) * step;
            TreePoint { position, progress: progress[index], load: f32::from(load) / last as f32 }
        };

        // The first step of each limb but the trunk. A limb of one step would only be fuzz.
        let mut starts: Vec<usize> =
            (1..=last).filter(|&index| heir[parent_of(index)] != index && fed[index] > 0).collect();
        starts.sort_by_key(|index| core::cmp::Reverse(fed[*index]));
        starts.truncate(growth.max_branches() - 1);
        let mut tree = Self { points: Vec::new(), limbs: Vec::new(), step };
        // The limb of each step, and its index there.
        let mut places: Vec<Option<(usize, usize)>> = vec![None; last + 1];
        places[0] = Some((0, 0));
        let mut round = vec![heir[0]];
        while !round.is_empty() {
            for first in round.drain(..) {
                let (root, start) = (parent_of(first), tree.points.len());
                let parent = places[root].unwrap_or_default();
                let is_main = tree.limbs.is_empty() || root == 0 && goal != Goal::Target;
                let depth = if is_main { 0 } else { tree.limbs[parent.0].depth + 1 };
                tree.points.push(point(root, fed[first] + 1));
                for index in core::iter::successors(Some(first), |it| {
                    Some(heir[*it]).filter(|next| *next > 0)
                }) {
                    places[index] = Some((tree.limbs.len(), tree.points.len() - start));
                    tree.points.push(point(index, fed[index]));
                }
                tree.limbs.push(Limb { points: start..tree.points.len(), parent, depth });
            }
            round.extend(starts.extract_if(.., |first| places[parent_of(*first)].is_some()));
            // The arms of a figure come before all forks.
            round.sort_by_key(|first| parent_of(*first) != 0);
        }
        tree
    }
}

/// Makes the path to the last step one limb, and evens out the progress along it.
///
/// The progress keeps the order of growth. By time alone it would stretch a ramp or a texture wherever the trunk
/// grew quickly, and by the trunk alone a branch would appear at once wherever the trunk waited.
fn follow_trunk(steps: &[Step], heir: &mut [usize], progress: &mut [f32]) {
    let parent = |index: &usize| (*index > 0).then(|| usize::from(steps[*index].parent));
    let trunk: Vec<usize> = core::iter::successors(Some(steps.len() - 1), parent).collect();
    for (passed, &[to, from]) in trunk.array_windows().rev().enumerate() {
        heir[from] = to;
        for (index, progress) in progress[from + 1..=to].iter_mut().enumerate() {
            let along = passed as f32 + (index + 1) as f32 / (to - from) as f32;
            *progress = progress.midpoint(along / (trunk.len() - 1) as f32);
        }
    }
}
