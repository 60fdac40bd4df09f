//! The shortest way between two points: A* over corners, which are found as they get in the way.
//!
//! A line of sight that is blocked is followed by a scan to either side along the wall that blocks
//! it, from each obstacle to one that touches it, up to the corner where the wall ends. A line that
//! passes a corner is carried on, to find the wall behind. Lines are tested only once they are the
//! most promising, so the cost depends on what lies about the way and not on the size of the level.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::cmp::Reverse;

use glam::Vec2;

use super::{
    obstacle::{Obstacle, Outline},
    ring::{RING_MARGINS, Rings, Turn},
    terrain::Terrain,
};
use crate::{
    limits::MAX_COORDINATE,
    space::hash::{self, Map},
};

/// A line of sight costs about as much as this many steps along a wall.
const STEPS_PER_SIGHT: u64 = 8;
/// The memory that a rare, larger search took is given back.
const MOST_KEPT: usize = 1 << 16;

/// What one search is for.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub terrain: Terrain<'a>,
    pub rings: Rings<'a>,
    pub start: Vec2,
    pub goal: Vec2,
    pub longest: f32,
    /// Only turns that wrap round a corner are tried. That is quicker, but may miss a way that
    /// barely fits.
    pub is_taut: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    Found,
    Exhausted,
}

/// One search's memory, which the next reuses.
#[derive(Clone, Debug, Default)]
pub struct Search {
    nodes: Vec<Node>,
    tasks: Vec<Task>,
    /// Tasks by the bits of the least length that they can lead to, which sort as the lengths do.
    open: BinaryHeap<Reverse<u64>>,
    /// The shortest distance so far to each corner.
    reached: Map<u64, f32>,
    /// The corners that each node has been offered.
    offered: Map<(u64, u64), ()>,
    last_node: u32,
    /// The work so far, which depends only on the obstacles that were met.
    pub steps: u64,
    /// Nothing was left out for its length, or depended on a gap that barely fits. If the search
    /// is exhausted, there is then no way from any point that is in sight of its ends either.
    pub is_proof: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    pub position: Vec2,
    /// Its obstacle, and its number in the ring round that.
    pub slot: u32,
    pub number: u8,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    corner: Corner,
    travelled: f32,
    parent: u32,
    wedge: Option<Wedge>,
}

/// The directions in which a taut way can go on from a corner: anticlockwise from `first` to `last`.
#[derive(Clone, Copy, Debug)]
struct Wedge {
    first: Vec2,
    last: Vec2,
}

#[derive(Clone, Copy, Debug)]
enum Task {
    Sight {
        from: u32,
        to: Corner,
        turn: Turn,
    },
    Probe(Probe),
    /// The obstacle that a probe has run into.
    Scan(Probe, u32),
}

/// A line of sight, carried on beyond the corner that it passed.
#[derive(Clone, Copy, Debug)]
struct Probe {
    from: u32,
    /// That corner's node, unless there is a shorter way to it.
    passed: Option<u32>,
    turn: Turn,
    heading: Vec2,
    tip: Vec2,
    travelled: f32,
    stride: f32,
}

impl Search {
    pub fn begin(&mut self, problem: &Problem) -> Status {
        self.nodes.clear();
        self.tasks.clear();
        self.open.clear();
        self.nodes.shrink_to(MOST_KEPT);
        self.tasks.shrink_to(MOST_KEPT);
        self.open.shrink_to(MOST_KEPT);
        hash::empty(&mut self.reached);
        hash::empty(&mut self.offered);
        (self.steps, self.is_proof) = (0, !problem.is_taut);
        let corner = Corner { position: problem.start, ..Corner::default() };
        self.nodes.push(Node { corner, ..Node::default() });
        if self.sees_goal(problem, 0) { Status::Found } else { Status::Open }
    }

    /// Does the most promising task.
    pub fn advance(&mut self, problem: &Problem) -> Status {
        let Some(Reverse(entry)) = self.open.pop() else { return Status::Exhausted };
        match self.tasks[entry as u32 as usize] {
            Task::Sight { from, to, turn } => return self.look(problem, from, to, turn),
            Task::Probe(probe) => self.probe(problem, probe),
            Task::Scan(Probe { from, passed, turn, .. }, slot) => {
                self.scan_from(problem, from, slot, turn);
                if let Some(node) = passed {
                    self.scan_from(problem, node, slot, turn.reversed());
                }
            }
        }
        Status::Open
    }

