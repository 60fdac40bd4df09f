//! Turns a candidate into the endpoints of a lightning, and checks them against the obstacles.

use bevy::prelude::*;
use lightning_core::internal::{Barrier, Bounds};

use super::{
    candidates::{Candidate, Destination},
    conductors::{ConductorIndex, endpoint_on},
    index::Target,
    request::Found,
};
use crate::{
    components::tracked_endpoints::{TrackedEndpoint, legs_between},
    effects::kit::query::ActiveSpawner,
    obstacles::sight::{LightningSight, Shot, Trace},
    util::hierarchy::{Hierarchy, Transforms, affine_2d},
};

/// A path around obstacles is always searched for this many of the best candidates.
const ALWAYS_SEARCHED: usize = 64;
/// Further candidates are searched until a hop has used this many search steps. The rest need a line
/// of sight.
const MAX_SEARCH_STEPS: u64 = 1_000_000;
/// How many of the walls that block candidates are followed, and how far, as a multiple of the range.
const MAX_BARRIERS: usize = 8;
const BARRIER_LENGTH: f32 = 3.0;

/// A conductor that a search has reached. The other fields are those of its [`Candidate`].
#[derive(Clone, Copy)]
pub struct Visit {
    pub slot: u32,
    pub previous: Option<usize>,
    pub gap: [Vec2; 2],
    pub air_length: f32,
    pub length: f32,
}

/// What a search has learnt of the obstacles, and what that has cost.
#[derive(Default)]
pub struct Effort {
    traced: usize,
    search_steps: u64,
    barriers: Vec<Barrier>,
    barriers_tried: usize,
}

pub struct PathChecker<'a, 'w, 's> {
    pub effect: &'a ActiveSpawner,
    /// Where the hop starts. It has a position.
    pub from: &'a TrackedEndpoint,
    pub range: f32,
    pub conductors: &'a ConductorIndex<'w, 's>,
    pub transforms: &'a Transforms<'w, 's>,
    pub sight: &'a mut LightningSight<'w, 's>,
    /// Whether an entity is a target or a conductor, and so does not block the bolts that go to it.
    pub is_destination: &'a dyn Fn(Entity) -> bool,
    pub effort: Effort,
}

/// The endpoint where a bolt lands on `target`, at `point`.
pub fn endpoint_at(target: &Target, point: Vec2, transforms: &Transforms) -> TrackedEndpoint {
    match transforms.global(target.entity).filter(|_| target.radius > 0.0) {
        Some(transform) => {
            endpoint_on(target.entity, affine_2d(&transform), point.extend(target.position.z))
        }
        None => TrackedEndpoint::new(target.entity.into(), Some(target.position)),
    }
}

impl PathChecker<'_, '_, '_> {
    pub fn start(&self) -> Vec2 {
        self.from.position.unwrap_or_default().xy()
    }

    /// Each further target of a fan may take as much effort as the first.
    pub fn reset_budget(&mut self) {
        (self.effort.traced, self.effort.search_steps) = (0, 0);
    }

    /// Whether a wall that has blocked an earlier candidate blocks every jump between the two areas.
    pub fn is_walled_off(&self, from: Bounds, to: Bounds) -> bool {
        self.effort.barriers.iter().any(|barrier| barrier.separates(from, to, self.range))
    }

    /// Returns the path to a candidate, unless an obstacle blocks it.
    pub fn clear_path(
        &mut self,
        visits: &[Visit],
        candidate: &Candidate,
        gap: [Vec2; 2],
    ) -> Option<Found> {
        if self.is_walled_off(Bounds::around(gap[0], 0.0), Bounds::around(gap[1], 0.0)) {
            return None;
        }
        let path = self.path_of(visits, candidate, gap);
        let may_detour =
            self.effort.traced < ALWAYS_SEARCHED || self.effort.search_steps < MAX_SEARCH_STEPS;
        self.effort.traced += 1;
        // The path's range allows for its legs inside conductors, so its last jump is checked by itself.
        let has_jump = path.ends.len() > 2 && gap[0] != gap[1];
        let jump = has_jump.then(|| (&path.ends[path.ends.len() - 2..], self.range));
        for (ends, max_length) in jump.into_iter().chain([(&path.ends[..], path.range)]) {
            let shot = Shot { ends, max_length, may_detour, filters: Some(self.effect.filters) };
            let trace = self.sight.trace(self.effect.entity, shot)?;
            self.effort.search_steps += trace.route.search_steps;
            if trace.blocked_by.is_some() {
                self.follow_wall(&trace);
                return None;
            }
        }
        Some(path)
    }

    fn follow_wall(&mut self, trace: &Trace) {
        self.effort.barriers_tried += 1;
        if self.effort.barriers_tried > MAX_BARRIERS {
            return;
        }
        let mut own: Vec<u64> = Vec::new();
        self.sight.list_own(self.effect.entity, self.from, &mut own);
        // A target's or the caster's own obstacle blocks only some jumps, so it cannot wall off the others.
        let is_solid = |it: Entity| !(self.is_destination)(it) && !own.contains(&it.to_bits());
        let barrier =
            self.sight.barrier(self.effect.entity, trace, BARRIER_LENGTH * self.range, is_solid);
        self.effort.barriers.extend(barrier);
    }

    /// Follows a candidate back to the start of the hop.
    fn path_of(&self, visits: &[Visit], candidate: &Candidate, gap: [Vec2; 2]) -> Found {
        let mut ends = vec![match candidate.destination {
            Destination::Target(target) => endpoint_at(&target, gap[1], self.transforms),
            Destination::Conductor(slot) => self.conductors.get(slot).endpoint_at(gap[1]),
        }];
        let (mut previous, mut next_gap) = (candidate.previous, gap);
        while let Some(visit) = previous.map(|index| &visits[index]) {
            let (entry, exit) = (visit.gap[1], next_gap[0]);
            // A point needs no endpoint of its own where there is no jump to or from it.
            let has_exit = exit != next_gap[1];
            let has_entry = entry != visit.gap[0] && !(has_exit && entry == exit);
            let points = [
                has_exit.then_some(exit),
                has_entry.then_some(entry),
                // The conductor must be on the path, or it would block the bolt if it is an obstacle.
                (!has_exit && !has_entry).then(|| entry.midpoint(exit)),
            ];
            let conductor = self.conductors.get(visit.slot);
            ends.extend(points.into_iter().flatten().map(|point| conductor.endpoint_at(point)));
            (previous, next_gap) = (visit.previous, visit.gap);
        }
        // A hop crosses the body of a large target, and leaves from its edge.
        let crosses_body = next_gap[0] != self.start();
        if crosses_body
            && next_gap[0] != next_gap[1]
            && let Some(body) = self.from.of.entity()
            && let Some(transform) = self.transforms.global(body)
        {
            let exit = next_gap[0].extend(transform.translation().z);
            ends.push(endpoint_on(body, affine_2d(&transform), exit));
        }
        ends.push(self.from.clone());
        ends.reverse();

        let longest_leg = legs_between(&ends, f32::INFINITY)
            .map(|(start, end)| start.distance(end))
            .fold(0.0, f32::max);
        let has_long_leg = ends.len() > 2 || crosses_body || gap[0].distance(gap[1]) > self.range;
        // The range limits every leg, and one through a conductor or a large body may be longer than a jump.
        let range = self.range + if has_long_leg { longest_leg } else { 0.0 };
        Found { target: candidate.entity, position: gap[1], ends, range }
    }
}
