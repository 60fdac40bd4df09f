//! Queries on the obstacles that affect one leg, each grown by a margin.

use alloc::vec::Vec;
use core::cell::Cell;

use glam::Vec2;

use super::{neighbors::NeighborCache, obstacle::Obstacle, set::Obstacles};
use crate::{course::Leg, limits::MAX_ROUTE_STEPS, spatial::bounds::Bounds};

/// A box's corner moves √2 times as far as its sides when it grows.
const CORNER_GROWTH: f32 = 1.42;

/// Accumulates the area and the cost of all obstacle queries for one course.
#[derive(Default)]
pub struct QueryLog {
    /// No obstacle outside this area has affected any query.
    pub area: Cell<Bounds>,
    /// How many obstacles have been tested.
    tests: Cell<u64>,
}

impl QueryLog {
    /// Many overlapping obstacles make each search step slow, so the tests are limited too.
    pub fn is_over_budget(&self) -> bool {
        self.tests.get() > 5 * MAX_ROUTE_STEPS
    }
}

/// A filtered view of [`Obstacles`], in which each obstacle is grown by a margin.
#[derive(Clone, Copy)]
pub struct ObstacleView<'a> {
    pub obstacles: &'a Obstacles,
    /// The ids to ignore, sorted.
    pub ignored: &'a [u64],
    pub filters: u32,
    /// Obstacles that contain this point are ignored.
    pub ignore_containing: Option<Vec2>,
    pub margin: f32,
    /// If set, an obstacle's margin is reduced so that it does not cover either end of this leg.
    pub endpoints: Option<Leg>,
    pub log: &'a QueryLog,
}

impl<'a> ObstacleView<'a> {
    pub fn new(
        obstacles: &'a Obstacles,
        ignored: &'a [u64],
        filters: u32,
        log: &'a QueryLog,
    ) -> Self {
        Self {
            obstacles,
            ignored,
            filters,
            ignore_containing: None,
            margin: 0.0,
            endpoints: None,
            log,
        }
    }

    /// This view with `margin` around each obstacle, reduced where `leg`'s ends need the room.
    pub fn with_margin(self, margin: f32, leg: Leg) -> Self {
        let is_near_obstacle = |end: Vec2| self.nearest(end, 1.5 * margin).is_some();
        Self {
            margin,
            endpoints: (is_near_obstacle(leg.start) || is_near_obstacle(leg.end)).then_some(leg),
            ..self
        }
    }

    /// This view without the obstacles that contain `point`. `ignored` is scratch memory.
    pub fn without_obstacles_at(self, point: Vec2, ignored: &'a mut Vec<u64>) -> Self {
        ignored.clear();
        ignored.extend(self.ignored);
        self.obstacles.for_each_polygon_containing(point, |polygon| ignored.push(polygon.id));
        ignored.sort_unstable();
        Self { ignored, ignore_containing: Some(point), ..self }
    }

