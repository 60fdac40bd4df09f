//! Grows a tree of unit steps, by the dielectric breakdown model.
//!
//! Each point is a charge, as in Kim, Sewall, Sud and Lin (2007), but there is no lattice. A new point offers two
//! candidates: one onwards, and one that forks. A candidate's score is the potential there, less its pull towards
//! the target. The lower the score, the likelier it is to be the next point.
//!
//! The model is that of Niemeyer, Pietronero and Wiesmann (1984). The pull is adjusted on the way, so that the tree
//! arrives with the number of points that was asked for. A place that is too near to a point is ruled out, so branches
//! seldom cross.

use alloc::vec::Vec;

use glam::Vec2;
use rand::Rng;

use super::{
    field::{Lanes, Places, TAKEN},
    settings::Growth,
};
use crate::random::{PortableRng, seeded_rng, signed_unit};

/// How far a bolt may spread to either side, as a fraction of its length.
pub const MAX_SPREAD: f32 = 0.45;
/// Hopeless candidates are dropped after every this many steps.
const STEPS_BETWEEN_SWEEPS: usize = 16;
/// A figure that has nowhere left to grow is forced on until it has this many steps.
const MIN_FIGURE_STEPS: usize = 16;
// These were tuned by eye, within the figures that `tests/core/growth.rs` checks.
/// A bolt's pull while it is on time, its least pull, and what it gains for being late by its whole length.
const PULL: f32 = 0.1;
const MIN_PULL: f32 = -0.4;
const PULL_PER_LAG: f32 = 4.0;
/// A figure's arms are held back as they get ahead, which keeps it round.
const FIGURE_PULL: f32 = -0.75;
/// `window` and `fork_cost` at the default settings.
const BOLT_COSTS: [f32; 2] = [16.0, 11.5];
const FIGURE_COSTS: [f32; 2] = [24.0, 16.0];
/// The tangent of half a fork's angle is between these, for angles of 38° to 53°.
const FORK_TANGENTS: [f32; 2] = [0.34, 0.5];

/// What a tree grows towards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Goal {
    /// A target along the x axis.
    #[default]
    Target,
    /// Nothing. It spreads through a cone around the x axis, whose full angle is this many degrees.
    Figure(u16),
}

/// A point of a tree. The first is the source, and each comes after its parent.
#[derive(Clone, Copy, Debug)]
pub struct Step {
    pub position: Vec2,
    pub parent: u16,
}

/// Returns the points of a tree in the order in which they grew. The last of a bolt's is the one that arrived.
pub fn grow(growth: Growth, goal: Goal, rng: PortableRng, lanes: Lanes) -> Vec<Step> {
    let mut tree = Grower::new(growth, goal, rng, lanes);
    match goal {
        Goal::Target => tree.reach_target(),
        Goal::Figure(degrees) => tree.spread(degrees),
    }
    tree.steps
}

/// Grows one bolt, for a benchmark, and returns its number of points.
pub fn count_grown_points(growth: Growth, seed: u64, lanes: Lanes) -> usize {
    grow(growth, Goal::Target, seeded_rng(seed, 0), lanes).len()
}

struct Grower {
    growth: Growth,
    goal: Goal,
    rng: PortableRng,
    lanes: Lanes,
    /// The distance to the target.
    length: f32,
    /// The cosine of half a figure's angle.
    min_cosine: f32,
    /// What a step towards the goal takes off a score.
    pull: f32,
    /// A candidate that scores this much above the lowest is never chosen.
    window: f32,
    /// What a fork adds to its score, which turns fuzz into long branches.
    fork_cost: f32,
    steps: Vec<Step>,
    charges: Places,
    candidates: Places,
    /// The index in `steps` that each candidate would grow from.
    parents: Vec<u16>,
    lowest: f32,
}

