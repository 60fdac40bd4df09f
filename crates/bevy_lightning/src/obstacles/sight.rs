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
    state::spawned::StraightEffect,
    style::{component::LightningStyle, units::LightningUnits},
    util::warnings::Warnings,
};

/// A system parameter that checks whether a lightning would reach a target, before you fire it. Use it to
/// keep a turret from shooting at an enemy behind a wall.
///
/// It uses the obstacles and `GlobalTransform`s of the latest frame. If you have chosen a schedule with
/// [`LightningPlugin::with_schedule`](crate::LightningPlugin::with_schedule), it uses the obstacles of that
/// schedule's latest step.
///
/// A system with this parameter can also mutate `Transform` and [`Lightning`](crate::Lightning). It cannot
/// mutate the components that the check reads, such as [`LightningStyle`], [`LightningClock`],
/// [`LightningLayers`](crate::LightningLayers) and [`Routing`](crate::Routing).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shoot(
///     mut turrets: Query<(Entity, &mut Lightning), With<Reusable>>,
///     enemies: Query<Entity, With<ChainTarget>>,
///     mut sight: LightningSight,
///     mut commands: Commands,
/// ) {
///     for (turret, mut lightning) in &mut turrets {
///         let is_clear = |enemy: &Entity| sight.check(turret, lightning.from, *enemy) == LineOfSight::Clear;
///         if let Some(enemy) = enemies.iter().find(is_clear) {
///             lightning.to = enemy.into();
///             commands.trigger(FireLightning(turret));
///         }
///     }
/// }
/// ```
#[derive(SystemParam)]
pub struct LightningSight<'w, 's> {
    casters: Query<
        'w,
        's,
        (&'static GlobalTransform, &'static LightningStyle, &'static LightningClock, Rules),
    >,
    straight_effects: Query<'w, 's, (), With<StraightEffect>>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    pathfinder: Pathfinder<'w, 's>,
    schedule: Res<'w, SimulationSchedule>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

/// The result of [`LightningSight::check`]: whether a bolt would reach its target.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn report(sight: &mut LightningSight, turret: Entity, enemy: Entity) {
///     match sight.check(turret, Vec2::ZERO, enemy) {
///         LineOfSight::Clear => info!("the turret can hit {enemy}"),
///         LineOfSight::Blocked(obstacle) => info!("{obstacle} is in the way"),
///         _ => info!("the turret or the enemy is gone"),
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineOfSight {
    /// The bolt would reach its target, going around obstacles if its [`Routing`](crate::Routing) allows.
    Clear,
    /// The bolt would stop at this obstacle.
    Blocked(Entity),
    /// There would be no bolt at all, for one of these reasons:
    ///
    /// - The shooter or the entity at an endpoint is despawned or disabled.
    /// - An endpoint has no finite position.
    /// - The shooter is not a lightning, storm, chain, beam or discharge.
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
    /// Returns whether a bolt of `entity` that starts at `from` would reach `to`.
    ///
    /// `entity` is the shooter: a lightning, storm, chain, beam or discharge. The check uses its
    /// [`Routing`](crate::Routing), [`LightningLayers`](crate::LightningLayers) and
    /// [`IgnoreObstacles`](crate::IgnoreObstacles), and ignores the obstacles that belong to it or to the
    /// endpoints. Each endpoint can be an `Entity`, or a `Vec2` in the shooter's local space.
    ///
    /// The check does not apply the range of a chain or beam. For a [`Discharge`](crate::Discharge) it tests a
    /// straight line, because its arcs never go around an obstacle.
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

    /// Returns the obstacle that would stop a bolt of `entity` between the endpoints `from` and `to`.
    ///
    /// It returns `None` if the path is clear, but also if one of the entities has been despawned. Use
    /// [`check`](Self::check) to tell those cases apart.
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

        let may_detour = !self.straight_effects.contains(entity);
        self.trace(timestep, entity, Shot { ends: &ends, max_length: f32::INFINITY, may_detour })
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
