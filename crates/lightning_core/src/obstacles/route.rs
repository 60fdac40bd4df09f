//! Routes a course around obstacles, or finds the obstacle that blocks it.

use alloc::vec::Vec;
use core::mem::take;

use glam::Vec2;
use smallvec::SmallVec;

use super::{
    adjust::{nudge_off_outline, truncate_at_first_hit, widen_corners},
    bidirectional::{BidirectionalSearch, NoPathProof, SearchError},
    cache::RouteCache,
    hull::{DirectionTable, Hulls},
    options::{RouteOptions, RouteResult},
    path_query::{Corner, PathQuery, Turns},
    set::Obstacles,
    view::{ObstacleView, QueryLog},
};
use crate::{
    course::{Course, Detour, Detours, Leg},
    limits::{MAX_POINTS, MAX_ROUTE_STEPS, MAX_SIZE},
    spatial::grid::power_of_two_above,
};

/// The margin of the first search, as a fraction of the clearance. It fits a door one tile wide.
/// The corners are then moved out to the full clearance where there is room.
const WIDE_MARGIN_FRACTION: f32 = 0.25;
/// The margin of the second search, for gaps too narrow for the first, at a scale of 1.
const TIGHT_MARGIN: f32 = 0.18;
/// Caps the tight margin at this fraction of the clearance, for games whose widths are in metres.
const MAX_TIGHT_FRACTION: f32 = 1.0 / 120.0;

/// Finds a path for a [`Course`] around [`Obstacles`].
///
/// A router holds only scratch memory. Reuse one for all courses, or one for each thread.
///
/// # Example
///
/// ```
/// # use lightning_core::{Course, Obstacle, Obstacles, Recipe, Router, Subject, Vec2};
/// let mut obstacles = Obstacles::default();
/// obstacles.push(Obstacle::circle(1, Vec2::new(300.0, 0.0), 40.0));
///
/// let mut course = Course::between(Vec2::ZERO, Vec2::new(600.0, 0.0));
/// if let Some(id) = Router::default().route(&mut course, &obstacles, [], 20.0) {
///     println!("blocked by obstacle {id}");
/// }
///
/// // The tracer needs the same obstacles to keep the bolts out of them.
/// let recipe = Recipe::default();
/// let subject = Subject::new(&recipe, &course, 7).with_obstacles(&obstacles);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Router {
    directions: DirectionTable,
    search: BidirectionalSearch,
    /// The corners of the latest leg's path.
    path: Vec<Corner>,

    ignored: Vec<u64>,
    /// `ignored`, plus the polygons that contain the leg's end.
    ignored_at_goal: Vec<u64>,
    /// Stands in when the caller has no cache.
    scratch: RouteCache,
}

impl Router {
    /// Bends `course` around `obstacles`, except for those whose ids are in `ignored`. The path stays
    /// `clearance` world units away from the obstacles where there is room.
    ///
    /// Returns `None` if there is a path. Otherwise it cuts the course short at the obstacle that blocks it,
    /// and returns that obstacle's id. A course that starts inside an obstacle is left empty.
    ///
    /// The course must not have been routed already. Call [`Course::set`] before you route it again.
    pub fn route(
        &mut self,
        course: &mut Course,
        obstacles: &Obstacles,
        ignored: impl IntoIterator<Item = u64>,
        clearance: f32,
    ) -> Option<u64> {
        let options = RouteOptions { clearance, ..RouteOptions::default() };
        let ignored: SmallVec<[u64; 16]> = ignored.into_iter().collect();
        self.route_with(options, course, obstacles, &ignored, None).blocker
    }

    /// Like [`route`](Self::route), with all options. With a `cache`, the search is skipped while
    /// nothing has changed.
    #[doc(hidden)]
    pub fn route_with(
        &mut self,
        mut options: RouteOptions,
        course: &mut Course,
        obstacles: &Obstacles,
        ignored: &[u64],
        cache: Option<&mut RouteCache>,
    ) -> RouteResult {
        if obstacles.is_empty() {
            return RouteResult::default();
        }
        if let (Some(_), &[leg]) = (course.figure, course.legs()) {
            prepare_figure(course, leg.start, obstacles, ignored, options.filters);
            return RouteResult::default();
        }
        let Some(cache) = cache else {
            let mut scratch = take(&mut self.scratch);
            scratch.epoch = None;
            let result = self.route_with(options, course, obstacles, ignored, Some(&mut scratch));
            self.scratch = scratch;
            return result;
        };
        options.clearance =
            if options.clearance > 0.0 { options.clearance.min(MAX_SIZE) } else { 0.0 };
        self.ignored.clear();
        self.ignored.extend(ignored);
        self.ignored.sort_unstable();
        self.ignored.dedup();
        if !cache.validate_or_reset(course, obstacles, options, &self.ignored) {
            self.compute_route(options, course, obstacles, cache);
        }

        cache.apply_to(course);
        cache.result
    }