    #[inline]
    pub fn get(&self, slot: u32) -> &'a Obstacle {
        &self.obstacles.all[slot as usize]
    }

    #[inline]
    pub fn margin_of(&self, obstacle: &Obstacle) -> f32 {
        self.endpoints.as_ref().map_or(self.margin, |leg| obstacle.margin_for_leg(self.margin, leg))
    }

    #[inline]
    fn is_included(&self, obstacle: &Obstacle) -> bool {
        self.passes_filters(obstacle.id, obstacle.memberships)
            && self.ignore_containing.is_none_or(|point| obstacle.signed_distance(point) >= 0.0)
    }

    #[inline]
    pub fn passes_filters(&self, id: u64, memberships: u32) -> bool {
        memberships & self.filters != 0 && self.ignored.binary_search(&id).is_err()
    }

    /// Visits each obstacle whose signed distance to `point` is below `radius`, with its slot and
    /// that distance.
    #[inline]
    fn for_each_near(&self, point: Vec2, radius: f32, mut visit: impl FnMut(u32, f32)) {
        let area = Bounds::around(point, CORNER_GROWTH * radius).with_slack();
        let mut tests = 0;
        self.obstacles.grid.any(area, |slot| {
            tests += 1;
            if let Some(distance) = self.distance_within(slot, point, radius) {
                visit(slot, distance);
            }
            false
        });
        self.record(area, tests);
    }

    /// Like `for_each_near`, for a corner of the obstacle in the slot `own`, which is left out.
    #[inline(always)]
    pub fn for_each_neighbor(
        &self,
        (corner, own): (Vec2, u32),
        radius: f32,
        cache: &mut NeighborCache,
        mut visit: impl FnMut(u32, f32),
    ) {
        let area = Bounds::around(corner, CORNER_GROWTH * radius).with_slack();
        let mut tests = 0;
        for &slot in cache.get(&self.obstacles.grid, area).iter().filter(|slot| **slot != own) {
            tests += 1;
            if let Some(distance) = self.distance_within(slot, corner, radius) {
                visit(slot, distance);
            }
        }
        self.record(area, tests);
    }

    /// The signed distance from an obstacle to `point`, if the obstacle counts and that is below `radius`.
    #[inline(always)]
    fn distance_within(&self, slot: u32, point: Vec2, radius: f32) -> Option<f32> {
        let obstacle = self.get(slot);
        let distance = obstacle.signed_distance(point);
        (distance < radius && self.is_included(obstacle)).then_some(distance)
    }

    /// The obstacle nearest to `point`, if its signed distance is below `radius`.
    pub fn nearest(&self, point: Vec2, radius: f32) -> Option<&'a Obstacle> {
        let mut nearest: Option<(u32, f32)> = None;
        self.for_each_near(point, radius, |slot, distance| {
            self.keep_min(&mut nearest, slot, distance)
        });
        nearest.map(|(slot, _)| self.get(slot))
    }

    /// The outward unit normal of the surface that is nearest to `point`, if one is within `radius`.
    pub fn normal_near(&self, point: Vec2, radius: f32) -> Option<Vec2> {
        let mut nearest: Option<(u32, f32)> = None;
        self.for_each_near(point, radius, |slot, _| {
            self.keep_min(&mut nearest, slot, self.get(slot).nearest_surface(point).0)
        });
        nearest.map(|(slot, _)| self.get(slot).nearest_surface(point).1)
    }

    /// The id of an obstacle that contains `point`.
    pub fn obstacle_containing(&self, point: Vec2) -> Option<u64> {
        let mut first: Option<([u32; 2], u64)> = None;
        self.obstacles.for_each_polygon_containing(point, |polygon| {
            if self.passes_filters(polygon.id, polygon.memberships) {
                first =
                    first.max(Some((polygon.corners[0].to_array().map(f32::to_bits), polygon.id)));
            }
        });
        self.nearest(point, 0.0).map(|obstacle| obstacle.id).or(first.map(|(_, id)| id))
    }

    /// The first obstacle on the segment from `start` to `end`: its slot, and the fraction of the
    /// segment at which it is hit.
    pub fn first_hit(&self, start: Vec2, end: Vec2) -> Option<(u32, f32)> {
        let (mut first, mut tests): (Option<(u32, f32)>, u64) = (None, 0);
        self.obstacles.grid.along(start, end, CORNER_GROWTH * self.margin, |slot| {
            tests += 1;
            let obstacle = self.get(slot);
            if let Some(fraction) = obstacle.raycast(start, end, self.margin)
                && first.is_none_or(|(_, earliest)| fraction <= earliest)
                && self.is_included(obstacle)
                && let Some(fraction) = match self.endpoints {
                    Some(_) => obstacle.raycast(start, end, self.margin_of(obstacle)),
                    None => Some(fraction),
                }
            {
                self.keep_min(&mut first, slot, fraction);
            }
            first.map_or(1.0, |(_, fraction)| fraction)
        });
        let hit_point = first.map_or(end, |(_, fraction)| start.lerp(end, fraction));
        let area = Bounds::between(start, hit_point).grown(CORNER_GROWTH * self.margin);
        self.record(area.with_slack(), tests);
        first
    }

    #[inline]
    pub fn is_clear(&self, start: Vec2, end: Vec2) -> bool {
        self.first_hit(start, end).is_none()
    }

    /// Keeps the slot with the lowest value. Ties go to the lowest sort key.
    #[inline]
    fn keep_min(&self, min: &mut Option<(u32, f32)>, slot: u32, value: f32) {
        if min.is_none_or(|(other, lowest)| {
            value < lowest
                || value == lowest
                    && other != slot
                    && self.get(slot).sort_key() < self.get(other).sort_key()
        }) {
            *min = Some((slot, value));
        }
    }

    #[inline]
    fn record(&self, area: Bounds, tests: u64) {
        self.log.area.update(|total| total.union(area));
        self.log.tests.update(|count| count + tests);
    }
}
