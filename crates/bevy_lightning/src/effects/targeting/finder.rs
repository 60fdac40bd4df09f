//! Chooses where a hop goes.
//!
//! It is a best-first search. Targets end a path, and conductors continue it. A jump is measured exactly, and
//! checked against the obstacles, only when its turn comes.
//!
//! The points where a hop enters and leaves conductors become the `via` endpoints of its one lightning, so a conductor
//! adds no hop, delay or event. Three more things keep the search cheap:
//!
//! - If no target is in direct range, no conductor is entered unless some target is near one that the hop might reach.
//! - When a wall blocks a candidate, it is followed to both ends as a `Barrier`. Later candidates whose way around
//!   those ends would be out of range are dropped without a route search.
//! - A fan takes all its targets from one search.

use core::cmp::Reverse;

use bevy::{ecs::entity::EntityHashSet, prelude::*};
use lightning_core::internal::Bounds;

use super::{
    candidates::{Candidate, CandidateQueue, Destination},
    components::ChainTarget,
    conductors::{ConductorIndex, ConductorShape},
    index::{Target, TargetIndex},
    paths::{PathChecker, Visit},
    ranking::{Rank, Ranker},
    request::Found,
};

const MAX_CONDUCTORS: usize = 128;
/// A hop enters no further conductor once it has this many candidates.
const MAX_CANDIDATES: usize = 50_000;
/// Keeps rounding from lifting a lower limit above the exact length.
const ESTIMATE_FACTOR: f32 = 0.999;

/// Memory that searches reuse.
#[derive(Default)]
pub struct Scratch {
    queue: CandidateQueue,
    /// The conductors that the search has reached.
    visits: Vec<Visit>,
    /// For each slot of the `ConductorIndex`.
    is_visited: Vec<bool>,
    chosen: EntityHashSet,
}

/// One search.
pub struct Finder<'a, 'r, 'w, 's> {
    pub targets: &'a TargetIndex<'w, 's, ChainTarget>,
    pub conductors: &'a ConductorIndex<'w, 's>,
    /// The only targets to consider, if the search has a list.
    pub among: Option<&'a [Target]>,
    pub ranker: &'a mut Ranker<'r, 'w, 's>,
    pub scratch: &'a mut Scratch,
    pub start: ConductorShape,
    pub range: f32,
    pub filters: u32,
}

impl Finder<'_, '_, '_, '_> {
    pub fn find(&mut self, checker: &mut PathChecker) -> Vec<Found> {
        let Scratch { queue, visits, is_visited, chosen } = &mut *self.scratch;
        queue.clear();
        visits.clear();
        chosen.clear();
        is_visited.clear();
        is_visited.resize(self.conductors.len(), false);
        self.queue_targets(None, checker);
        let best_possible = self.best_possible_target();
        if let Some(best_possible) = best_possible {
            self.queue_conductors(None, best_possible);
        }
        let (mut found, mut taken): (Vec<Found>, usize) = (Vec::new(), 0);
        while found.len() < self.ranker.search.count
            && let Some(Reverse(candidate)) = self.scratch.queue.pop()
        {
            let Scratch { queue, visits, is_visited, chosen } = &*self.scratch;
            let is_needless = match candidate.destination {
                Destination::Target(_) => chosen.contains(&candidate.entity),
                Destination::Conductor(slot) => {
                    is_visited[slot as usize]
                        || visits.len() == MAX_CONDUCTORS
                        || taken + queue.len() >= MAX_CANDIDATES
                }
            };
            let gap = match candidate.gap {
                _ if is_needless => None,
                None => {
                    self.queue_exact(candidate, checker);
                    continue;
                }
                gap => gap,
            };
            taken += 1;
            let Some(gap) = gap else { continue };
            let Some(path) = checker.clear_path(visits, &candidate, gap) else { continue };
            match (candidate.destination, best_possible) {
                (Destination::Conductor(slot), Some(best_possible)) => {
                    let Candidate { previous, air_length, length, .. } = candidate;
                    let visit = Some(visits.len());
                    self.scratch.visits.push(Visit { slot, previous, gap, air_length, length });
                    self.scratch.is_visited[slot as usize] = true;
                    self.queue_targets(visit, checker);
                    self.queue_conductors(visit, best_possible);
                }
                _ => {
                    self.scratch.chosen.insert(candidate.entity);
                    checker.reset_budget();
                    found.push(path);
                }
            }
        }
        found
    }