    /// Appends the corners of the way that was found.
    pub fn write_way(&self, way: &mut Vec<Corner>) {
        let (first, mut index) = (way.len(), self.last_node);
        while index != 0 {
            way.push(self.nodes[index as usize].corner);
            index = self.nodes[index as usize].parent;
        }
        way[first..].reverse();
    }

    fn look(&mut self, problem: &Problem, from: u32, to: Corner, turn: Turn) -> Status {
        let Node { corner: Corner { position: eye, .. }, travelled, .. } =
            self.nodes[from as usize];
        if !self.sees(problem, from, to.position) {
            return Status::Open;
        }
        let distance = eye.distance(to.position);
        let (heading, travelled) = ((to.position - eye) / distance, travelled + distance);

        let shortest: &mut f32 = self.reached.entry(bits(to.position)).or_insert(f32::INFINITY);
        let passed: Option<u32> =
            (travelled < *shortest * 0.9999).then_some(self.nodes.len() as u32);
        if let Some(node) = passed {
            *shortest = travelled;
            let next: Corner = problem.outermost(to.slot, to.position, turn);
            let is_tangent = problem.outermost(to.slot, eye, turn.reversed()).number != to.number;
            let wedge = (problem.is_taut && is_tangent)
                .then(|| Wedge::new(heading, next.position - to.position));
            self.nodes.push(Node { corner: to, travelled, parent: from, wedge });

            // The goal may be between a circle and its ring, and so beyond the wedge.
            let to_goal: Vec2 = problem.goal - to.position;
            let is_close = to_goal.length_squared() <= next.position.distance_squared(to.position);
            if (is_close || problem.allows(wedge, to_goal)) && self.sees_goal(problem, node) {
                return Status::Found;
            }
            self.scan(problem, node, next, turn);
            if wedge.is_none() {
                let back: Corner = problem.outermost(to.slot, to.position, turn.reversed());
                self.scan(problem, node, back, turn.reversed());
            }
        }
        let stride: f32 = distance.max(to.position.distance(problem.goal)) / 8.0;
        self.probe(
            problem,
            Probe { from, passed, turn, heading, tip: to.position, travelled, stride },
        );
        Status::Open
    }

    fn sees_goal(&mut self, problem: &Problem, node: u32) -> bool {
        self.last_node = node;
        self.sees(problem, node, problem.goal)
    }

    /// If something is in the way, the ways round it are opened.
    fn sees(&mut self, problem: &Problem, node: u32, point: Vec2) -> bool {
        self.steps += STEPS_PER_SIGHT;
        let eye: Vec2 = self.nodes[node as usize].corner.position;
        let Some((slot, _)) = problem.terrain.first_hit(eye, point) else { return true };
        if problem.longest <= problem.start.distance(problem.goal) {
            self.is_proof = false;
            return false;
        }
        for turn in Turn::BOTH {
            self.scan_from(problem, node, slot, turn);
        }
        false
    }

    fn probe(&mut self, problem: &Problem, probe: Probe) {
        self.steps += STEPS_PER_SIGHT;
        let hit = problem.terrain.first_hit(probe.tip, probe.tip + probe.heading * probe.stride);
        let gone: f32 = probe.stride * hit.map_or(1.0, |(_, share)| share);
        let (tip, travelled) = (probe.tip + probe.heading * gone, probe.travelled + gone);
        let least = travelled + tip.distance(problem.goal);
        if let Some((slot, _)) = hit {
            self.queue(problem, least, Task::Scan(probe, slot));
        } else if probe.stride < 4.0 * MAX_COORDINATE {
            let further = Probe { tip, travelled, stride: 4.0 * probe.stride, ..probe };
            self.queue(problem, least, Task::Probe(further));
        }
    }

    fn scan_from(&mut self, problem: &Problem, node: u32, slot: u32, turn: Turn) {
        let Node { corner: eye, wedge, .. } = self.nodes[node as usize];
        let corner: Corner = problem.outermost(slot, eye.position, turn);
        if problem.allows(wedge, corner.position - eye.position) {
            self.scan(problem, node, corner, turn);
        }
    }

