//! Routes a lightning round the obstacles that are near it.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Course, Router,
    internal::{Bounds, KnownRoute, Outcome, Terms},
    limits::MAX_ROUTE_STEPS,
};

use super::{field::ObstacleFields, ownership::Families, touched::Touched};
use crate::{
    decide::{
        aim::AimItem,
        sightings::{Sighting, Sightings},
    },
    state::{LightningState, Pass},
    warnings::Warnings,
};

#[derive(SystemParam)]
pub struct Pathfinder<'w, 's> {
    fields: Res<'w, ObstacleFields>,
    families: Families<'w, 's>,
    touched: Res<'w, Touched>,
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
        seen: &Sightings,
        state: &mut LightningState,
        known: &mut Option<Box<KnownRoute>>,
    ) -> Option<Entity> {
        let obstacle: Option<Entity> =
            self.route_if_near(state.pass, aim, seen, &mut state.course, known);
        (state.filters, state.ignores_obstacles) =
            (aim.rules.filters(), aim.rules.ignores_obstacles);
        state.has_free_end = aim.is_a_streamer && obstacle.is_none();
        obstacle
    }

    #[inline]
    fn route_if_near(
        &mut self,
        pass: Pass,
        aim: &AimItem,
        seen: &Sightings,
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
        let known = Some(&mut **known.get_or_insert_default());
        self.route(pass, aim.entity, &seen.0, course, terms, known).0
    }

    /// Routes the course of a lightning through `stops`. The result is what blocks it, and how many
    /// steps the search took.
    pub fn route(
        &mut self,
        pass: Pass,
        lightning: Entity,
        stops: &[Sighting],
        course: &mut Course,
        terms: Terms,
        known: Option<&mut KnownRoute>,
    ) -> (Option<Entity>, u64) {
        let obstacles = &self.fields[pass];
        let Some(first) = course.legs().first().filter(|_| !obstacles.is_empty()) else {
            return (None, 0);
        };
        self.families.list_own(lightning, stops, first.start, obstacles, &mut self.own);
        self.families.add_despawned(stops, self.touched.pending(pass), &mut self.own);
        let Outcome { blocker, gave_up, steps, .. } =
            self.router.route_on(terms, course, obstacles, &self.own, known);
        if gave_up {
            let message = format_args!(
                "{lightning} counts as blocked: the search for its way reached `limits::MAX_ROUTE_STEPS` \
                 ({MAX_ROUTE_STEPS}), or the way has more corners than a bolt has points"
            );
            self.warnings.once("MAX_ROUTE_STEPS", message);
        }
        (blocker.and_then(Entity::try_from_bits), steps)
    }

    /// Replaces `own` with the bits of the entities that belong to a lightning or its `stops`.
    pub fn list_own(&self, pass: Pass, lightning: Entity, stops: &[Sighting], own: &mut Vec<u64>) {
        own.clear();
        if let Some(start) = stops.first().and_then(|start| start.position) {
            self.families.list_own(lightning, stops, start.xy(), &self.fields[pass], own);
        }
    }
}
