//! Bends a placed bolt onto its route, by replaying its subdivision.
//!
//! The route's straight stretches are clear. Each midpoint then keeps as much of its displacement,
//! jitter included, as leaves both halves clear, so every segment is clear by induction.

use alloc::vec::Vec;

use glam::Vec2;

use super::{
    nearby::{Nearby, Room},
    set::Obstacles,
    terrain::{Survey, Terrain},
};
use crate::bolt::{
    course::{Detour, Detours, Leg},
    paths::BoltPaths,
    point::Branch,
};

/// The shares of a displacement to try in turn. Turning it round keeps a bolt crooked beside a wall.
const RETREATS: [f32; 5] = [1.0, 0.5, -0.6, 0.2, -0.2];

#[derive(Clone, Debug, Default)]
pub struct Deflector {
    /// The points as they were placed.
    placed: Vec<Vec2>,
    nearby: Nearby,
}

impl Deflector {
    #[inline(never)]
    pub fn deflect(
        &mut self,
        paths: &mut BoltPaths,
        branches: &[Branch],
        leg: Leg,
        detours: &Detours,
        index: usize,
        obstacles: &Obstacles,
    ) {
        let Detour { corners, margin } = detours.legs[index].clone();
        let corners: &[Vec2] = &detours.corners[corners];
        self.placed.clear();
        self.placed.reserve(paths.x.len());
        self.placed.extend((0..paths.points).map(|point| paths.point(point)));

        let center: Vec2 = leg.start.midpoint(leg.end);
        let furthest = |points: &[Vec2]| -> f32 {
            libm::sqrtf(
                points.iter().map(|point| point.distance_squared(center)).fold(0.0, f32::max),
            )
        };
        let radius: f32 = 1.01 * furthest(&self.placed).max(1.25 * furthest(corners));
        let survey = Survey::default();
        let terrain = Terrain::new(obstacles, &detours.ignored, detours.filters, &survey);
        let room =
            Room { terrain: Terrain { margin, cramped: Some(leg), ..terrain }, center, radius };
        if !self.nearby.gather(&room) && corners.is_empty() {
            return;
        }

        self.steer_trunk(paths, leg, corners, &room);
        for fork in &branches[1..] {
            let root: Vec2 = paths.point(fork.parent.into());
            let shift: Vec2 = root - self.placed[fork.start as usize];
            for point in fork.range() {
                paths.set_point(point, self.placed[point] + shift);
            }
            paths.set_point(fork.start as usize, root);
        }
        paths.prune(&branches[1..], |paths, point| {
            (!self.nearby.is_clear(&room, paths.point(point), paths.point(point + 1)))
                .then_some(0.0)
        });
    }

    /// Pins a point of the trunk to each corner, spaced by distance, and fills in between them.
    fn steer_trunk(&self, paths: &mut BoltPaths, leg: Leg, corners: &[Vec2], room: &Room) {
        let stops = || corners.iter().copied().chain([leg.end]);
        let stretches = || [leg.start].into_iter().chain(stops()).zip(stops());
        let total: f32 = stretches().map(|(from, to)| from.distance(to)).sum();
        let last: usize = paths.trunk_points - 1;

        let (mut low, mut travelled): (usize, f32) = (0, 0.0);
        for (passed, (from, to)) in stretches().enumerate() {
            travelled += from.distance(to);
            let corners_left: usize = corners.len() - passed;
            let by_distance = (travelled / total * last as f32 + 0.5) as usize;
            let high: usize = if corners_left == 0 {
                last
            } else {
                by_distance.max(low + 1).min(last - corners_left)
            };
            paths.set_point(high, to);
            self.fill(paths, low, high, room);
            low = high;
        }
    }

    fn fill(&self, paths: &mut BoltPaths, low: usize, high: usize, room: &Room) {
        if high - low < 2 {
            return;
        }
        let middle: usize = low.midpoint(high);
        let share = (middle - low) as f32 / (high - low) as f32;
        let (from, to): (Vec2, Vec2) = (paths.point(low), paths.point(high));
        let (placed_from, placed_to): (Vec2, Vec2) = (self.placed[low], self.placed[high]);
        let (old, new): (Vec2, Vec2) = (placed_to - placed_from, to - from);
        let turn = Vec2::new(old.dot(new), old.perp_dot(new)).normalize_or(Vec2::X);
        let displacement: Vec2 =
            turn.rotate(self.placed[middle] - placed_from.lerp(placed_to, share));

        let on_line: Vec2 = from.lerp(to, share);
        let point: Vec2 = RETREATS
            .into_iter()
            .map(|retreat| on_line + displacement * retreat)
            .find(|&point| {
                self.nearby.is_clear(room, from, point) && self.nearby.is_clear(room, to, point)
            })
            .unwrap_or(on_line);
        paths.set_point(middle, point);
        self.fill(paths, low, middle, room);
        self.fill(paths, middle, high, room);
    }
}
