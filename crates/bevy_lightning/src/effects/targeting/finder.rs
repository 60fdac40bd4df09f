//! Chooses where a hop of a chain or beam goes.
//!
//! It is a best-first search. Targets end a path, and conductors continue it. A candidate is checked
//! against the obstacles only when its turn comes.

use core::cmp::Reverse;

use bevy::{
    ecs::{entity::EntityHashMap, system::SystemParam},
    prelude::*,
};
use lightning_core::limits::MAX_COORDINATE;

use super::{
    candidates::{Candidate, CandidateQueue, Destination},
    components::ChainTarget,
    conductors::{ConductorIndex, ConductorShape},
    index::{Target, TargetIndex},
};
use crate::{
    components::tracked_endpoints::{TrackedEndpoint, legs_between},
    obstacles::{
        ownership::PartOfBody,
        sight::{LightningSight, Shot, Trace},
    },
    schedule::timestep::Timestep,
    util::hierarchy::{Hierarchy, Transforms},
};

/// A path around obstacles is always searched for this many of the best candidates.
const ALWAYS_SEARCHED: usize = 64;
/// Further candidates are searched until a hop has used this many search steps. The rest need a line
/// of sight.
const MAX_SEARCH_STEPS: u64 = 1_000_000;
const MAX_CONDUCTORS: usize = 128;
/// A hop enters no further conductor once it has queued this many candidates.
const MAX_CANDIDATES: usize = 50_000;

/// A chain or beam that is looking for a target.
#[derive(Clone, Copy)]
pub struct HopRequest<'a> {
    pub timestep: Timestep,
    /// The entity of the chain or beam.
    pub effect: Entity,
    pub filters: u32,
    /// Where the hop starts.
    pub from: &'a TrackedEndpoint,
    pub range: f32,
    /// The caster's earlier ancestors, which are spared as its present ones are.
    pub spared: &'a [Entity],
    /// How often each target has been hit. One with `max_hits` or more is skipped.
    pub hits: &'a EntityHashMap<u32>,
    pub max_hits: u32,
}

/// A clear path to a target.
pub struct HopPath {
    pub target: Entity,
    /// The start, any points on conductors, and the target.
    pub ends: Vec<TrackedEndpoint>,
    /// The limit on each leg. It is longer than the effect's range if a leg runs through a conductor.
    pub range: f32,
}

#[derive(SystemParam)]
pub struct TargetFinder<'w, 's> {
    targets: TargetIndex<'w, 's, ChainTarget>,
    conductors: ConductorIndex<'w, 's>,
    parts: Query<'w, 's, &'static ChildOf, With<PartOfBody>>,
    transforms: Transforms<'w, 's>,
    sight: LightningSight<'w, 's>,
    queue: Local<'s, CandidateQueue>,
    /// The conductors that the search has reached.
    visited: Local<'s, Vec<(u32, Candidate)>>,
    /// The bits of the entities that belong to the caster, sorted.
    caster_entities: Local<'s, Vec<u64>>,
}

impl TargetFinder<'_, '_> {
    /// Sets the caster, which later searches spare.
    pub fn set_caster(&mut self, timestep: Timestep, effect: Entity, caster: &TrackedEndpoint) {
        self.sight.list_own(
            timestep,
            effect,
            core::slice::from_ref(caster),
            &mut self.caster_entities,
        );
        self.caster_entities.sort_unstable();
    }

    /// Whether a game may aim a hop at `target`, which needs no `ChainTarget` and may be at any distance.
    pub fn can_aim_at(&self, request: HopRequest, target: Entity) -> bool {
        let position = self.transforms.global(target).map(|it| it.translation().xy());
        position.is_some_and(|it| it.abs().cmple(Vec2::splat(MAX_COORDINATE)).all())
            && !self.belongs_to_caster(request, target)
    }

    /// Returns the path to the best target.
    pub fn find_best(&mut self, request: HopRequest) -> Option<HopPath> {
        self.targets.prepare(request.range);
        self.search(request, None)
    }

