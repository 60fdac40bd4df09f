//! A route that is kept for as long as nothing that it depends on changes.

use alloc::vec::Vec;

use super::{
    attempt::Seal,
    set::Obstacles,
    terms::{Outcome, Terms},
};
use crate::{
    bolt::course::{Course, Detours, Leg},
    space::bounds::Bounds,
};

/// One lightning's latest route. It is only a cache: an empty one gives the same.
#[derive(Clone, Debug, Default)]
pub struct KnownRoute {
    legs: Vec<Leg>,
    scale: f32,
    terms: Terms,
    /// When it was last known to hold, and where a change would end that.
    pub(crate) epoch: Option<u64>,
    pub(crate) area: Bounds,
    pub(crate) detours: Detours,
    pub(crate) outcome: Outcome,
    pub(crate) seal: Option<Seal>,
}

impl KnownRoute {
    /// Whether it holds for `course`. If not, it is made ready for that course's route.
    pub(crate) fn holds_for(
        &mut self,
        course: &Course,
        obstacles: &Obstacles,
        terms: Terms,
        ignored: &[u64],
    ) -> bool {
        let epoch: Option<u64> = self.epoch.replace(obstacles.epoch);
        let is_same_course = self.legs == course.legs();
        let is_same_world = (is_same_course || self.seal.is_some())
            && (self.scale, self.terms) == (course.scale(), terms)
            && self.detours.ignored == ignored
            && epoch.is_some_and(|epoch| obstacles.is_unchanged_since(epoch, self.area));
        if !is_same_world {
            self.seal = None;
        }
        if !(is_same_course && is_same_world) {
            self.legs.clear();
            self.legs.extend(course.legs());
            (self.scale, self.terms) = (course.scale(), terms);
            self.detours.ignored.clear();
            self.detours.ignored.extend(ignored);
        }
        is_same_course && is_same_world
    }
}
