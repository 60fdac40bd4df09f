//! A clear way along a course, or the obstacle that there is none past.

use alloc::vec::Vec;
use core::mem::take;

use glam::Vec2;
use smallvec::SmallVec;

use super::{
    attempt::{Failure, Seal, Searches},
    known::KnownRoute,
    ring::{Compass, Rings},
    search::{Corner, Problem},
    set::Obstacles,
    terms::{Outcome, Terms},
    terrain::{Survey, Terrain},
    touch_up::{cut_short, ease_out, step_clear},
};
use crate::{
    bolt::course::{Course, Detour, Detours, Leg},
    limits::{MAX_POINTS, MAX_ROUTE_STEPS, MAX_SIZE},
    space::grid::power_of_two_above,
};

/// The margin of the first try, as a share of the clearance. It fits a door of one tile, and the
/// corners are then eased out to the whole clearance where there is room.
const ROOMY_SHARE: f32 = 0.25;
/// The margin of a second try, for gaps that the first could not pass, at a scale of 1.
const TIGHT_MARGIN: f32 = 0.18;
/// It is no more than this share of the clearance, for a game whose widths are in metres.
const TIGHT_SHARE: f32 = 1.0 / 120.0;

/// Routes courses round obstacles. It holds only scratch memory, so one serves a whole thread.
#[derive(Clone, Debug, Default)]
pub struct Router {
    compass: Compass,
    searches: Searches,
    way: Vec<Corner>,
    ignored: Vec<u64>,
    passed_over: Vec<u64>,
    scratch: KnownRoute,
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
        let terms = Terms { clearance, ..Terms::default() };
        let ignored: SmallVec<[u64; 16]> = ignored.into_iter().collect();
        self.route_on(terms, course, obstacles, &ignored, None).blocker
    }

    /// The same, on any terms. `known` spares it the search while nothing has changed.
    #[doc(hidden)]
    pub fn route_on(
        &mut self,
        mut terms: Terms,
        course: &mut Course,
        obstacles: &Obstacles,
        ignored: &[u64],
        known: Option<&mut KnownRoute>,
    ) -> Outcome {
        if obstacles.is_empty() {
            return Outcome::default();
        }
        let Some(known) = known else {
            let mut scratch: KnownRoute = take(&mut self.scratch);
            scratch.epoch = None;
            let outcome = self.route_on(terms, course, obstacles, ignored, Some(&mut scratch));
            self.scratch = scratch;
            return outcome;
        };
        terms.clearance = if terms.clearance > 0.0 { terms.clearance.min(MAX_SIZE) } else { 0.0 };
        self.ignored.clear();
        self.ignored.extend(ignored);
        self.ignored.sort_unstable();
        self.ignored.dedup();
        if !known.holds_for(course, obstacles, terms, &self.ignored) {
            self.work_out(terms, course, obstacles, known);
        }

        match known.outcome.stop {
            Some((0, _)) => course.clear(),
            Some((legs, stop)) => course.stop_at(legs - 1, stop),
            None => {}
        }
        let Detours { legs, corners, ignored, filters } =
            &mut **course.detours.get_or_insert_default();
        *filters = terms.filters;
        corners.reserve(known.detours.corners.capacity().saturating_sub(corners.len()));
        legs.clone_from(&known.detours.legs);
        corners.clone_from(&known.detours.corners);
        ignored.clone_from(&known.detours.ignored);
        known.outcome
    }

    fn work_out(
        &mut self,
        terms: Terms,
        course: &Course,
        obstacles: &Obstacles,
        known: &mut KnownRoute,
    ) {
        let KnownRoute {
            detours: Detours { legs, corners, ignored, .. }, outcome, seal, area, ..
        } = known;
        legs.clear();
        corners.clear();
        corners.reserve(32);
        *outcome = Outcome::default();
        self.searches.steps_left = MAX_ROUTE_STEPS;
        let (survey, old_seal) = (Survey::default(), seal.take());
        let terrain = Terrain::new(obstacles, ignored, terms.filters, &survey);
        // Each corner takes a point of the trunk.
        let most_corners: usize = (MAX_POINTS / 4 / course.legs().len().max(1)) - 1;

        for (index, &leg) in course.legs().iter().enumerate() {
            let tight: f32 = tight_margin(leg, course.scale(), terms.clearance);
            let start: Vec2 = match terrain
                .holder(leg.start)
                .map_or_else(|| step_clear(&terrain, leg.start, leg.end, tight), Err)
            {
                Ok(start) => start,
                Err(id) => {
                    (outcome.blocker, outcome.stop) = (Some(id), Some((index, leg.start)));
                    break;
                }
            };
            let holder: Option<u64> = terrain.holder(leg.end);
            self.way.clear();
            let found = self.find_way(
                terrain,
                Leg::new(start, leg.end),
                holder.is_some(),
                terms,
                tight,
                old_seal,
            );
            let found = found.and_then(|margin| {
                if self.way.len() < most_corners { Ok(margin) } else { Err(Failure::GaveUp) }
            });
            let first = corners.len();
            corners.push(start);
            match found {
                Ok(_) => corners.extend(self.way.iter().map(|corner| corner.position)),
                Err(Failure::Sealed(new)) => {
                    *seal = Some(new);
                    survey
                        .area
                        .update(|new| if old_seal.is_some() { new.union(*area) } else { new });
                }
                Err(Failure::GaveUp) => outcome.gave_up = true,
                Err(Failure::NoWay) => {}
            }
            if holder.is_some() || found.is_err() {
                let solid =
                    Terrain { margin: tight, cramped: Some(Leg::new(start, start)), ..terrain };
                if let Some((id, stop)) = cut_short(&solid, corners, first, leg.end) {
                    (outcome.blocker, outcome.stop) = (Some(id), Some((index + 1, stop)));
                }
            }
            let next: Vec2 = corners
                .get(first + 1)
                .copied()
                .or(outcome.stop.map(|stop| stop.1))
                .unwrap_or(leg.end);
            if start == leg.start || terrain.is_clear(leg.start, next) {
                corners.remove(first);
            }
            legs.push(Detour { corners: first..corners.len(), margin: found.unwrap_or(tight) });
            if outcome.blocker.is_some() {
                break;
            }
        }
        *area = survey.area.get();
        outcome.steps = MAX_ROUTE_STEPS - self.searches.steps_left;
    }

    /// Fills in `self.way`, and gives the margin that it keeps. What the leg's end `is_held` by is
    /// passed over, so that the way leads round the others up to it.
    fn find_way(
        &mut self,
        terrain: Terrain,
        leg: Leg,
        is_held: bool,
        terms: Terms,
        tight: f32,
        seal: Option<Seal>,
    ) -> Result<f32, Failure> {
        let Self { compass, searches, way, passed_over, .. } = self;
        let mut terrain: Terrain = terrain;
        if is_held {
            passed_over.clear();
            passed_over.extend(terrain.ignored);
            terrain.obstacles.polygons_holding(leg.end, |polygon| passed_over.push(polygon.id));
            passed_over.sort_unstable();
            terrain = Terrain { ignored: passed_over, open_at: Some(leg.end), ..terrain };
        }
        let goal: Vec2 =
            step_clear(&terrain, leg.end, leg.start, tight).map_err(|_| Failure::NoWay)?;
        let ends = Leg::new(leg.start, goal);
        let problem = |margin: f32, rings, is_taut: bool| Problem {
            terrain: terrain.with_margin(margin, ends),
            rings,
            start: leg.start,
            goal,
            longest: terms.longest.min(ends.length() + terms.detour),
            is_taut,
        };
        let thorough = || problem(tight, Rings::fine(compass), false);
        let can_be_sealed = |problem: &Problem| !is_held && problem.terrain.cramped.is_none();
        if let Some(Seal { leg: old, margin }) = seal {
            let now: Problem = thorough();
            if margin == tight
                && can_be_sealed(&now)
                && now.terrain.is_clear(old.start, ends.start)
                && now.terrain.is_clear(old.end, goal)
            {
                return Err(Failure::Sealed(Seal { leg: ends, margin }));
            }
        }

        let mut attempt =
            problem(tight.max(ROOMY_SHARE * terms.clearance), Rings::coarse(compass), true);
        if searches.run(&attempt).is_err() {
            attempt = thorough();
            match searches.run(&attempt) {
                Err(Failure::Sealed(_)) if !can_be_sealed(&attempt) => Err(Failure::NoWay),
                other => other,
            }?;
        }
        searches.forward.write_way(way);
        ease_out(way, &attempt, terms.clearance);
        let last: Vec2 = way.last().map_or(leg.start, |corner| corner.position);
        if goal != leg.end && !terrain.is_clear(last, leg.end) {
            way.push(Corner { position: goal, ..Corner::default() });
        }
        Ok(attempt.terrain.margin)
    }
}

fn tight_margin(leg: Leg, scale: f32, clearance: f32) -> f32 {
    let of_widths: f32 = if clearance > 0.0 { TIGHT_SHARE * clearance } else { f32::INFINITY };
    // Far from the origin, rounding alone would use up a fixed margin.
    let furthest: f32 = leg.start.abs().max(leg.end.abs()).max_element().max(1e-6);
    (TIGHT_MARGIN * scale).min(of_widths) + 5e-6 * power_of_two_above(furthest)
}