impl Grower {
    fn new(growth: Growth, goal: Goal, rng: PortableRng, lanes: Lanes) -> Self {
        let (pull, [window, fork_cost]) =
            if goal == Goal::Target { (PULL, BOLT_COSTS) } else { (FIGURE_PULL, FIGURE_COSTS) };
        let mut grower = Self {
            growth,
            goal,
            rng,
            lanes,
            length: growth.steps(),
            min_cosine: -1.0,
            pull,
            window,
            fork_cost: fork_cost * (1.25 - 0.6 * growth.bushiness),
            steps: Vec::with_capacity(growth.max_steps() + 1),
            charges: Places::default(),
            candidates: Places::default(),
            parents: Vec::new(),
            lowest: TAKEN,
        };
        grower.steps.push(Step { position: Vec2::ZERO, parent: 0 });
        grower.charges.push(Vec2::ZERO, 0.0);
        grower
    }

    fn reach_target(&mut self) {
        self.offer(0, Vec2::X, 0.0);
        let mut leader = 0;
        while self.steps[leader].position.x < self.length {
            let (used, left) = (self.steps.len(), self.length - self.steps[leader].position.x);
            if used % STEPS_BETWEEN_SWEEPS == 0 {
                // The pull keeps the pace, so that the tree arrives with about the points that it should have.
                // It saves some for the second half, where the potential alone would allow few branches.
                let done = 1.0 - left / self.length;
                let lag = used as f32 / self.growth.points as f32 - done * (0.45 + 0.55 * done);
                self.sweep((PULL + PULL_PER_LAG * lag).max(MIN_PULL));
            }
            let must_arrive = (used + 2) as f32 + left / 0.8 >= self.growth.max_steps() as f32;
            if must_arrive || !self.take_candidate() {
                self.force_step(leader);
            }
            if self.steps[used].position.x > self.steps[leader].position.x {
                leader = used;
            }
        }
    }

    fn spread(&mut self, degrees: u16) {
        let angle = f32::from(degrees).to_radians();
        self.min_cosine = libm::cosf(angle / 2.0);
        // A narrow cone would be a solid wedge with all the points.
        let points = self.growth.points as f32 * (0.3 + 0.7 * f32::from(degrees) / 360.0);
        let arms = degrees.div_ceil(60).max(1);
        for arm in 0..arms {
            let shift = 0.5 + 0.2 * signed_unit(self.rng.next_u32());
            let (sin, cos) =
                libm::sincosf(angle * ((f32::from(arm) + shift) / f32::from(arms) - 0.5));
            // They are grown at once, or the first would take the places of the others.
            self.add_step(0, Vec2::new(cos, sin));
        }
        while self.steps.len() <= points as usize {
            match self.take_candidate() {
                false if self.steps.len() < MIN_FIGURE_STEPS => {
                    self.force_step(self.steps.len() - 1)
                }
                false => break,
                true => {}
            }
            if self.steps.len().is_multiple_of(STEPS_BETWEEN_SWEEPS) {
                self.sweep(self.pull);
            }
        }
    }

    /// How far `place` is on the way to the goal.
    #[inline]
    fn advance_of(&self, place: Vec2) -> f32 {
        match self.goal {
            Goal::Target => {
                place.x - 0.4 * self.growth.directness * place.y * place.y / self.length
            }
            Goal::Figure(_) => libm::sqrtf(place.length_squared()),
        }
    }

    fn is_allowed(&self, place: Vec2) -> bool {
        match self.goal {
            Goal::Target => {
                let cone = 1.0 + (1.5 - 1.3 * self.growth.directness) * place.x;
                place.x > 0.0 && place.y.abs() < cone.min(MAX_SPREAD * self.length)
            }
            // A narrow cone has no room for a step near its tip.
            Goal::Figure(_) => {
                place.x >= self.min_cosine * self.advance_of(place)
                    || place.x > 0.0 && place.y.abs() < 1.0
            }
        }
    }

