//! Bends a placed bolt onto its route, by replaying its subdivision.
//!
//! The route's straight segments are clear. Each midpoint then keeps as much of its displacement,
//! jitter included, as leaves both halves clear, so every segment is clear by induction.

use alloc::vec::Vec;

use glam::Vec2;

use super::{paths::BoltPaths, point::Branch};
use crate::{
    course::{Detour, Detours, Leg},
    obstacles::{
        nearby::{LegArea, NearbyObstacles},
        set::Obstacles,
        view::{ObstacleView, QueryLog},
    },
};

/// The factors on a displacement to try, in order. Negative ones keep a bolt crooked beside a wall.
const DISPLACEMENT_SCALES: [f32; 5] = [1.0, 0.5, -0.6, 0.2, -0.2];

/// Scratch memory for bending bolts around obstacles.
#[derive(Clone, Debug, Default)]
pub struct Deflector {
    /// The points before deflection.
    placed: Vec<Vec2>,
    nearby: NearbyObstacles,
}

impl Deflector {
    /// Bends `paths` onto the detour of leg number `index`, and ends each fork at its first blocked
    /// segment.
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
        let corners = &detours.corners[corners];
        self.placed.clear();
        self.placed.reserve(paths.x.len());
        self.placed.extend((0..paths.point_count).map(|point| paths.point(point)));

        let center = leg.start.midpoint(leg.end);
        let max_distance = |points: &[Vec2]| -> f32 {
            libm::sqrtf(
                points.iter().map(|point| point.distance_squared(center)).fold(0.0, f32::max),
            )
        };
        let radius = 1.01 * max_distance(&self.placed).max(1.25 * max_distance(corners));
        let log = QueryLog::default();
        let view = ObstacleView::new(obstacles, &detours.ignored, detours.filters, &log);
        let area =
            LegArea { view: ObstacleView { margin, endpoints: Some(leg), ..view }, center, radius };
        if !self.nearby.gather(&area) && corners.is_empty() {
            return;
        }

        self.deflect_trunk(paths, leg, corners, &area);
        for fork in &branches[1..] {
            let root = paths.point(fork.parent.into());
            let shift = root - self.placed[fork.start as usize];
            for point in fork.range() {
                paths.set_point(point, self.placed[point] + shift);
            }
            paths.set_point(fork.start as usize, root);
        }
        self.cut_blocked(paths, &branches[1..], &area);
    }

    /// Ends each branch of a figure at its first blocked segment.
    #[inline(never)]
    pub fn cut_figure(
        &mut self,
        paths: &mut BoltPaths,
        branches: &[Branch],
        leg: Leg,
        detours: &Detours,
        obstacles: &Obstacles,
    ) {
        let furthest =
            (0..paths.point_count).map(|point| paths.point(point).distance_squared(leg.start));
        let (radius, log) = (1.01 * libm::sqrtf(furthest.fold(0.0, f32::max)), QueryLog::default());
        let view = ObstacleView::new(obstacles, &detours.ignored, detours.filters, &log);
        let area = LegArea { view, center: leg.start, radius };
        if self.nearby.gather(&area) {
            self.cut_blocked(paths, branches, &area);
        }
    }

    fn cut_blocked(&self, paths: &mut BoltPaths, branches: &[Branch], area: &LegArea) {
        paths.prune(branches, |paths, point| {
            (!self.nearby.is_clear(area, paths.point(point), paths.point(point + 1))).then_some(0.0)
        });
    }

    /// Pins a point of the trunk to each corner, spaced by distance, and fills in between them.
    fn deflect_trunk(&self, paths: &mut BoltPaths, leg: Leg, corners: &[Vec2], area: &LegArea) {
        let waypoints = || corners.iter().copied().chain([leg.end]);
        let segments = || [leg.start].into_iter().chain(waypoints()).zip(waypoints());
        let total: f32 = segments().map(|(from, to)| from.distance(to)).sum();
        let last = paths.trunk_point_count - 1;

        let (mut low, mut traveled) = (0, 0.0);
        for (index, (from, to)) in segments().enumerate() {
            traveled += from.distance(to);
            let corners_left = corners.len() - index;
            let by_distance = (traveled / total * last as f32 + 0.5) as usize;
            let high = if corners_left == 0 {
                last
            } else {
                by_distance.max(low + 1).min(last - corners_left)
            };
            paths.set_point(high, to);
            self.displace_between(paths, low, high, area);
            low = high;
        }
    }

    /// Recursively places the points between indices `low` and `high`, which are already placed.
    fn displace_between(&self, paths: &mut BoltPaths, low: usize, high: usize, area: &LegArea) {
        if high - low < 2 {
            return;
        }
        let middle = low.midpoint(high);
        let fraction = (middle - low) as f32 / (high - low) as f32;
        let (from, to) = (paths.point(low), paths.point(high));
        let (placed_from, placed_to) = (self.placed[low], self.placed[high]);
        let (old, new) = (placed_to - placed_from, to - from);
        let rotation = Vec2::new(old.dot(new), old.perp_dot(new)).normalize_or(Vec2::X);
        let displacement =
            rotation.rotate(self.placed[middle] - placed_from.lerp(placed_to, fraction));

        let on_line = from.lerp(to, fraction);
        let point = DISPLACEMENT_SCALES
            .into_iter()
            .map(|scale| on_line + displacement * scale)
            .find(|&point| {
                self.nearby.is_clear(area, from, point) && self.nearby.is_clear(area, to, point)
            })
            .unwrap_or(on_line);
        paths.set_point(middle, point);
        self.displace_between(paths, low, middle, area);
        self.displace_between(paths, middle, high, area);
    }
}
