//! Computes each lightning's course and the obstacle that blocks it, after everything has moved.

use bevy::{ecs::query::QueryFilter, prelude::*};
use lightning_core::internal::{Bounds, RouteCache, RouteResult};

use super::{
    blocked::LightningBlocked,
    endpoints::{CourseInputs, CourseInputsItem, EndpointResolver},
    hit_index::HitIndex,
};
use crate::{
    components::{clock::LightningClock, rules::Routing, tracked_endpoints::TrackedEndpoints},
    obstacles::routing::{Pathfinder, blocker_of},
    schedule::step::CurrentStep,
    state::{
        audience::report,
        caches::SimulationCache,
        lightning_state::{Blocker, LightningState},
    },
    util::seed::seed_or_entity,
};

pub fn update_courses<F: QueryFilter>(
    step: Res<CurrentStep>,
    mut lightnings: Query<
        (
            CourseInputs,
            &LightningClock,
            &mut TrackedEndpoints,
            &mut Blocker,
            &mut SimulationCache,
            &mut LightningState,
        ),
        F,
    >,
    resolver: EndpointResolver,
    mut pathfinder: Pathfinder,
    mut index: ResMut<HitIndex>,
    mut events: Local<Vec<(u64, Vec2, LightningBlocked)>>,
    mut commands: Commands,
) {
    index.0.expire();
    for (inputs, clock, mut endpoints, mut blocker, mut cache, mut state) in &mut lightnings {
        if !clock.runs_in(*step) {
            continue;
        }
        // Nothing reads these change ticks, and setting ten thousand of them takes time.
        let state = state.bypass_change_detection();
        let cache = cache.bypass_change_detection();
        cache.traced.expire();
        if core::mem::replace(&mut state.timestep, step.timestep) != step.timestep {
            cache.route = None;
        }
        state.seed = seed_or_entity(inputs.lightning.seed, inputs.entity);
        resolver.resolve(&inputs, endpoints.bypass_change_detection(), state);
        if inputs.strike.is_idle() {
            state.course.clear();
        }

        let obstacle = route_course(&mut pathfinder, &inputs, &endpoints, state, &mut cache.route)
            .filter(|_| inputs.lightning.enabled || inputs.strike.is_strike());
        if obstacle != blocker.0 {
            blocker.0 = obstacle;
            // A discharge triggers the events for its arcs itself.
            if let Some((obstacle, position)) = obstacle.zip(state.end().or(state.start))
                && !inputs.is_arc
            {
                let entity = inputs.entity;
                events.push((
                    state.seed,
                    position,
                    LightningBlocked { entity, obstacle, position, normal: state.surface_normal },
                ));
            }
        }
    }
    for event in step.drain_sorted(&mut events) {
        commands
            .queue(report(event.entity, move |to| LightningBlocked { entity: to.entity, ..event }));
    }
}

/// Routes a course whose endpoints have just been resolved, and returns the obstacle that blocks it.
#[inline]
pub fn route_course(
    pathfinder: &mut Pathfinder,
    inputs: &CourseInputsItem,
    endpoints: &TrackedEndpoints,
    state: &mut LightningState,
    cache: &mut Option<Box<RouteCache>>,
) -> Option<Entity> {
    let route =
        route_if_near_obstacles(pathfinder, inputs, endpoints, state, cache).unwrap_or_default();
    let obstacle = blocker_of(&route);
    state.surface_normal = route.normal;
    state.attenuation = inputs.strength.map_or(0.0, |strength| strength.attenuation());
    state.filters = inputs.rules.filters();
    state.ignores_obstacles = inputs.rules.ignores_obstacles;
    (state.role, state.order) = inputs.layer.map_or(default(), |tag| (tag.role, tag.index));
    state.is_arc = inputs.is_arc;
    state.has_free_end = inputs.is_arc && obstacle.is_none();
    obstacle
}

#[inline]
fn route_if_near_obstacles(
    pathfinder: &mut Pathfinder,
    CourseInputsItem { entity, style, rules, .. }: &CourseInputsItem,
    endpoints: &TrackedEndpoints,
    LightningState { course, timestep, .. }: &mut LightningState,
    cache: &mut Option<Box<RouteCache>>,
) -> Option<RouteResult> {
    let obstacles = &pathfinder.indexes[*timestep];
    if obstacles.is_empty() || rules.ignores_obstacles {
        return None;
    }
    let widths = [style.glow_width * course.scale(), style.core_width * course.scale()];
    let options = rules.route_options(widths, Routing::Around, *entity, &pathfinder.warnings);
    let (low, high) = course.bounds(&style.recipe)?;
    // A course that is not routed is quicker to draw.
    if !obstacles.any_in(Bounds { low, high }.grown(options.clearance).with_slack()) {
        return None;
    }
    let cache = Some(&mut **cache.get_or_insert_default());
    Some(pathfinder.route(*timestep, *entity, &endpoints.0, course, options, cache))
}
