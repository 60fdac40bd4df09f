//! A clear way along a course, or the obstacle that there is none past.

use alloc::vec::Vec;
use core::mem::take;

use glam::Vec2;
use smallvec::SmallVec;

use super::{
    known::KnownRoute,
    ring::{Compass, RING_MARGINS, Rings},
    search::{Corner, Problem, Search, Status},
    set::Obstacles,
    terrain::{Survey, Terrain},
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
/// A search from the goal tells sooner that it is sealed in. It starts after this many steps of
/// the real search, and gets one for each eight of those.
const HEAD_START: u64 = 1500;
/// Obstacles that are heaped on one another make each step slow, so looks at them are limited too.
const MAX_LOOKS: u64 = 5 * MAX_ROUTE_STEPS;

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

#[derive(Clone, Debug, Default)]
struct Searches {
    forward: Search,
    backward: Search,
    steps_left: u64,
}

/// What a route must keep to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    /// The room that it leaves round obstacles where it can, in world units.
    pub clearance: f32,
    /// A leg whose detour would be longer than this is blocked.
    pub longest: f32,
    /// So is one whose detour would add more than this to its length. At 0 it is never bent.
    pub detour: f32,
    /// It meets only the obstacles whose memberships share a bit with these.
    pub filters: u32,
}

impl Default for Terms {
    fn default() -> Self {
        Self { clearance: 0.0, longest: f32::INFINITY, detour: f32::INFINITY, filters: u32::MAX }
    }
}

/// What came of routing a course.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The id of the obstacle that blocks it.
    pub blocker: Option<u64>,
    /// It is blocked only because a limit stopped the search.
    pub gave_up: bool,
    /// How many legs are left, and where the last now ends.
    stop: Option<(usize, Vec2)>,
}

/// Two points with no way between them at a margin.
#[derive(Clone, Copy, Debug)]
pub struct Seal {
    leg: Leg,
    margin: f32,
}

/// Why no way was found.
#[derive(Clone, Copy)]
enum Failure {
    NoWay,
    Sealed(Seal),
    GaveUp,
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
            let first: usize = corners.len();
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

        let mut attempt: Problem =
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

impl Searches {
    fn run(&mut self, problem: &Problem) -> Result<(), Failure> {
        let Self { forward, backward, steps_left } = self;
        let reversed = Problem { start: problem.goal, goal: problem.start, ..*problem };
        let (mut ahead, mut behind): (Status, Option<Status>) = (forward.begin(problem), None);
        while ahead == Status::Open && behind != Some(Status::Exhausted) {
            if forward.steps >= *steps_left || problem.terrain.survey.looks.get() > MAX_LOOKS {
                *steps_left = 0;
                return Err(Failure::GaveUp);
            }
            match behind {
                None if forward.steps > HEAD_START => behind = Some(backward.begin(&reversed)),
                Some(Status::Open) if 8 * backward.steps < forward.steps => {
                    behind = Some(backward.advance(&reversed));
                }
                _ => ahead = forward.advance(problem),
            }
        }
        *steps_left = steps_left.saturating_sub(forward.steps);
        let seal =
            Seal { leg: Leg::new(problem.start, problem.goal), margin: problem.terrain.margin };
        match ahead {
            Status::Found => Ok(()),
            Status::Exhausted if forward.is_proof => Err(Failure::Sealed(seal)),
            Status::Open if backward.is_proof => Err(Failure::Sealed(seal)),
            _ => Err(Failure::NoWay),
        }
    }
}

fn tight_margin(leg: Leg, scale: f32, clearance: f32) -> f32 {
    let of_widths: f32 = if clearance > 0.0 { TIGHT_SHARE * clearance } else { f32::INFINITY };
    // Far from the origin, rounding alone would use up a fixed margin.
    let furthest: f32 = leg.start.abs().max(leg.end.abs()).max_element().max(1e-6);
    (TIGHT_MARGIN * scale).min(of_widths) + 5e-6 * power_of_two_above(furthest)
}

/// `point`, or a place just beside it if it is on an outline, where no margin would be left to close
/// the seams between tiles. If there is no such place, the result is what it touches.
fn step_clear(terrain: &Terrain, point: Vec2, towards: Vec2, tight: f32) -> Result<Vec2, u64> {
    let Some(touched) = terrain.nearest(point, tight / 4.0) else { return Ok(point) };
    let ahead: Vec2 = (towards - point).normalize_or(Vec2::X) * tight;
    let turns = [
        (1.0, 0.0),
        (0.7, 0.7),
        (0.7, -0.7),
        (0.0, 1.0),
        (0.0, -1.0),
        (-0.7, 0.7),
        (-0.7, -0.7),
        (-1.0, 0.0),
    ];
    let mut places = turns.into_iter().map(|turn| point + ahead.rotate(turn.into()));
    let is_free = |place: &Vec2| {
        terrain.nearest(*place, tight / 4.0).is_none()
            && terrain.is_clear(point, *place)
            && terrain.holder(*place).is_none()
    };
    places.find(is_free).ok_or(touched.id)
}

/// Moves each corner as far towards `clearance` from its obstacle as others leave room for.
fn ease_out(way: &mut [Corner], problem: &Problem, clearance: f32) {
    let Problem { terrain, rings, start, goal, longest, .. } = problem;
    let points = || way.iter().map(|corner| corner.position);
    let stretches = [*start].into_iter().chain(points()).zip(points().chain([*goal]));
    let mut spare: f32 = longest - stretches.map(|(from, to)| from.distance(to)).sum::<f32>();
    let mut before: Vec2 = *start;
    for index in 0..way.len() {
        let after: Vec2 = way.get(index + 1).map_or(*goal, |corner| corner.position);
        let Corner { position, slot, number } = way[index];
        let length_by = |corner: Vec2| before.distance(corner) + corner.distance(after);
        let mut distances = [1.0, 0.6, 0.45].into_iter().map(|share| share * clearance);
        let eased: Option<Vec2> = distances.find_map(|distance| {
            let eased: Vec2 = rings.corner(terrain.get(slot), distance, number);
            let fits: bool = distance > RING_MARGINS * terrain.margin
                && length_by(eased) - length_by(position) <= spare
                && terrain.nearest(eased, 0.95 * distance).is_none()
                && terrain.is_clear(before, eased)
                && terrain.is_clear(eased, after);
            fits.then_some(eased)
        });
        spare -= eased.map_or(0.0, |eased| length_by(eased) - length_by(position));
        before = eased.unwrap_or(position);
        way[index].position = before;
    }
}

/// Follows the way from `corners[first]` to `end` up to the first obstacle, drops the corners after
/// it, and gives its id and the place just before it.
fn cut_short(
    terrain: &Terrain,
    corners: &mut Vec<Vec2>,
    first: usize,
    end: Vec2,
) -> Option<(u64, Vec2)> {
    let (index, slot, stop) = (first..corners.len()).find_map(|index| {
        let (from, to) = (corners[index], corners.get(index + 1).copied().unwrap_or(end));
        terrain.first_hit(from, to).map(|(slot, share)| (index, slot, from.lerp(to, share)))
    })?;
    corners.truncate(index + 1);
    Some((terrain.get(slot).id, stop))
}
