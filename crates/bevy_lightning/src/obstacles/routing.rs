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

/// What routing a course found.
#[derive(Clone, Copy, Default)]
pub struct RouteOutcome {
    pub blocked_by: Option<Entity>,
    /// The normal of the surface that blocks it.
    pub normal: Vec2,
    pub search_steps: u64,
}

#[derive(SystemParam)]
pub struct Pathfinder<'w, 's> {
    pub indexes: Res<'w, ObstacleIndexes>,
    ownership: Ownership<'w, 's>,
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
    ) -> RouteOutcome {
        let obstacles = &self.indexes[timestep];
        let Some(first) = course.legs().first().filter(|_| !obstacles.is_empty()) else {
            return RouteOutcome::default();
        };
        self.ownership.list_own(lightning, endpoints, first.start, obstacles, &mut self.own);
        self.ownership.add_despawned(endpoints, self.dirty.pending(timestep), &mut self.own);
        let RouteResult { blocker, normal, gave_up, search_steps, .. } =
            self.router.route_with(options, course, obstacles, &self.own, cache);
        if gave_up {
            let message = format_args!(
                "the lightning on {lightning} is treated as blocked: the search for a path around the \
                 obstacles reached `limits::MAX_ROUTE_STEPS` ({MAX_ROUTE_STEPS}), or the path has too \
                 many corners for one bolt; simplify the obstacles, or move the endpoints closer"
            );
            self.warnings.once("MAX_ROUTE_STEPS", message);
        }
        RouteOutcome { blocked_by: blocker.and_then(Entity::try_from_bits), normal, search_steps }
    }

    /// Replaces `own` with the bits of the entities that belong to a lightning or its `endpoints`.
    pub fn list_own(
        &self,
        timestep: Timestep,
        lightning: Entity,
        endpoints: &[TrackedEndpoint],
        own: &mut Vec<u64>,
    ) {
        own.clear();
        if let Some(start) = endpoints.first().and_then(|start| start.position) {
            self.ownership.list_own(lightning, endpoints, start.xy(), &self.indexes[timestep], own);
        }
    }
}
