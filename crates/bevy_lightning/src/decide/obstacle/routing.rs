//! Routes a lightning round the obstacles that are near it.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Course, Router,
    internal::{Bounds, KnownRoute, Outcome, Terms},
    limits::MAX_ROUTE_STEPS,
};

use super::{field::ObstacleFields, ownership::Families};
use crate::{
    Endpoint,
    decide::aim::AimItem,
    state::{LightningState, Pass},
    warnings::Warnings,
};

#[derive(SystemParam)]
pub struct Pathfinder<'w, 's> {
    fields: Res<'w, ObstacleFields>,
    families: Families<'w, 's>,
    warnings: Res<'w, Warnings>,
    router: Local<'s, Router>,
    own: Local<'s, Vec<u64>>,
}

impl Pathfinder<'_, '_> {
    /// Routes a lightning's freshly placed course. The result is what blocks it.
    #[inline]
    pub fn steer(
        &mut self,
        aim: &AimItem,
        state: &mut LightningState,
        known: &mut Option<Box<KnownRoute>>,
    ) -> Option<Entity> {
        let obstacle: Option<Entity> =
            self.route_if_near(state.pass, aim, &mut state.course, known);
        state.has_free_end = aim.is_a_streamer && obstacle.is_none();
        obstacle
    }

    #[inline]
    fn route_if_near(
        &mut self,
        pass: Pass,
        aim: &AimItem,
        course: &mut Course,
        known: &mut Option<Box<KnownRoute>>,
    ) -> Option<Entity> {
        if self.fields[pass].is_empty() || aim.rules.ignores_obstacles {
            return None;
        }
        let widths: [f32; 2] =
            [aim.style.glow_width * course.scale(), aim.style.core_width * course.scale()];
        let terms = aim.rules.terms(widths, aim.entity, &self.warnings);
        let (low, high) = course.bounds(&aim.style.recipe)?;
        // One that is not routed is quicker to draw.
        if !self.fields[pass].any_in(Bounds { low, high }.grown(terms.clearance).with_slack()) {
            return None;
        }
        self.route(
            pass,
            aim.entity,
            aim.lightning.stops(),
            course,
            terms,
            Some(known.get_or_insert_default()),
        )
    }

    /// Routes the course of a lightning through `stops`. The result is what blocks it.
    pub fn route(
        &mut self,
        pass: Pass,
        lightning: Entity,
        stops: impl Iterator<Item = Endpoint> + Clone,
        course: &mut Course,
        terms: Terms,
        known: Option<&mut KnownRoute>,
    ) -> Option<Entity> {
        let start: Vec2 = course.legs().first()?.start;
        self.families.list_own(lightning, stops, start, &self.fields[pass], &mut self.own);
        let Outcome { blocker, gave_up, .. } =
            self.router.route_on(terms, course, &self.fields[pass], &self.own, known);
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
