//! The shortest clear way along a course: A* over the corners of only those obstacles that get in
//! the way.

use alloc::{boxed::Box, collections::BinaryHeap, vec::Vec};
use core::{cmp::Reverse, f32::consts::TAU};

use glam::Vec2;

use super::obstacle::{Obstacle, Obstacles, Outline};
use crate::{
    bolt::course::{Course, Detour, Detours, Leg},
    limits::{MAX_POINTS, MAX_SIZE},
};

/// The sides of the finest polygon that stands for a circle.
const SIDES: usize = 32;
/// The clearance of a second try, for gaps that the first could not pass, at a scale of 1.
const TIGHT_CLEARANCE: f32 = 0.25;
/// It is no more than this share of the first try's, for a game whose widths are in metres.
const TIGHT_SHARE: f32 = 1.0 / 80.0;
/// A course whose search needs more line-of-sight tests than this counts as blocked.
const MAX_SIGHT_TESTS: usize = 20_000;

/// Routes courses round obstacles. It holds only scratch memory, so one serves a whole thread.
#[derive(Clone, Debug)]
pub struct Router {
    unit_circle: [Vec2; SIDES],
    nodes: Vec<Node>,
    /// Nodes by the bits of their estimated total length, which sort as the lengths do.
    open: BinaryHeap<Reverse<(u32, usize)>>,
    /// For each obstacle, what is known in this search.
    visits: Vec<Visit>,
    /// Corners to try from the node that is being expanded.
    candidates: Vec<Node>,
    sight_tests_left: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Node {
    position: Vec2,
    /// The obstacle and the number of its corner. The two ends of the leg have none.
    corner: Option<(usize, usize)>,
    travelled: f32,
    parent: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Visit {
    /// One bit for each corner that the shortest way has been found to.
    settled: u32,
    /// The node from which its silhouette was last tried.
    seen_from: Option<usize>,
}

/// One attempt at one leg.
struct Search<'a> {
    leg: Leg,
    obstacles: &'a Obstacles,
    ignored: &'a [u64],
    clearance: f32,
    longest: f32,
    /// Every how manyth side of the finest polygon is used.
    coarseness: usize,
}

impl Default for Router {
    fn default() -> Self {
        Self {
            unit_circle: core::array::from_fn(|side| {
                let (sine, cosine): (f32, f32) = libm::sincosf(TAU * side as f32 / SIDES as f32);
                Vec2::new(cosine, sine)
            }),
            nodes: Vec::new(),
            open: BinaryHeap::new(),
            visits: Vec::new(),
            candidates: Vec::new(),
            sight_tests_left: 0,
        }
    }
}

impl Router {
    /// Routes a freshly [set](Course::set) course round all `obstacles` but the `ignored` ids,
    /// `clearance` world units away from them where there is room.
    ///
    /// With no way through, the course is ended at the obstacle that blocks it, and the result is
    /// that obstacle's id. A course that starts inside one is left empty.
    pub fn route(
        &mut self,
        course: &mut Course,
        obstacles: &Obstacles,
        ignored: impl IntoIterator<Item = u64>,
        clearance: f32,
    ) -> Option<u64> {
        self.route_within(course, obstacles, ignored, clearance, f32::INFINITY)
    }

