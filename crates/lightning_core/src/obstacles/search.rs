//! Finds the shortest path between two points: A* over obstacle corners, which are discovered
//! lazily.
//!
//! When a line of sight is blocked, a scan follows the blocking wall to either side, from each
//! obstacle to one that touches it, up to the corner where the wall ends. A line that passes a
//! corner is extended by a probe, to find the wall behind. A line is tested only when it is the
//! most promising task, so the cost depends on the obstacles near the path and not on the level's
//! size.

use alloc::{collections::BinaryHeap, vec::Vec};
use core::{cmp::Reverse, iter::successors};

use glam::Vec2;

use super::{
    hull::{HULL_MARGINS, Winding},
    neighbors::NeighborCache,
    obstacle::{Obstacle, Outline},
    path_query::{Corner, PathQuery, SHORTER, Turns, Wedge},
};
use crate::{
    limits::MAX_COORDINATE,
    spatial::hash::{self, Map},
};

/// A raycast costs about as much as this many steps along a wall.
const STEPS_PER_RAYCAST: u64 = 8;
/// Memory that a rare large search took beyond this capacity is freed.
const MAX_RETAINED_CAPACITY: usize = 1 << 16;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Open,
    Found,
    Exhausted,
}

/// The state of one search. Its memory is reused by the next.
#[derive(Clone, Debug, Default)]
pub struct Search {
    nodes: Vec<Node>,
    tasks: Vec<Task>,
    /// The open set. Each entry has the bits of a task's estimated path length, which sort as the
    /// lengths do, above its index in `tasks`.
    open: BinaryHeap<Reverse<u64>>,
    /// The shortest distance so far to each corner.
    best_distances: Map<u64, f32>,
    /// The corners already queued from each node, in each winding.
    queued_corners: Map<(u64, u64), ()>,
    neighbors: NeighborCache,
    /// The node that last tested its line of sight to the goal. A found path ends there.
    last_node: u32,
    /// The work so far, which depends only on the obstacles encountered.
    pub steps: u64,
    /// True while nothing has depended on a circle, or on a gap that barely fits.
    pub is_exact: bool,
    /// True while every turn was tried, and no task was dropped for its length.
    is_complete: bool,
}

/// A corner that the search has reached.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    corner: Corner,
    traveled: f32,
    parent: u32,
    /// The segment of the guide that it lies on.
    segment: u32,
    wedge: Option<Wedge>,
}

/// An item of the open set.
#[derive(Clone, Copy, Debug)]
enum Task {
    /// Tests whether corner `to` is visible from node `from`.
    LineOfSight { from: u32, to: Corner, winding: Winding },
    /// Extends a probe by its stride.
    Probe(Probe),
    /// Scans along the wall that a probe has hit, from the obstacle in this slot.
    Scan(Probe, u32),
}

/// A line of sight, extended beyond the corner that it passed.
#[derive(Clone, Copy, Debug)]
struct Probe {
    from: u32,
    /// That corner's node, unless there is a shorter path to it.
    corner_node: Option<u32>,
    winding: Winding,
    heading: Vec2,
    tip: Vec2,
    traveled: f32,
    stride: f32,
}

impl Search {
    pub fn begin(&mut self, query: &PathQuery) -> Status {
        self.nodes.clear();
        self.tasks.clear();
        self.open.clear();
        self.nodes.shrink_to(MAX_RETAINED_CAPACITY);
        self.tasks.shrink_to(MAX_RETAINED_CAPACITY);
        self.open.shrink_to(MAX_RETAINED_CAPACITY);
        hash::clear_and_shrink(&mut self.best_distances);
        hash::clear_and_shrink(&mut self.queued_corners);
        self.steps = 0;
        (self.is_exact, self.is_complete) = (query.turns != Turns::Taut, query.turns == Turns::Any);
        let corner = Corner { position: query.start, ..Corner::default() };
        self.nodes.push(Node { corner, ..Node::default() });
        if self.sees_goal(query, 0) { Status::Found } else { Status::Open }
    }

    /// Whether this search, once exhausted, also rules out a path between any points in sight of its ends.
    pub fn is_proof(&self) -> bool {
        self.is_exact && self.is_complete
    }

    /// Runs the most promising task.
    pub fn advance(&mut self, query: &PathQuery) -> Status {
        let Some(Reverse(entry)) = self.open.pop() else { return Status::Exhausted };
        match self.tasks[entry as u32 as usize] {
            Task::LineOfSight { from, to, winding } => {
                return self.visit_corner(query, from, to, winding);
            }
            Task::Probe(probe) => self.probe(query, probe),
            Task::Scan(Probe { from, corner_node, winding, .. }, slot) => {
                self.scan_from(query, from, slot, winding);
                if let Some(node) = corner_node {
                    self.scan_from(query, node, slot, winding.reversed());
                }
            }
        }
        Status::Open
    }