    /// Routes the legs in order until one is blocked, and stores the outcome in `cache`.
    fn compute_route(
        &mut self,
        options: RouteOptions,
        course: &Course,
        obstacles: &Obstacles,
        cache: &mut RouteCache,
    ) {
        let old_proof = cache.clear_route();
        let RouteCache {
            detours: Detours { legs, corners, ignored, .. }, result, proof, area, ..
        } = cache;
        self.search.steps_left = MAX_ROUTE_STEPS;
        let log = QueryLog::default();
        let view = ObstacleView::new(obstacles, ignored, options.filters, &log);

        for (index, &leg) in course.legs().iter().enumerate() {
            let request = match LegRequest::new(view, leg, course, options) {
                Ok(request) => request,
                Err(id) => {
                    result.block(id, index, leg.start, backwards(leg.start, leg.end));
                    break;
                }
            };
            let found = self.find_path(&request, old_proof);
            let first = corners.len();
            corners.push(request.start);
            match found {
                Ok(_) => corners.extend(self.path.iter().map(|corner| corner.position)),
                Err(SearchError::Unreachable(new_proof)) => {
                    *proof = Some(new_proof);
                    // The new proof may rest on the old one, and so on the area that it covered.
                    if old_proof.is_some() {
                        log.area.update(|queried| queried.union(*area));
                    }
                }
                Err(SearchError::LimitReached) => result.gave_up = true,
                Err(SearchError::NoPath) => {}
            }

            let mut end = leg.end;
            if (request.is_end_inside || found.is_err())
                && let Some((id, stop)) = request.stop_at_blocker(corners, first)
            {
                let last_corner = corners.last().copied().unwrap_or(leg.start);
                result.block(id, index + 1, stop, request.normal_at(stop, last_corner));
                (end, result.margin) = (stop, request.tight_margin);
            }
            request.drop_unneeded_start(corners, first, end);
            let margin = found.unwrap_or(request.tight_margin);
            legs.push(Detour { corners: first..corners.len(), margin });
            if result.blocker.is_some() {
                break;
            }
        }
        *area = log.area.get();
        result.search_steps = MAX_ROUTE_STEPS - self.search.steps_left;
    }

    /// Writes one leg's corners to `self.path`, and returns the margin that the path keeps.
    ///
    /// It searches with a wide margin first, and then with the tight one. Obstacles that contain the
    /// leg's end are ignored, so that the path leads around the others and up to them.
    fn find_path(
        &mut self,
        request: &LegRequest,
        old_proof: Option<NoPathProof>,
    ) -> Result<f32, SearchError> {
        let Self { directions, search, path, ignored_at_goal, .. } = self;
        let LegRequest { mut view, leg, start, is_end_inside, tight_margin, options, max_corners } =
            *request;
        path.clear();
        if is_end_inside {
            view = view.without_obstacles_at(leg.end, ignored_at_goal);
        }
        let goal = nudge_off_outline(&view, leg.end, start, tight_margin)
            .map_err(|_| SearchError::NoPath)?;
        let ends = Leg::new(start, goal);
        let new_query = |margin: f32, hulls, turns: Turns| PathQuery {
            view: view.with_margin(margin, ends),
            hulls,
            start,
            goal,
            max_length: options.max_length.min(ends.length() + options.max_detour),
            turns,
            guide: &[],
        };
        let tight_query = || new_query(tight_margin, Hulls::fine(directions), Turns::Any);
        // A proof carries over to other endpoints only if these ones did not alter any obstacle.
        let can_prove = |query: &PathQuery| !is_end_inside && query.view.endpoints.is_none();
        if let Some(proof) = old_proof {
            let query = tight_query();
            if can_prove(&query) && proof.rules_out(&query) {
                return Err(SearchError::Unreachable(NoPathProof { leg: ends, ..proof }));
            }
        }

        let wide_margin = tight_margin.max(WIDE_MARGIN_FRACTION * options.clearance);
        let mut query = new_query(wide_margin, Hulls::coarse(directions), Turns::Taut);
        if search.run(&query).is_err() {
            query = tight_query();
            match search.run_guided(&query) {
                Err(SearchError::Unreachable(_)) if !can_prove(&query) => Err(SearchError::NoPath),
                other => other,
            }?;
        }
        path.extend(search.forward.corners_backwards());
        path.reverse();
        widen_corners(path, &query, options.clearance);
        let last = path.last().map_or(start, |corner| corner.position);
        if goal != leg.end && !view.is_clear(last, leg.end) {
            path.push(Corner { position: goal, ..Corner::default() });
        }
        if path.len() < max_corners {
            Ok(query.view.margin)
        } else {
            Err(SearchError::LimitReached)
        }
    }
}