    /// Grows one candidate, and returns false if there is none.
    fn take_candidate(&mut self) -> bool {
        if self.lowest >= TAKEN / 2.0 {
            return false;
        }
        // Rejection sampling needs no sum of the weights. The lowest candidate is never rejected.
        loop {
            let bits = self.rng.next_u64();
            let index = (((bits >> 32) * self.candidates.len() as u64) >> 32) as usize;
            let (place, score) = self.candidates.get(index);
            if score - self.lowest <= self.window * signed_unit(bits as u32).abs() {
                self.candidates.swap_remove(index);
                let parent = self.parents.swap_remove(index);
                self.add_step(parent, place);
                return true;
            }
        }
    }

    /// Grows at least 0.8 along the x axis, whatever the field is.
    fn force_step(&mut self, parent: usize) {
        let (from, tangent) =
            (self.steps[parent].position, 0.33 * signed_unit(self.rng.next_u32()));
        let tangent = if self.is_allowed(from + turned(Vec2::X, tangent)) {
            tangent
        } else {
            tangent.copysign(-from.y)
        };
        self.add_step(parent as u16, from + turned(Vec2::X, tangent));
    }

    fn add_step(&mut self, parent: u16, position: Vec2) {
        let (index, heading) =
            (self.steps.len() as u16, position - self.steps[usize::from(parent)].position);
        self.steps.push(Step { position, parent });
        self.charges.push(position, 0.0);
        self.lowest = self.candidates.add_potential_of(position, self.lanes);

        let bits = self.rng.next_u64();
        let [turn, size, side] =
            [0, 16, 32].map(|shift| signed_unit(((bits >> shift) as u32) << 16));
        let ahead = match self.goal {
            Goal::Target => Vec2::X,
            Goal::Figure(_) => unit(position),
        };
        // Most turns are small and a few are sharp, as in a real channel.
        let turn = (0.96 - 0.3 * self.growth.directness) * turn * size * size;
        let onwards = turned(unit(heading + (0.08 + 0.44 * self.growth.directness) * ahead), turn);
        let [min, max] = FORK_TANGENTS;
        self.offer(index, onwards, 0.0);
        self.offer(index, turned(onwards, min.copysign(side) + (max - min) * side), self.fork_cost);
    }

    fn offer(&mut self, parent: u16, heading: Vec2, cost: f32) {
        let place = self.steps[usize::from(parent)].position + heading;
        if self.is_allowed(place) {
            let score = self.charges.potential_at(place, self.lanes) + cost
                - self.pull * self.advance_of(place);
            self.candidates.push(place, score);
            self.parents.push(parent);
            self.lowest = self.lowest.min(score);
        }
    }

    /// Changes the pull, and drops the candidates that have fallen far behind.
    fn sweep(&mut self, pull: f32) {
        let change = pull - core::mem::replace(&mut self.pull, pull);
        let max = core::mem::replace(&mut self.lowest, TAKEN) + 2.0 * self.window;
        for index in (0..self.candidates.len()).rev() {
            let (place, score) = self.candidates.get(index);
            if score < max {
                let score = score - change * self.advance_of(place);
                self.candidates.set(index, (place, score));
                self.lowest = self.lowest.min(score);
            } else {
                self.candidates.swap_remove(index);
                self.parents.swap_remove(index);
            }
        }
    }
}

fn unit(direction: Vec2) -> Vec2 {
    direction / libm::sqrtf(direction.length_squared() + 1e-30)
}

/// Turns by the angle whose half has this tangent. That needs no sine, so it is exact everywhere.
fn turned(heading: Vec2, tangent: f32) -> Vec2 {
    Vec2::new(1.0 - tangent * tangent, 2.0 * tangent).rotate(heading) / (1.0 + tangent * tangent)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_kind_of_lanes_grows_the_same_bits() {
        for (seed, goal) in [(0, Goal::Target), (1, Goal::Target), (2, Goal::Figure(360))] {
            let [one, four, widest] = [Lanes::One, Lanes::Four, Lanes::Widest].map(|lanes| {
                let steps = grow(Growth::default(), goal, seeded_rng(seed, 0), lanes);
                Vec::from_iter(steps.iter().map(|step| (step.position, step.parent)))
            });
            assert!(one.len() > 800 && one == four && one == widest);
        }
    }
}