    /// The corners of the path that was found, from the goal to the start.
    pub fn corners_backwards(&self) -> impl Iterator<Item = Corner> {
        successors(Some(self.last_node), |&index| Some(self.nodes[index as usize].parent))
            .take_while(|&index| index != 0)
            .map(|index| self.nodes[index as usize].corner)
    }

    /// If `to` is visible from node `from`, expands it as a new node and probes beyond it.
    fn visit_corner(
        &mut self,
        query: &PathQuery,
        from: u32,
        to: Corner,
        winding: Winding,
    ) -> Status {
        let Node { corner: Corner { position: eye, .. }, traveled, segment, .. } =
            self.nodes[from as usize];
        if !self.sees(query, from, to.position) {
            return Status::Open;
        }
        let distance = eye.distance(to.position);
        let (heading, traveled) = ((to.position - eye) / distance, traveled + distance);

        let segment = query.guide_segment(to.position, traveled, segment);
        let is_shorter = segment.is_some() && self.record_arrival(to.position, traveled);
        let corner_node = is_shorter.then_some(self.nodes.len() as u32);
        if let Some((node, segment)) = corner_node.zip(segment) {
            let next = query.silhouette_corner(to.slot, to.position, winding);
            let is_tangent = query.silhouette_corner(to.slot, eye, winding.reversed()).hull_index
                != to.hull_index;
            let wedge = (query.turns != Turns::Any && is_tangent)
                .then(|| Wedge::new(heading, next.position - to.position));
            self.nodes.push(Node { corner: to, traveled, parent: from, segment, wedge });

            // The goal may be between a circle and its hull, and so outside the wedge.
            let to_goal = query.goal - to.position;
            let is_close = to_goal.length_squared() <= next.position.distance_squared(to.position);
            if (is_close || query.allows(wedge, to_goal)) && self.sees_goal(query, node) {
                return Status::Found;
            }
            self.scan(query, node, next, winding);
            if wedge.is_none() {
                let back = query.silhouette_corner(to.slot, to.position, winding.reversed());
                self.scan(query, node, back, winding.reversed());
            }
        }
        let stride = distance.max(to.position.distance(query.goal)) / 8.0;
        self.probe(
            query,
            Probe { from, corner_node, winding, heading, tip: to.position, traveled, stride },
        );
        Status::Open
    }

    /// Records `traveled` as the distance to a corner and returns true, if no earlier path was as short.
    fn record_arrival(&mut self, corner: Vec2, traveled: f32) -> bool {
        let best = self.best_distances.entry(position_key(corner)).or_insert(f32::INFINITY);
        let is_shorter = traveled < *best * SHORTER;
        *best = if is_shorter { traveled } else { *best };
        is_shorter
    }

    fn sees_goal(&mut self, query: &PathQuery, node: u32) -> bool {
        self.last_node = node;
        self.sees(query, node, query.goal)
    }

    /// Whether `point` is visible from `node`. If not, queues both ends of the blocking wall.
    fn sees(&mut self, query: &PathQuery, node: u32, point: Vec2) -> bool {
        self.steps += STEPS_PER_RAYCAST;
        let eye = self.nodes[node as usize].corner.position;
        let Some((slot, _)) = query.view.first_hit(eye, point) else { return true };
        if query.max_length <= query.start.distance(query.goal) {
            self.is_complete = false;
            return false;
        }
        for winding in Winding::BOTH {
            self.scan_from(query, node, slot, winding);
        }
        false
    }

    fn probe(&mut self, query: &PathQuery, probe: Probe) {
        self.steps += STEPS_PER_RAYCAST;
        let hit = query.view.first_hit(probe.tip, probe.tip + probe.heading * probe.stride);
        let advance = probe.stride * hit.map_or(1.0, |(_, fraction)| fraction);
        let (tip, traveled) = (probe.tip + probe.heading * advance, probe.traveled + advance);
        let estimate = traveled + tip.distance(query.goal);
        if let Some((slot, _)) = hit {
            self.queue(query, estimate, Task::Scan(probe, slot));
        } else if probe.stride < 4.0 * MAX_COORDINATE {
            let further = Probe { tip, traveled, stride: 4.0 * probe.stride, ..probe };
            self.queue(query, estimate, Task::Probe(further));
        }
    }

