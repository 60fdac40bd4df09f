//! Line-of-sight checks: whether a bolt would reach its target, before it is fired.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Course, Leg, internal::RouteOptions};

use super::routing::{Pathfinder, RouteOutcome};
use crate::{
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        rules::Rules,
        tracked_endpoints::{TrackedEndpoint, legs_between},
    },
    schedule::{pass::SimulationSchedule, timestep::Timestep},
    style::{component::LightningStyle, units::LightningUnits},
    util::warnings::Warnings,
};

/// Tells whether a lightning or chain would reach a target, so that a turret wastes no shot.
///
/// It uses the obstacles and `GlobalTransform`s of the latest frame. If the game sets its own
/// [schedule](crate::LightningPlugin::with_schedule), it uses the obstacles of the latest step. A
/// system that takes it can also mutate `Transform`s and lightnings, but not styles, clocks, teams
/// or routings.
#[derive(SystemParam)]
pub struct LightningSight<'w, 's> {
    casters: Query<
        'w,
        's,
        (&'static GlobalTransform, &'static LightningStyle, &'static LightningClock, Rules),
    >,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    pathfinder: Pathfinder<'w, 's>,
    schedule: Res<'w, SimulationSchedule>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

/// Whether a bolt would reach its target. [`LightningSight::check`] returns it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineOfSight {
    /// The bolt would reach its target, going around obstacles if its [`Routing`](crate::Routing) allows.
    Clear,
    /// The bolt would stop at this obstacle.
    Blocked(Entity),
    /// There would be no bolt. One of the entities is despawned or disabled, an end has no finite
    /// position, or the shooter is not a lightning or an effect, such as a chain.
    Unknown,
}

/// A bolt that has not been fired.
pub(crate) struct Shot<'a> {
    /// Its endpoints, of which there are two or more.
    pub ends: &'a [TrackedEndpoint],
    /// The length of the longest path that it may take between two endpoints. It is aimed no further.
    pub max_length: f32,
    pub may_detour: bool,
}

/// The result of tracing a [`Shot`].
pub(crate) struct Trace {
    pub blocked_by: Option<Entity>,
    /// Where it is aimed.
    pub aim: Vec2,
    /// Where it ends, which is short of `aim` if it is blocked.
    pub end: Vec2,
    /// How many search steps the router took.
    pub search_steps: u64,
}

impl LightningSight<'_, '_> {
    /// Returns whether a bolt of `entity` would get from one endpoint to another, given its
    /// [`Routing`](crate::Routing), its teams and its own obstacles. A `Vec2` is in that entity's
    /// space.
    pub fn check(
        &mut self,
        entity: Entity,
        from: impl Into<Endpoint>,
        to: impl Into<Endpoint>,
    ) -> LineOfSight {
        match self.trace_between(entity, [from.into(), to.into()]) {
            Some(Trace { blocked_by: Some(obstacle), .. }) => LineOfSight::Blocked(obstacle),
            Some(_) => LineOfSight::Clear,
            None => LineOfSight::Unknown,
        }
    }

    /// The obstacle that would stop the bolt of `entity` between two endpoints.
    ///
    /// It is `None` if the path is clear, and also if one of the entities is gone. Use
    /// [`check`](Self::check) to tell those apart.
    pub fn blocked_by(
        &mut self,
        entity: Entity,
        from: impl Into<Endpoint>,
        to: impl Into<Endpoint>,
    ) -> Option<Entity> {
        self.trace_between(entity, [from.into(), to.into()])?.blocked_by
    }

    fn trace_between(&mut self, entity: Entity, ends: [Endpoint; 2]) -> Option<Trace> {
        let (transform, _, clock, _) = self.casters.get(entity).ok()?;
        let timestep = self.schedule.timestep_for(clock.real_time);
        let ends = ends.map(|end| {
            TrackedEndpoint::new(
                end,
                end.locate(transform, |other| self.transforms.get(other).ok().copied()),
            )
        });

        self.trace(
            timestep,
            entity,
            Shot { ends: &ends, max_length: f32::INFINITY, may_detour: true },
        )
    }

    /// Routes a shot. Returns `None` if `entity` cannot cast it, or an end has no valid position.
    pub(crate) fn trace(
        &mut self,
        timestep: Timestep,
        entity: Entity,
        shot: Shot,
    ) -> Option<Trace> {
        let Shot { ends, max_length, may_detour } = shot;
        let (transform, style, _, rules) = self.casters.get(entity).ok()?;
        let start = ends.first()?.position?.xy();
        let scale = self.units.scale_at(transform, &self.warnings).abs();
        ends.last()?.position?;
        let mut course = Course::default();
        let legs = legs_between(ends, max_length).map(|(start, end)| Leg::new(start, end));
        course.set(legs, scale).then_some(())?;
        let aim = course.legs().last()?.end;
        if rules.ignores_obstacles {
            return Some(Trace { blocked_by: None, aim, end: aim, search_steps: 0 });
        }
        let widths = [style.look.glow_width * scale, style.look.core_width * scale];
        let options = rules.route_options(widths, entity, &self.warnings);
        let options = RouteOptions {
            max_length,
            max_detour: if may_detour { options.max_detour } else { 0.0 },
            ..options
        };
        let RouteOutcome { blocked_by, search_steps, .. } =
            self.pathfinder.route(timestep, entity, ends, &mut course, options, None);
        let end = course.legs().last().map_or(start, |leg| leg.end);
        Some(Trace { blocked_by, aim, end, search_steps })
    }

    /// Replaces `own` with the bits of the entities that belong to `entity` or its `endpoints`.
    pub(crate) fn list_own(
        &self,
        timestep: Timestep,
        entity: Entity,
        endpoints: &[TrackedEndpoint],
        own: &mut Vec<u64>,
    ) {
        self.pathfinder.list_own(timestep, entity, endpoints, own);
    }
}
