//! Line-of-sight checks: whether a bolt would reach its target, before it is fired.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Course, Leg, Obstacles,
    internal::{Barrier, RouteOptions, RouteResult},
};

use super::routing::{Pathfinder, blocker_of};
use crate::{
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        main_layer::{LayerRouting, MainLayer},
        rules::{Routing, Rules},
        tracked_endpoints::{TrackedEndpoint, legs_between},
    },
    schedule::step::SimulationSchedule,
    style::{component::LightningStyle, scale::LightningScale, units::LightningUnits},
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
        (
            &'static GlobalTransform,
            AnyOf<(&'static MainLayer, &'static LightningStyle)>,
            &'static LightningClock,
            Rules,
        ),
    >,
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
    /// - The shooter is not a lightning, storm, chain, beam, discharge or player.
    /// - The shooter is a player that is new in this frame, or whose effect has not loaded.
    Unknown,
}

/// A bolt that has not been fired.
#[derive(Clone, Copy)]
pub(crate) struct Shot<'a> {
    /// Its endpoints, of which there are two or more.
    pub ends: &'a [TrackedEndpoint],
    /// The length of the longest path that it may take around obstacles, between two endpoints.
    pub max_length: f32,
    pub may_detour: bool,
    /// The teams that it interacts with, in place of those of its shooter.
    pub filters: Option<u32>,
}

impl<'a> Shot<'a> {
    /// A shot that follows the rules of its shooter, with no further limits.
    pub fn new(ends: &'a [TrackedEndpoint]) -> Self {
        Self { ends, max_length: f32::INFINITY, may_detour: true, filters: None }
    }
}

/// The result of tracing a [`Shot`].
pub(crate) struct Trace {
    pub blocked_by: Option<Entity>,
    /// Where it ends, which is at the obstacle if it is blocked.
    pub end: Vec2,
    pub route: RouteResult,
    pub options: RouteOptions,
}

impl LightningSight<'_, '_> {
    /// Returns whether a bolt of `entity` that starts at `from` would reach `to`.
    ///
    /// `entity` is the shooter: a lightning, storm, chain, beam, discharge or player. The check uses its
    /// [`Routing`](crate::Routing), [`LightningLayers`](crate::LightningLayers) and
    /// [`IgnoreObstacles`](crate::IgnoreObstacles), and ignores the obstacles that belong to it or to the
    /// endpoints. Each endpoint can be an `Entity`, or a `Vec2` in the shooter's local space.
    ///
    /// The check does not apply the range of a chain or beam. For a [`Discharge`](crate::Discharge) it tests a
    /// straight line, because its arcs never go around an obstacle. For a [`LightningPlayer`](crate::LightningPlayer) it
    /// tests a bolt of the effect's first layer that hits.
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

    pub(crate) fn trace_between(&mut self, entity: Entity, ends: [Endpoint; 2]) -> Option<Trace> {
        let (transform, ..) = self.casters.get(entity).ok()?;
        let ends = ends.map(|end| {
            TrackedEndpoint::new(
                end,
                end.locate(transform, |other| self.transforms.get(other).ok().copied()),
            )
        });
        self.trace(entity, Shot::new(&ends))
    }

    /// Routes a shot. Returns `None` if `entity` cannot cast it, or an end has no valid position.
    pub(crate) fn trace(&mut self, entity: Entity, shot: Shot) -> Option<Trace> {
        let Shot { ends, max_length, may_detour, filters } = shot;
        let (transform, (layer, style), clock, rules) = self.casters.get(entity).ok()?;
        let own = style.map(|style| LayerRouting {
            widths: [style.look.glow_width, style.look.core_width],
            routing: Routing::Around,
            ignores_obstacles: false,
        });
        let bolt = layer.map_or(own, |layer| layer.0)?;
        let start = ends.first()?.position?.xy();
        let unit = self.units.scale_at(transform, &self.warnings).abs();
        let scale = unit * LightningScale::factor(rules.scale, entity, &self.warnings);
        ends.last()?.position?;
        let mut course = Course::default();
        let legs = legs_between(ends, f32::INFINITY).map(|(start, end)| Leg::new(start, end));
        course.set(legs, scale).then_some(())?;
        let routing = match bolt.routing {
            Routing::Detour(length) => Routing::Detour(length * unit),
            routing => routing,
        };
        let widths = bolt.widths.map(|width| width * scale);
        let options = rules.route_options(widths, routing, entity, &self.warnings);
        let options = RouteOptions {
            max_length,
            max_detour: if may_detour { options.max_detour } else { 0.0 },
            filters: filters.unwrap_or(options.filters),
            ..options
        };
        let route = if rules.ignores_obstacles || bolt.ignores_obstacles {
            RouteResult::default()
        } else {
            let timestep = self.schedule.timestep_for(clock.real_time);
            self.pathfinder.route(timestep, entity, ends, &mut course, options, None)
        };
        let end = course.legs().last().map_or(start, |leg| leg.end);
        Some(Trace { blocked_by: blocker_of(&route), end, route, options })
    }

    /// The obstacles that the shots of `entity` are routed around.
    fn obstacles_of(&self, entity: Entity) -> &Obstacles {
        let real_time = self.casters.get(entity).is_ok_and(|(_, _, clock, _)| clock.real_time);
        &self.pathfinder.indexes[self.schedule.timestep_for(real_time)]
    }

    pub(crate) fn has_obstacles(&self, entity: Entity) -> bool {
        !self.obstacles_of(entity).is_empty()
    }

    /// Follows the wall that blocked a shot of `entity`, for at most `max_length` to each side. It leaves out
    /// the obstacles that may belong to a target, and those that fail `is_solid`.
    pub(crate) fn barrier(
        &self,
        entity: Entity,
        trace: &Trace,
        max_length: f32,
        is_solid: impl Fn(Entity) -> bool,
    ) -> Option<Barrier> {
        let is_solid = |id: u64| {
            Entity::try_from_bits(id)
                .is_some_and(|it| self.pathfinder.ownership.is_scenery(it) && is_solid(it))
        };
        let (obstacles, filters) = (self.obstacles_of(entity), trace.options.filters);
        Barrier::along(obstacles, &trace.route, max_length, filters, is_solid)
    }

    /// Replaces `own` with the bits of the entities that belong to `entity` or to its `caster`.
    pub(crate) fn list_own(&self, entity: Entity, caster: &TrackedEndpoint, own: &mut Vec<u64>) {
        let (start, obstacles) =
            (caster.position.unwrap_or(Vec3::NAN).xy(), self.obstacles_of(entity));
        let endpoints = core::slice::from_ref(caster);
        self.pathfinder.ownership.list_own(entity, endpoints, start, obstacles, own);
    }
}
