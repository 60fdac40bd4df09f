//! The obstacles as one leg meets them: without its own, and each grown by a margin.

use core::cell::Cell;

use glam::Vec2;

use super::{obstacle::Obstacle, set::Obstacles};
use crate::{bolt::course::Leg, limits::MAX_ROUTE_STEPS, space::bounds::Bounds};

/// A box's corner moves √2 times as far as its sides when it grows.
const CORNER_REACH: f32 = 1.42;

/// What all the questions about one course have come to.
#[derive(Default)]
pub struct Survey {
    /// No obstacle outside this has had a say in any answer.
    pub area: Cell<Bounds>,
    /// How many obstacles have been looked at.
    looks: Cell<u64>,
}

impl Survey {
    /// Obstacles that are heaped on one another make each step slow, so looks are limited too.
    pub fn is_spent(&self) -> bool {
        self.looks.get() > 5 * MAX_ROUTE_STEPS
    }
}

#[derive(Clone, Copy)]
pub struct Terrain<'a> {
    pub obstacles: &'a Obstacles,
    /// Sorted.
    pub ignored: &'a [u64],
    pub filters: u32,
    /// The obstacles that hold this point are passed over.
    pub open_at: Option<Vec2>,
    pub margin: f32,
    /// Where an end of this is nearer to an obstacle, that one's margin is less.
    pub cramped: Option<Leg>,
    pub survey: &'a Survey,
}

impl<'a> Terrain<'a> {
    pub fn new(
        obstacles: &'a Obstacles,
        ignored: &'a [u64],
        filters: u32,
        survey: &'a Survey,
    ) -> Self {
        Self { obstacles, ignored, filters, open_at: None, margin: 0.0, cramped: None, survey }
    }

    /// This terrain with `margin` round each obstacle, but for the room that `leg`'s ends need.
    pub fn with_margin(self, margin: f32, leg: Leg) -> Self {
        let is_cramped = |end: Vec2| self.nearest(end, 1.5 * margin).is_some();
        Self {
            margin,
            cramped: (is_cramped(leg.start) || is_cramped(leg.end)).then_some(leg),
            ..self
        }
    }

    #[inline]
    pub fn get(&self, slot: u32) -> &'a Obstacle {
        &self.obstacles.all[slot as usize]
    }

    #[inline]
    pub fn margin_of(&self, obstacle: &Obstacle) -> f32 {
        self.cramped.as_ref().map_or(self.margin, |leg| obstacle.margin(self.margin, leg))
    }

    #[inline]
    fn counts(&self, obstacle: &Obstacle) -> bool {
        self.meets(obstacle.id, obstacle.memberships)
            && self.open_at.is_none_or(|point| obstacle.room(point) >= 0.0)
    }

    #[inline]
    pub fn meets(&self, id: u64, memberships: u32) -> bool {
        memberships & self.filters != 0 && self.ignored.binary_search(&id).is_err()
    }

    /// Visits each obstacle that would hold `point` if it grew by `reach`, with its room from it.
    #[inline]
    pub fn around(
        &self,
        point: Vec2,
        reach: f32,
        except: Option<u32>,
        mut visit: impl FnMut(u32, f32),
    ) {
        let area = Bounds::around(point, CORNER_REACH * reach).with_slack();
        let mut looks: u64 = 0;
        self.obstacles.grid.sift(
            area,
            |slot, _| Some(slot) != except,
            |slot| {
                looks += 1;
                let room: f32 = self.get(slot).room(point);
                if room < reach && self.counts(self.get(slot)) {
                    visit(slot, room);
                }
            },
        );
        self.record(area, looks);
    }

    /// The obstacle that leaves `point` the least room, if that is less than `reach`.
    pub fn nearest(&self, point: Vec2, reach: f32) -> Option<&'a Obstacle> {
        let mut nearest: Option<(u32, f32)> = None;
        self.around(point, reach, None, |slot, room| self.keep_least(&mut nearest, slot, room));
        nearest.map(|(slot, _)| self.get(slot))
    }

    /// The id of an obstacle that `point` is in.
    pub fn holder(&self, point: Vec2) -> Option<u64> {
        let mut first: Option<([u32; 2], u64)> = None;
        self.obstacles.polygons_holding(point, |polygon| {
            if self.meets(polygon.id, polygon.memberships) {
                first =
                    first.max(Some((polygon.corners[0].to_array().map(f32::to_bits), polygon.id)));
            }
        });
        self.nearest(point, 0.0).map(|obstacle| obstacle.id).or(first.map(|(_, id)| id))
    }

    /// The first obstacle on the way from `start` to `end`: its slot, and the share of the way.
    pub fn first_hit(&self, start: Vec2, end: Vec2) -> Option<(u32, f32)> {
        let (mut first, mut looks): (Option<(u32, f32)>, u64) = (None, 0);
        self.obstacles.grid.along(start, end, CORNER_REACH * self.margin, |slot| {
            looks += 1;
            let obstacle: &Obstacle = self.get(slot);
            if let Some(share) = obstacle.entry(start, end, self.margin)
                && first.is_none_or(|(_, earliest)| share <= earliest)
                && self.counts(obstacle)
                && let Some(share) = match self.cramped {
                    Some(_) => obstacle.entry(start, end, self.margin_of(obstacle)),
                    None => Some(share),
                }
            {
                self.keep_least(&mut first, slot, share);
            }
            first.map_or(1.0, |(_, share)| share)
        });
        let reached: Vec2 = first.map_or(end, |(_, share)| start.lerp(end, share));
        let area = Bounds::between(start, reached).grown(CORNER_REACH * self.margin);
        self.record(area.with_slack(), looks);
        first
    }

    #[inline]
    pub fn is_clear(&self, start: Vec2, end: Vec2) -> bool {
        self.first_hit(start, end).is_none()
    }

    #[inline]
    fn keep_least(&self, least: &mut Option<(u32, f32)>, slot: u32, value: f32) {
        if least.is_none_or(|(other, lowest)| {
            value < lowest
                || value == lowest
                    && other != slot
                    && self.get(slot).rank() < self.get(other).rank()
        }) {
            *least = Some((slot, value));
        }
    }

    #[inline]
    fn record(&self, area: Bounds, looks: u64) {
        self.survey.area.update(|known| known.union(area));
        self.survey.looks.update(|count| count + looks);
    }
}