    /// The same, but a leg with no detour that is at most `longest` is blocked.
    #[doc(hidden)]
    pub fn route_within(
        &mut self,
        course: &mut Course,
        obstacles: &Obstacles,
        ignored: impl IntoIterator<Item = u64>,
        clearance: f32,
        longest: f32,
    ) -> Option<u64> {
        if obstacles.is_empty() {
            return None;
        }
        let mut detours: Box<Detours> = course.detours.take().unwrap_or_default();
        detours.legs.clear();
        detours.corners.clear();
        detours.corners.reserve(SIDES);
        detours.ignored.clear();
        detours.ignored.extend(ignored);
        self.sight_tests_left = MAX_SIGHT_TESTS;
        let clearance: f32 = if clearance.is_nan() { 0.0 } else { clearance.min(MAX_SIZE) };
        let least: f32 = (TIGHT_CLEARANCE * course.scale()).min(if clearance > 0.0 {
            TIGHT_SHARE * clearance
        } else {
            f32::INFINITY
        });
        // Each corner takes a point of the trunk.
        let most_corners: usize = (MAX_POINTS / 4 / course.legs().len().max(1)) - 1;

        let mut blocker: Option<u64> = None;
        for index in 0..course.legs().len() {
            let leg: Leg = course.legs()[index];
            // Far from the origin, rounding alone would use up a fixed clearance.
            let tight: f32 = least + 1e-5 * leg.start.abs().max(leg.end.abs()).max_element();
            let mut search: Search = Search {
                leg,
                obstacles,
                ignored: &detours.ignored,
                clearance: clearance.max(tight),
                longest,
                coarseness: 4,
            };
            let first: usize = detours.corners.len();
            if let Some(around_start) = search.holding(leg.start) {
                blocker = Some(around_start);
                match index.checked_sub(1) {
                    Some(previous) => course.stop_at(previous, leg.start),
                    None => course.clear(),
                }
                break;
            }
            let mut found: bool = self.find(&search, &mut detours.corners);
            if !found {
                (search.clearance, search.coarseness) = (tight, 1);
                found = self.find(&search, &mut detours.corners);
            }
            if detours.corners.len() - first > most_corners {
                detours.corners.truncate(first);
                found = false;
            }
            if (!found || search.holding(leg.end).is_some())
                && let Some((id, stop)) = search.cut_short(&mut detours.corners, first, tight)
            {
                blocker = Some(id);
                search.clearance = tight;
                course.stop_at(index, stop);
            }
            detours.legs.push(Detour {
                corners: first..detours.corners.len(),
                clearance: search.clearance,
            });
            if blocker.is_some() {
                break;
            }
        }
        course.detours = Some(detours);
        blocker
    }

    /// Appends the corners of the shortest way, if there is one.
    fn find(&mut self, search: &Search, corners: &mut Vec<Vec2>) -> bool {
        let Leg { start, end, .. } = search.leg;
        if search.first_hit(start, end).is_none() {
            return true;
        }
        self.visits.clear();
        self.visits.resize(search.obstacles.all.len(), Visit::default());
        self.nodes.clear();
        self.open.clear();
        self.nodes.push(Node { position: start, ..Node::default() });
        self.expand(search, 0);

        while let Some(Reverse((_, index))) = self.open.pop() {
            let node: Node = self.nodes[index];
            let Some((obstacle, corner)) = node.corner else {
                let first: usize = corners.len();
                let way = core::iter::successors(Some(node.parent), |&step| {
                    Some(self.nodes[step].parent)
                });
                corners.extend(
                    way.take_while(|&step| step != 0).map(|step| self.nodes[step].position),
                );
                corners[first..].reverse();
                return true;
            };
            if self.visits[obstacle].settled & (1 << corner) == 0 {
                self.visits[obstacle].settled |= 1 << corner;
                self.expand(search, index);
            }
        }
        false
    }

    /// Opens the goal if it is in sight, or else the silhouettes of whatever hides it or them.
    fn expand(&mut self, search: &Search, index: usize) {
        let from: Node = self.nodes[index];
        self.candidates.clear();
        if let Some((obstacle, _)) = from.corner {
            self.add_silhouette(search, obstacle, index);
        }
        self.candidates.push(Node { position: search.leg.end, ..Node::default() });

        while self.sight_tests_left > 0
            && let Some(candidate) = self.candidates.pop()
        {
            self.sight_tests_left -= 1;
            if let Some(hiding) = search.first_hit(from.position, candidate.position) {
                self.add_silhouette(search, hiding, index);
                continue;
            }
            let travelled: f32 = from.travelled + from.position.distance(candidate.position);
            let estimate: f32 = travelled + candidate.position.distance(search.leg.end);
            if estimate > search.longest {
                continue;
            }
            self.open.push(Reverse((estimate.to_bits(), self.nodes.len())));
            self.nodes.push(Node { travelled, parent: index, ..candidate });
            if candidate.corner.is_none() {
                return;
            }
        }
    }