    /// Returns the rank and attraction that a conductor is given: those of the best target that could lie behind
    /// it. Returns `None` if no conductor can lead to a target, which keeps an idle beam from visiting them all.
    fn best_possible_target(&mut self) -> Option<(Rank, f32)> {
        let Self { conductors, range, filters, .. } = *self;
        let is_any_near = |area: Bounds| {
            let mut is_near = false;
            conductors.for_each_in(area.grown(range).with_slack(), filters, |_, _| is_near = true);
            is_near
        };
        if !is_any_near(self.start.bounds) {
            return None;
        }
        let (is_anything_queued, is_listed) =
            (!self.scratch.queue.is_empty(), self.among.is_some());
        let unlisted = (Rank::default(), self.targets.max_attraction());
        // The search will end at the first clear target, so ranking all the others would cost more than it saves.
        if is_anything_queued && !is_listed {
            return Some(unlisted);
        }
        let start = self.start.bounds;
        let mut reach: Option<Bounds> = None;
        let mut best: Option<(Rank, f32)> = None;
        let mut consider = |target: &Target, reach: &mut Option<Bounds>| {
            let mut reach =
                || *reach.get_or_insert_with(|| conductors.reach_from(start, range, filters));
            if (best.is_none() || is_listed)
                && (is_anything_queued || target.min_distance(reach()) == 0.0)
                && is_any_near(Bounds::around(target.position.xy(), target.radius))
                && let Some(rank) = self.ranker.rank(target)
            {
                let (best_rank, attraction) = best.unwrap_or((rank, 0.0));
                best = Some((best_rank.min(rank), attraction.max(target.attraction)));
            }
        };
        match self.among {
            Some(targets) => targets.iter().for_each(|target| consider(target, &mut reach)),
            None if self.targets.is_empty() => {}
            None => {
                let area = conductors.reach_from(start, range, filters);
                self.targets
                    .for_each_near(area, filters, |target| consider(target, &mut Some(area)));
            }
        }
        if is_listed { best } else { best.and(Some(unlisted)) }
    }

    /// The shape that a jump leaves, and the path to that shape unless it is the start of the hop.
    fn source(&self, previous: Option<usize>) -> (ConductorShape, Option<Visit>) {
        let visit = previous.map(|index| self.scratch.visits[index]);
        (visit.map_or(self.start, |visit| *self.conductors.get(visit.slot)), visit)
    }

    fn queue_targets(&mut self, previous: Option<usize>, checker: &PathChecker) {
        let Self { targets, among, range, filters, .. } = *self;
        let (shape, _) = self.source(previous);
        let mut add = |target: &Target| {
            let jump = ESTIMATE_FACTOR * target.min_distance(shape.bounds);
            if jump <= range
                && !checker.is_walled_off(
                    shape.bounds,
                    Bounds::around(target.position.xy(), target.radius),
                )
                && let Some(rank) = self.ranker.rank(target)
            {
                let destination = Destination::Target(*target);
                let candidate = self.estimate(
                    target.entity,
                    destination,
                    previous,
                    jump,
                    (rank, target.attraction),
                );
                match previous {
                    None => self.queue_exact(candidate, checker),
                    // A jump from a conductor is slow to measure, and most never get their turn.
                    Some(_) => self.scratch.queue.push(Reverse(candidate)),
                }
            }
        };
        match among {
            Some(targets) => targets.iter().for_each(add),
            None => {
                targets.for_each_near(shape.bounds.grown(range).with_slack(), filters, &mut add)
            }
        }
    }

    fn queue_conductors(&mut self, previous: Option<usize>, best_possible: (Rank, f32)) {
        let Self { conductors, range, filters, .. } = *self;
        let from = self.source(previous).0.bounds;
        conductors.for_each_in(from.grown(range).with_slack(), filters, |slot, next| {
            let between = (from.low - next.bounds.high).max(next.bounds.low - from.high);
            let jump = ESTIMATE_FACTOR * between.max(Vec2::ZERO).length();
            if !self.scratch.is_visited[slot as usize]
                && jump <= range
                && self.ranker.allows(next.entity)
            {
                let destination = Destination::Conductor(slot);
                let candidate =
                    self.estimate(next.entity, destination, previous, jump, best_possible);
                self.scratch.queue.push(Reverse(candidate));
            }
        });
    }

    fn estimate(
        &self,
        entity: Entity,
        destination: Destination,
        previous: Option<usize>,
        min_jump: f32,
        (rank, attraction): (Rank, f32),
    ) -> Candidate {
        let visit = previous.map(|index| &self.scratch.visits[index]);
        Candidate {
            entity,
            destination,
            previous,
            rank,
            attraction,
            gap: None,
            air_length: visit.map_or(0.0, |visit| visit.air_length) + min_jump,
            length: visit.map_or(0.0, |visit| visit.length) + min_jump,
            position_key: None,
        }
    }

    /// Measures a jump, and queues it again if it is in range and in the cone.
    fn queue_exact(&mut self, candidate: Candidate, checker: &PathChecker) {
        let (shape, visit) = self.source(candidate.previous);
        let entry = visit.map_or(checker.start(), |visit| visit.gap[1]);
        let (air_length, length) =
            visit.map_or((0.0, 0.0), |visit| (visit.air_length, visit.length));
        // The cone applies to the first jump through the air, or to a target that needs none.
        let cone = self.ranker.cone.filter(|_| air_length == 0.0);
        let (gap, jump, z, is_in_cone) = match candidate.destination {
            Destination::Target(target) => {
                let exit = shape.nearest(target.position.xy());
                let is_in_cone =
                    cone.is_none_or(|it| it.touches(target.position.xy(), target.radius));
                ([exit, target.landing(exit)], target.distance(exit), target.position.z, is_in_cone)
            }
            Destination::Conductor(slot) => {
                let gap = shape.gap_to(self.conductors.get(slot), entry);
                let jump = gap[0].distance(gap[1]);
                (gap, jump, 0.0, cone.is_none_or(|it| jump == 0.0 || it.touches(gap[1], 0.0)))
            }
        };
        if jump <= self.range && is_in_cone {
            self.scratch.queue.push(Reverse(Candidate {
                gap: Some(gap),
                air_length: air_length + jump,
                length: length + entry.distance(gap[0]) + jump,
                position_key: self.ranker.position_key(gap[1].extend(z)),
                ..candidate
            }));
        }
    }
}