    fn scan_from(&mut self, query: &PathQuery, node: u32, slot: u32, winding: Winding) {
        let Node { corner: eye, wedge, .. } = self.nodes[node as usize];
        let corner = query.silhouette_corner(slot, eye.position, winding);
        if query.allows(wedge, corner.position - eye.position) {
            self.scan(query, node, corner, winding);
        }
    }

    /// Follows a wall from `corner`, and queues a line of sight from `node` to the corner where the
    /// wall ends.
    fn scan(&mut self, query: &PathQuery, node: u32, mut corner: Corner, winding: Winding) {
        let Node { corner: Corner { position: eye, .. }, traveled, wedge, .. } =
            self.nodes[node as usize];
        let initial_direction = (corner.position - eye) * winding.sign();
        let mut is_past_half_turn = false;
        for _ in 0..=query.view.obstacles.grid.count() {
            self.steps += 1;
            if query.view.log.is_over_budget() {
                break;
            }
            let Some(next) = self.next_wall_corner(query, eye, corner, winding) else { break };
            corner = next;
            let side = initial_direction.perp_dot(corner.position - eye);
            let is_ahead = initial_direction.dot(corner.position - eye) * winding.sign() > 0.0;
            if !query.allows(wedge, corner.position - eye)
                || is_past_half_turn && side < 0.0 && is_ahead
            {
                return;
            }
            is_past_half_turn |= !is_ahead;
        }
        let key = (u64::from(node) << 1 | winding as u64, position_key(corner.position));
        if corner.position != eye && self.queued_corners.insert(key, ()).is_none() {
            let estimate =
                traveled + eye.distance(corner.position) + corner.position.distance(query.goal);
            self.queue(query, estimate, Task::LineOfSight { from: node, to: corner, winding });
        }
    }

    /// The next corner along the wall: the outermost silhouette corner of the obstacles that cover
    /// `corner`, if that is further around as seen from `eye`.
    #[inline]
    fn next_wall_corner(
        &mut self,
        query: &PathQuery,
        eye: Vec2,
        corner: Corner,
        winding: Winding,
    ) -> Option<Corner> {
        const TOUCH_MARGINS: f32 = HULL_MARGINS + 0.08;
        let view = &query.view;
        let is_circle = |obstacle: &Obstacle| matches!(obstacle.outline, Outline::Circle { .. });
        let own = view.get(corner.slot);
        self.is_exact &= !is_circle(own);
        let (old, slack) = (corner.position - eye, 0.05 * view.margin);
        let mut furthest: Option<(f32, Corner)> = None;
        view.for_each_neighbor(
            (corner.position, corner.slot),
            TOUCH_MARGINS * view.margin,
            &mut self.neighbors,
            |slot, distance| {
                let other = view.get(slot);
                if distance >= TOUCH_MARGINS * view.margin_of(other) {
                    return;
                }
                self.steps += 1;
                self.is_exact = self.is_exact
                    && !is_circle(other)
                    && other.signed_distance(query.hulls.corner(own, 0.0, corner.hull_index))
                        < view.margin;
                let next = query.silhouette_corner(slot, eye, winding);
                let new = next.position - eye;
                let (cross, dot) = (new.perp_dot(old) * winding.sign(), new.dot(old));
                let tolerance = slack * old.abs().max(new.abs()).max_element();
                let is_further = (cross > tolerance)
                    | (dot < 0.0)
                    | (cross >= -tolerance) & ((new - old).dot(old) > tolerance);
                // A pseudo-angle: it grows with the real one, and needs no arctangent.
                let angle = -dot / (dot.abs() + cross.abs());
                if is_further
                    && furthest.is_none_or(|(widest, other_corner)| {
                        angle > widest
                            || angle == widest
                                && other.sort_key() < view.get(other_corner.slot).sort_key()
                    })
                {
                    furthest = Some((angle, next));
                }
            },
        );
        furthest.map(|(_, corner)| corner)
    }

    /// Queues `task`, unless `estimate`, a lower bound on the path's length, is over the limit.
    fn queue(&mut self, query: &PathQuery, estimate: f32, task: Task) {
        if estimate <= query.max_length {
            self.open.push(Reverse(u64::from(estimate.to_bits()) << 32 | self.tasks.len() as u64));
            self.tasks.push(task);
        } else {
            self.is_complete = false;
        }
    }
}

#[inline]
fn position_key(point: Vec2) -> u64 {
    u64::from(point.x.to_bits()) << 32 | u64::from(point.y.to_bits())
}