    /// Adds the two corners of an obstacle that are outermost as seen from a node.
    fn add_silhouette(&mut self, search: &Search, obstacle: usize, node: usize) {
        if self.visits[obstacle].seen_from.replace(node) == Some(node) {
            return;
        }
        let mut ring: [Vec2; SIDES] = [Vec2::ZERO; SIDES];
        let ring: &[Vec2] = self.ring(search, &search.obstacles.all[obstacle], &mut ring);
        let eye: Vec2 = self.nodes[node].position;
        let count: usize = ring.len();
        let (mut facing, mut before): (u32, Vec2) = (0, ring[count - 1]);
        for (corner, &position) in ring.iter().enumerate() {
            // Bit `corner` is for the side that ends there. A side that touches the eye faces it.
            let touches: bool = position == eye || before == eye;
            facing |=
                u32::from(touches || (position - before).perp_dot(eye - before) < 0.0) << corner;
            before = position;
        }
        for (corner, &position) in ring.iter().enumerate() {
            let faces = |side: usize| -> bool { facing >> (side % count) & 1 == 1 };
            // From inside the ring no side faces the eye, and any corner may be the way out.
            if facing == 0 || faces(corner) != faces(corner + 1) {
                self.candidates.push(Node {
                    position,
                    corner: Some((obstacle, corner)),
                    ..Node::default()
                });
            }
        }
    }

    /// The corners, anticlockwise, of a polygon that keeps the search's clearance from `obstacle`.
    fn ring<'a>(
        &self,
        search: &Search,
        obstacle: &Obstacle,
        ring: &'a mut [Vec2; SIDES],
    ) -> &'a [Vec2] {
        match obstacle.outline {
            Outline::Circle { radius } => {
                let cosine: f32 = self.unit_circle[search.coarseness].x;
                let outer: f32 = (radius + search.clearance) / libm::sqrtf((1.0 + cosine) / 2.0);
                let directions = self.unit_circle.iter().step_by(search.coarseness);
                for (corner, &direction) in ring.iter_mut().zip(directions) {
                    *corner = obstacle.center + direction * outer;
                }
                &ring[..SIDES / search.coarseness]
            }
            Outline::Box { half_size, x_axis } => {
                let Vec2 { x, y } = half_size + search.clearance;
                for (corner, local) in ring.iter_mut().zip([(x, y), (-x, y), (-x, -y), (x, -y)]) {
                    *corner = obstacle.center + x_axis.rotate(local.into());
                }
                &ring[..4]
            }
        }
    }
}

impl Search<'_> {
    fn counts(&self, obstacle: &Obstacle) -> bool {
        !self.ignored.contains(&obstacle.id)
    }

    /// The id of an obstacle that `point` is in.
    fn holding(&self, point: Vec2) -> Option<u64> {
        let mut holder: Option<u64> = None;
        self.obstacles.near(point, point, 0.0, |_, obstacle| {
            if self.counts(obstacle) && obstacle.room(point) < 0.0 {
                holder = Some(obstacle.id);
            }
        });
        holder
    }

    /// An obstacle round the goal is passed over, so that the way leads round the others up to it.
    fn first_hit(&self, start: Vec2, end: Vec2) -> Option<usize> {
        let counts =
            |obstacle: &Obstacle| self.counts(obstacle) && obstacle.room(self.leg.end) >= 0.0;
        let hit = self.obstacles.first_hit((start, end), &self.leg, self.clearance / 2.0, counts);
        hit.map(|(index, _)| index)
    }

    /// Follows the way through `corners[first..]` up to the first obstacle, drops the corners after
    /// it, and gives its id and the place just before it.
    fn cut_short(&self, corners: &mut Vec<Vec2>, first: usize, tight: f32) -> Option<(u64, Vec2)> {
        let mut from: Vec2 = self.leg.start;
        let at_start: Leg = Leg::new(from, from);
        for index in first..=corners.len() {
            let to: Vec2 = corners.get(index).copied().unwrap_or(self.leg.end);
            let counts = |obstacle: &Obstacle| self.counts(obstacle);
            if let Some((obstacle, share)) =
                self.obstacles.first_hit((from, to), &at_start, tight / 2.0, counts)
            {
                corners.truncate(index);
                return Some((self.obstacles.all[obstacle].id, from.lerp(to, share)));
            }
            from = to;
        }
        None
    }
}