    /// Follows a wall from `corner`, and offers the node the corner at which it ends.
    fn scan(&mut self, problem: &Problem, node: u32, mut corner: Corner, turn: Turn) {
        let Node { corner: Corner { position: eye, .. }, travelled, wedge, .. } =
            self.nodes[node as usize];
        let outset: Vec2 = (corner.position - eye) * turn.sign();
        let mut is_half_way_round = false;
        for _ in 0..=problem.terrain.obstacles.grid.count() {
            self.steps += 1;
            if problem.terrain.survey.is_spent() {
                break;
            }
            let Some(next) = self.further_round(problem, eye, corner, turn) else { break };
            corner = next;
            let side: f32 = outset.perp_dot(corner.position - eye);
            let is_ahead = outset.dot(corner.position - eye) * turn.sign() > 0.0;
            if !problem.allows(wedge, corner.position - eye)
                || is_half_way_round && side < 0.0 && is_ahead
            {
                return;
            }
            is_half_way_round |= !is_ahead;
        }
        let offer = (u64::from(node) << 1 | turn as u64, bits(corner.position));
        if corner.position != eye && self.offered.insert(offer, ()).is_none() {
            let least =
                travelled + eye.distance(corner.position) + corner.position.distance(problem.goal);
            self.queue(problem, least, Task::Sight { from: node, to: corner, turn });
        }
    }

    /// Of the obstacles that cover `corner`, the outermost corner, if that is further round.
    #[inline]
    fn further_round(
        &mut self,
        problem: &Problem,
        eye: Vec2,
        corner: Corner,
        turn: Turn,
    ) -> Option<Corner> {
        const REACH: f32 = RING_MARGINS + 0.08;
        let terrain = &problem.terrain;
        let is_round = |obstacle: &Obstacle| matches!(obstacle.outline, Outline::Circle { .. });
        let own: &Obstacle = terrain.get(corner.slot);
        self.is_proof &= !is_round(own);
        let (old, slack) = (corner.position - eye, 0.05 * terrain.margin);
        let mut furthest: Option<(f32, Corner)> = None;
        terrain.around(corner.position, REACH * terrain.margin, Some(corner.slot), |slot, room| {
            let other: &Obstacle = terrain.get(slot);
            if room >= REACH * terrain.margin_of(other) {
                return;
            }
            self.steps += 1;
            self.is_proof = self.is_proof
                && !is_round(other)
                && other.room(problem.rings.corner(own, 0.0, corner.number)) < terrain.margin;
            let next: Corner = problem.outermost(slot, eye, turn);
            let new: Vec2 = next.position - eye;
            let (gain, ahead) = (new.perp_dot(old) * turn.sign(), new.dot(old));
            let tolerance: f32 = slack * old.abs().max(new.abs()).max_element();
            let is_further: bool = (gain > tolerance)
                | (ahead < 0.0)
                | (gain >= -tolerance) & ((new - old).dot(old) > tolerance);
            // It grows with the angle, and needs no arctangent.
            let angle: f32 = -ahead / (ahead.abs() + gain.abs());
            if is_further
                && furthest.is_none_or(|(widest, rival)| {
                    angle > widest
                        || angle == widest && other.rank() < terrain.get(rival.slot).rank()
                })
            {
                furthest = Some((angle, next));
            }
        });
        furthest.map(|(_, corner)| corner)
    }

    fn queue(&mut self, problem: &Problem, least: f32, task: Task) {
        if least <= problem.longest {
            self.open.push(Reverse(u64::from(least.to_bits()) << 32 | self.tasks.len() as u64));
            self.tasks.push(task);
        } else {
            self.is_proof = false;
        }
    }
}

impl Problem<'_> {
    #[inline(always)]
    fn outermost(&self, slot: u32, eye: Vec2, turn: Turn) -> Corner {
        let obstacle: &Obstacle = self.terrain.get(slot);
        let margin: f32 = self.terrain.margin_of(obstacle);
        let number: u8 = self.rings.outermost(obstacle, margin, eye, turn);
        Corner {
            position: self.rings.corner(obstacle, RING_MARGINS * margin, number),
            slot,
            number,
        }
    }

    #[inline]
    fn allows(&self, wedge: Option<Wedge>, step: Vec2) -> bool {
        let slack: f32 = -0.5 * self.terrain.margin;
        wedge.is_none_or(|Wedge { first, last }| {
            first.perp_dot(step) >= slack
                && step.perp_dot(last) >= slack
                && step.dot(first + last) > 0.0
        })
    }
}

impl Wedge {
    /// From straight on, to along the obstacle's next side.
    fn new(heading: Vec2, side: Vec2) -> Self {
        let side: Vec2 = side.normalize_or(heading);
        if heading.perp_dot(side) >= 0.0 {
            Self { first: heading, last: side }
        } else {
            Self { first: side, last: heading }
        }
    }
}

#[inline]
fn bits(point: Vec2) -> u64 {
    u64::from(point.x.to_bits()) << 32 | u64::from(point.y.to_bits())
}
