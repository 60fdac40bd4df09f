//! Routes each lightning round the obstacles that are near it.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Bounds, Course, KnownRoute, Outcome, Router, Terms, limits::MAX_ROUTE_STEPS};

use super::{IgnoreObstacles, LightningBlocked, field::ObstacleField, ownership::Families};
use crate::{
    Endpoint, Lightning, Strike,
    decide::{chain::HopRange, query::cache::HitIndex},
    state::LightningState,
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

/// The room that a route leaves. Most of the halo stays clear, and the bolt can be crooked.
pub fn clearance(glow_width: f32, core_width: f32, scale: f32) -> f32 {
    (0.3 * glow_width).max(4.0 * core_width) * scale
}

#[derive(SystemParam)]
pub struct Pathfinder<'w, 's> {
    field: Res<'w, ObstacleField>,
    families: Families<'w, 's>,
    warnings: Res<'w, Warnings>,
    router: Local<'s, Router>,
    own: Local<'s, Vec<u64>>,
}

impl Pathfinder<'_, '_> {
    /// Routes the course of a lightning through `stops`. The result is what blocks it.
    pub fn route(
        &mut self,
        lightning: Entity,
        stops: impl Iterator<Item = Endpoint> + Clone,
        course: &mut Course,
        terms: Terms,
        known: Option<&mut KnownRoute>,
    ) -> Option<Entity> {
        let start: Vec2 = course.legs().first()?.start;
        self.families.list_own(lightning, stops, start, &self.field, &mut self.own);
        let Outcome { blocker, gave_up, .. } =
            self.router.route_on(terms, course, &self.field, &self.own, known);
        if gave_up {
            let message = format_args!(
                "{lightning} counts as blocked: the search for its way reached `limits::MAX_ROUTE_STEPS` \
                 ({MAX_ROUTE_STEPS}), or the way has more corners than a bolt has points"
            );
            self.warnings.once("MAX_ROUTE_STEPS", message);
        }
        blocker.and_then(Entity::try_from_bits)
    }
}

pub fn route_lightnings(
    mut lightnings: Query<(
        Entity,
        &Lightning,
        &ResolvedStyle,
        Has<IgnoreObstacles>,
        Has<Strike>,
        Option<&HopRange>,
        &mut LightningState,
    )>,
    mut pathfinder: Pathfinder,
    mut index: ResMut<HitIndex>,
    mut commands: Commands,
) {
    index.0.expire();
    let has_obstacles: bool = !pathfinder.field.is_empty();
    for (entity, lightning, style, ignores, is_strike, range, mut state) in &mut lightnings {
        let state: &mut LightningState = &mut state;
        let was_blocked_by: Option<Entity> = state.blocked_by.take();
        if ignores || !has_obstacles {
            continue;
        }
        let clearance: f32 = clearance(style.glow_width, style.core_width, state.course.scale());
        let Some((low, high)) = state.course.bounds(&style.recipe) else { continue };
        // One that is not routed is quicker to draw.
        if !pathfinder.field.any_in(Bounds { low, high }.grown(clearance).with_slack()) {
            continue;
        }
        let start: Vec2 = state.course.legs()[0].start;
        let terms = Terms { clearance, longest: range.map_or(f32::INFINITY, |range| range.0) };
        let known: &mut KnownRoute = state.known_route.get_or_insert_default();
        let blocker =
            pathfinder.route(entity, lightning.stops(), &mut state.course, terms, Some(known));
        state.traced.expire();
        state.blocked_by = blocker.filter(|_| lightning.enabled || is_strike);
        if let Some(obstacle) = state.blocked_by.filter(|_| state.blocked_by != was_blocked_by) {
            commands.trigger(LightningBlocked {
                entity,
                obstacle,
                position: state.end().unwrap_or(start),
            });
        }
    }
}