    /// Returns the path to `target`, if it is still a target that the hop can reach.
    pub fn find_path_to(&mut self, request: HopRequest, target: Entity) -> Option<HopPath> {
        self.search(request, Some(self.targets.get(target, request.filters)?))
    }

    /// Routes a hop along `ends`, with no limit if `range` is `None`. Returns `None` if an end has no
    /// valid position.
    pub fn trace(
        &mut self,
        timestep: Timestep,
        effect: Entity,
        ends: &[TrackedEndpoint],
        range: Option<f32>,
    ) -> Option<Trace> {
        let max_length = range.unwrap_or(f32::INFINITY);
        self.sight.trace(timestep, effect, Shot { ends, max_length, may_detour: true })
    }

    fn search(&mut self, request: HopRequest, only: Option<Target>) -> Option<HopPath> {
        self.conductors.prepare();
        self.visited.clear();
        let mut queue = core::mem::take(&mut *self.queue);
        queue.clear();
        let path = self.search_with(&mut queue, request, only);
        *self.queue = queue;
        path
    }

    fn search_with(
        &mut self,
        queue: &mut CandidateQueue,
        request: HopRequest,
        only: Option<Target>,
    ) -> Option<HopPath> {
        let start = ConductorShape::point(request.from.position?.xy());
        self.queue_jumps(queue, request, only, &start, None);
        let (mut traced, mut skipped, mut search_steps): (usize, usize, u64) = (0, 0, 0);
        while let Some(Reverse(candidate)) = queue.pop() {
            if let Destination::Conductor(slot) = candidate.destination
                && (self.is_visited(slot)
                    || self.visited.len() == MAX_CONDUCTORS
                    || traced + skipped + queue.len() >= MAX_CANDIDATES)
            {
                skipped += 1;
                continue;
            }
            let path = self.path_of(request, &candidate);
            let may_detour = traced < ALWAYS_SEARCHED || search_steps < MAX_SEARCH_STEPS;
            traced += 1;
            // The path's range allows for its legs inside conductors, so its last jump is checked by itself.
            let has_jump = path.ends.len() > 2 && candidate.gap[0] != candidate.gap[1];
            let jump = has_jump.then(|| (&path.ends[path.ends.len() - 2..], request.range));
            let is_clear =
                jump.into_iter().chain([(&path.ends[..], path.range)]).all(|(ends, max_length)| {
                    let shot = Shot { ends, max_length, may_detour };
                    self.sight.trace(request.timestep, request.effect, shot).is_some_and(|trace| {
                        search_steps += trace.search_steps;
                        trace.blocked_by.is_none()
                    })
                });
            match candidate.destination {
                _ if !is_clear => {}
                Destination::Target(_) => return Some(path),
                Destination::Conductor(slot) => {
                    self.visited.push((slot, candidate));
                    let previous = Some(self.visited.len() - 1);
                    self.queue_jumps(queue, request, only, self.conductors.get(slot), previous);
                }
            }
        }
        None
    }

