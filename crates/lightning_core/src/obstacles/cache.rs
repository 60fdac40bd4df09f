//! Caches a route until something that it depends on changes.

use alloc::vec::Vec;

use super::{
    bidirectional::NoPathProof,
    options::{RouteOptions, RouteResult},
    set::Obstacles,
};
use crate::{
    course::{Course, Detours, Leg},
    spatial::bounds::Bounds,
};

/// One lightning's latest route. It is only a cache: an empty one gives the same result.
#[derive(Clone, Debug, Default)]
pub struct RouteCache {
    legs: Vec<Leg>,
    scale: f32,
    options: RouteOptions,
    /// The obstacles' epoch when the route was last known to be valid.
    pub(crate) epoch: Option<u64>,
    /// An obstacle change in this area invalidates the route.
    pub(crate) area: Bounds,
    pub(crate) detours: Detours,
    pub(crate) result: RouteResult,
    pub(crate) proof: Option<NoPathProof>,
}

impl RouteCache {
    /// Returns whether the cached route is valid for `course`. If not, stores the new inputs, and
    /// the caller must compute the route.
    pub(crate) fn validate_or_reset(
        &mut self,
        course: &Course,
        obstacles: &Obstacles,
        options: RouteOptions,
        ignored: &[u64],
    ) -> bool {
        let epoch = self.epoch.replace(obstacles.epoch);
        let is_same_course = self.legs == course.legs();
        let is_same_world = (is_same_course || self.proof.is_some())
            && (self.scale, self.options) == (course.scale(), options)
            && self.detours.ignored == ignored
            && epoch.is_some_and(|epoch| obstacles.is_unchanged_since(epoch, self.area));
        if !is_same_world {
            self.proof = None;
        }
        if !(is_same_course && is_same_world) {
            self.legs.clear();
            self.legs.extend(course.legs());
            (self.scale, self.options) = (course.scale(), options);
            self.detours.ignored.clear();
            self.detours.ignored.extend(ignored);
        }
        is_same_course && is_same_world
    }

    /// Clears the route before it is recomputed, and returns the proof that the last search left.
    pub(crate) fn clear_route(&mut self) -> Option<NoPathProof> {
        self.detours.legs.clear();
        self.detours.corners.clear();
        self.detours.corners.reserve(32);
        self.result = RouteResult::default();
        self.proof.take()
    }

    /// Copies the detours to `course`, and ends it early if it is blocked.
    pub(crate) fn apply_to(&self, course: &mut Course) {
        match self.result.stop {
            Some((0, _)) => course.clear(),
            Some((legs, stop)) => course.stop_at(legs - 1, stop),
            None => {}
        }
        let Detours { legs, corners, ignored, filters } =
            &mut **course.detours.get_or_insert_default();
        *filters = self.options.filters;
        corners.reserve(self.detours.corners.capacity().saturating_sub(corners.len()));
        legs.clone_from(&self.detours.legs);
        corners.clone_from(&self.detours.corners);
        ignored.clone_from(&self.detours.ignored);
    }
}