/// The inputs for routing one leg.
#[derive(Clone, Copy)]
struct LegRequest<'a> {
    view: ObstacleView<'a>,
    leg: Leg,
    /// Where the search starts: the leg's start, nudged off any outline that it lies on.
    start: Vec2,
    /// The leg ends inside an obstacle.
    is_end_inside: bool,
    tight_margin: f32,
    options: RouteOptions,
    max_corners: usize,
}

impl<'a> LegRequest<'a> {
    /// Fails with an obstacle's id if the leg starts inside it, or cannot be nudged off its outline.
    fn new(
        view: ObstacleView<'a>,
        leg: Leg,
        course: &Course,
        options: RouteOptions,
    ) -> Result<Self, u64> {
        if let Some(id) = view.obstacle_containing(leg.start) {
            return Err(id);
        }
        let tight_margin = tight_margin(leg, course.scale(), options.clearance);
        let start = nudge_off_outline(&view, leg.start, leg.end, tight_margin)?;
        let is_end_inside = view.obstacle_containing(leg.end).is_some();
        // Each corner takes a point of the trunk.
        let max_corners = MAX_POINTS / 4 / course.legs().len().max(1) - 1;
        Ok(Self { view, leg, start, is_end_inside, tight_margin, options, max_corners })
    }

    /// Ends the path in `corners[first..]` at the first obstacle that it hits. Returns that
    /// obstacle's id and the new end.
    fn stop_at_blocker(&self, corners: &mut Vec<Vec2>, first: usize) -> Option<(u64, Vec2)> {
        // Only the start reduces margins, so the path stops short of an obstacle around its end.
        let endpoints = Some(Leg::new(self.start, self.start));
        let view = ObstacleView { margin: self.tight_margin, endpoints, ..self.view };
        truncate_at_first_hit(&view, corners, first, self.leg.end)
    }

    /// The normal of the surface at `stop`, on the side of `last_corner`. It is that of the nearest
    /// surface and not of the one that was hit, whose grown corners stick out at seams.
    fn normal_at(&self, stop: Vec2, last_corner: Vec2) -> Vec2 {
        let back = backwards(last_corner, stop);
        let normal = self.view.normal_near(stop, 2.0 * self.tight_margin).unwrap_or(back);
        // Rounding may put the stop on the far side of a line.
        if normal.dot(last_corner - stop) < -self.tight_margin { -normal } else { normal }
    }

    /// Removes the search's start, at `corners[first]`, unless the path to `end` needs it as a corner
    /// to get clear of an outline.
    fn drop_unneeded_start(&self, corners: &mut Vec<Vec2>, first: usize, end: Vec2) {
        let next = corners.get(first + 1).copied().unwrap_or(end);
        if self.start == self.leg.start || self.view.is_clear(self.leg.start, next) {
            corners.remove(first);
        }
    }
}

/// The unit vector from `to` back towards `from`, which stands in for a normal where there is no surface.
fn backwards(from: Vec2, to: Vec2) -> Vec2 {
    (from - to).normalize_or(Vec2::Y)
}

/// The margin of the second search.
fn tight_margin(leg: Leg, scale: f32, clearance: f32) -> f32 {
    let max_margin = if clearance > 0.0 { MAX_TIGHT_FRACTION * clearance } else { f32::INFINITY };
    // Far from the origin, rounding alone would use up a fixed margin.
    let max_coordinate = leg.start.abs().max(leg.end.abs()).max_element().max(1e-6);
    (TIGHT_MARGIN * scale).min(max_margin) + 5e-6 * power_of_two_above(max_coordinate)
}

/// A figure has no route. Its branches stop at each obstacle but the ignored ones and those around its centre.
fn prepare_figure(
    course: &mut Course,
    center: Vec2,
    obstacles: &Obstacles,
    ignored: &[u64],
    filters: u32,
) {
    let detours = course.detours.get_or_insert_default();
    detours.legs.clear();
    detours.legs.push(Detour { corners: 0..0, margin: 0.0 });
    detours.filters = filters;
    detours.ignored.clear();
    detours.ignored.extend(ignored);
    obstacles.for_each_containing(center, |id| detours.ignored.push(id));
    detours.ignored.sort_unstable();
    detours.ignored.dedup();
}
