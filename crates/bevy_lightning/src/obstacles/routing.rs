//! Routes a lightning around the obstacles that are near it.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Course, Router,
    internal::{RouteCache, RouteOptions, RouteResult},
    limits::MAX_ROUTE_STEPS,
};

use super::{dirty::DirtyObstacles, index::ObstacleIndexes, ownership::Ownership};
use crate::{
    components::tracked_endpoints::TrackedEndpoint, schedule::timestep::Timestep,
    util::warnings::Warnings,
};

/// The obstacle that blocks a route, if any.
#[inline]
pub fn blocker_of(route: &RouteResult) -> Option<Entity> {
    route.blocker.and_then(Entity::try_from_bits)
}

#[derive(SystemParam)]
pub struct Pathfinder<'w, 's> {
    pub indexes: Res<'w, ObstacleIndexes>,
    pub ownership: Ownership<'w, 's>,
    dirty: Res<'w, DirtyObstacles>,
    pub warnings: Res<'w, Warnings>,
    router: Local<'s, Router>,
    own: Local<'s, Vec<u64>>,
}

impl Pathfinder<'_, '_> {
    /// Routes the course of a lightning through `endpoints`.
    pub fn route(
        &mut self,
        timestep: Timestep,
        lightning: Entity,
        endpoints: &[TrackedEndpoint],
        course: &mut Course,
        options: RouteOptions,
        cache: Option<&mut RouteCache>,
    ) -> RouteResult {
        let obstacles = &self.indexes[timestep];
        let Some(first) = course.legs().first().filter(|_| !obstacles.is_empty()) else {
            return RouteResult::default();
        };
        self.ownership.list_own(lightning, endpoints, first.start, obstacles, &mut self.own);
        self.ownership.add_despawned(endpoints, self.dirty.pending(timestep), &mut self.own);
        let route = self.router.route_with(options, course, obstacles, &self.own, cache);
        if route.gave_up {
            let message = format_args!(
                "the lightning on {lightning} is treated as blocked: the search for a path around the \
                 obstacles reached `limits::MAX_ROUTE_STEPS` ({MAX_ROUTE_STEPS}), or the path has too \
                 many corners for one bolt; simplify the obstacles, or move the endpoints closer"
            );
            self.warnings.once("MAX_ROUTE_STEPS", message);
        }
        route
    }
}