    /// Queues the jumps from `shape`, which is the start of the hop or the visited conductor `previous`.
    fn queue_jumps(
        &self,
        queue: &mut CandidateQueue,
        request: HopRequest,
        only: Option<Target>,
        shape: &ConductorShape,
        previous: Option<usize>,
    ) {
        let HopRequest { timestep, filters, range, .. } = request;
        let so_far = previous.map(|index| self.visited[index].1);
        let entry = so_far.map_or(shape.bounds.low, |path| path.gap[1]);
        let mut add =
            |entity: Entity, destination: Destination, gap: [Vec2; 2], attraction: f32| {
                let jump = gap[0].distance(gap[1]);
                if !(0.0..=range).contains(&jump) || self.belongs_to_caster(request, entity) {
                    return;
                }
                let (hits, z) = match destination {
                    Destination::Target(z) => (request.hits.get(&entity).copied().unwrap_or(0), z),
                    Destination::Conductor(_) => (0, 0.0),
                };
                if hits >= request.max_hits {
                    return;
                }
                let air_length = so_far.map_or(0.0, |path| path.air_length) + jump;
                let length = so_far.map_or(0.0, |path| path.length) + entry.distance(gap[0]) + jump;
                let position_key =
                    timestep.rollback_key(|| gap[1].extend(z).to_array().map(f32::to_bits));
                let cost = [air_length, length].map(|length| length / attraction);
                queue.push(Reverse(Candidate {
                    entity,
                    destination,
                    previous,
                    gap,
                    air_length,
                    length,
                    hits,
                    cost,
                    position_key,
                }));
            };

        let area = shape.bounds.grown(range).with_slack();
        let mut add_target = |Target { entity, position, attraction, .. }: Target| {
            if area.distance_squared(position.xy()) == 0.0 {
                let gap = [shape.nearest(position.xy()), position.xy()];
                add(entity, Destination::Target(position.z), gap, attraction);
            }
        };
        match only {
            Some(target) => add_target(target),
            None => {
                let radius = (area.high - area.low).max_element() / 2.0;
                self.targets.for_each_near(
                    area.low.midpoint(area.high),
                    radius,
                    filters,
                    add_target,
                );
            }
        }
        // A conductor is ranked as the best target that could lie behind it.
        let attraction = only.map_or(self.targets.max_attraction(), |target| target.attraction);
        self.conductors.for_each_in(area, filters, |slot, next| {
            if !self.is_visited(slot) {
                add(
                    next.entity,
                    Destination::Conductor(slot),
                    shape.gap_to(next, entry),
                    attraction,
                );
            }
        });
    }

    fn is_visited(&self, slot: u32) -> bool {
        self.visited.iter().any(|(visited, _)| *visited == slot)
    }

    /// Follows a candidate back to the start of the hop.
    fn path_of(&self, request: HopRequest, candidate: &Candidate) -> HopPath {
        let mut ends = vec![match candidate.destination {
            Destination::Target(z) => {
                TrackedEndpoint::new(candidate.entity.into(), Some(candidate.gap[1].extend(z)))
            }
            Destination::Conductor(slot) => self.conductors.get(slot).endpoint_at(candidate.gap[1]),
        }];
        let mut next = candidate;
        while let Some((slot, before)) = next.previous.map(|index| &self.visited[index]) {
            let (entry, exit) = (before.gap[1], next.gap[0]);
            // A point needs no endpoint of its own where there is no jump to or from it.
            let has_exit = exit != next.gap[1];
            let has_entry = entry != before.gap[0] && !(has_exit && entry == exit);
            let points = [
                has_exit.then_some(exit),
                has_entry.then_some(entry),
                // The conductor must be on the path, or it would block the bolt if it is an obstacle.
                (!has_exit && !has_entry).then(|| entry.midpoint(exit)),
            ];
            let conductor = self.conductors.get(*slot);
            ends.extend(points.into_iter().flatten().map(|point| conductor.endpoint_at(point)));
            next = before;
        }
        ends.push(request.from.clone());
        ends.reverse();

        let longest_leg = legs_between(&ends, f32::INFINITY)
            .map(|(start, end)| start.distance(end))
            .fold(0.0, f32::max);
        let range = request.range + if ends.len() > 2 { longest_leg } else { 0.0 };
        HopPath { target: candidate.entity, ends, range }
    }

    /// Whether `entity` belongs to the caster, by the same rule as obstacles.
    fn belongs_to_caster(&self, request: HopRequest, entity: Entity) -> bool {
        let is_own = |entity: Entity| {
            request.spared.contains(&entity)
                || self.caster_entities.binary_search(&entity.to_bits()).is_ok()
        };
        is_own(entity) || self.parts.get(entity).is_ok_and(|child_of| is_own(child_of.parent()))
    }
}
