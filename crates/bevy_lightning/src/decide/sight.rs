//! Whether a bolt would get through, before it is fired.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Course, Leg, internal::Terms};

use super::{obstacle::routing::Pathfinder, rules::Rules, sightings::Sighting};
use crate::{
    Endpoint, LightningClock, LightningStyle, LightningUnits,
    state::{Pass, Stepped},
    warnings::Warnings,
};

/// Tells whether a lightning or chain would reach a target, so that a turret wastes no shot.
///
/// It knows the obstacles and the `GlobalTransform`s as they were in the latest frame, or with a
/// [schedule](crate::LightningPlugin::with_schedule) of the game's own, the obstacles of the latest step.
/// Its system can change `Transform`s and lightnings, but not styles, clocks, teams or routings.
#[derive(SystemParam)]
pub struct LightningSight<'w, 's> {
    casters: Query<
        'w,
        's,
        (&'static GlobalTransform, &'static LightningStyle, &'static LightningClock, Rules),
    >,
    places: Query<'w, 's, &'static GlobalTransform>,
    pathfinder: Pathfinder<'w, 's>,
    stepped: Option<Res<'w, Stepped>>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

/// Whether a bolt would reach its target, as [`LightningSight::check`] tells.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LineOfSight {
    /// It would, round any obstacles that its [`Routing`](crate::Routing) lets it go round.
    Clear,
    /// It would stop at this obstacle.
    Blocked(Entity),
    /// There would be no bolt. One of the entities is despawned or disabled, an end has no finite
    /// position, or the shooter is no lightning, storm, chain or discharge.
    Unknown,
}

/// A bolt that has not been fired.
pub(crate) struct Shot<'a> {
    /// Its two endpoints, and the position to aim at.
    pub ends: &'a [Sighting],
    pub end: Vec2,
    /// The longest path that it may take.
    pub longest: f32,
    pub may_detour: bool,
}

/// What would become of a [`Shot`].
pub(crate) struct Trace {
    pub blocked_by: Option<Entity>,
    /// The work that the search took.
    pub steps: u64,
}

impl LightningSight<'_, '_> {
    /// Whether the bolt of `entity` would get from one endpoint to another, going by its
    /// [`Routing`](crate::Routing), its teams and what it owns. A `Vec2` is in that entity's space.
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
    /// It is `None` if the way is open, and also if one of the entities is gone. Use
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
        let pass =
            if self.stepped.is_some() && !clock.real_time { Pass::Step } else { Pass::Frame };
        let ends = ends.map(|end| {
            Sighting::new(end, end.locate(transform, |other| self.places.get(other).ok().copied()))
        });
        let end = ends[1].position?.xy();
        self.trace(
            pass,
            entity,
            Shot { ends: &ends, end, longest: f32::INFINITY, may_detour: true },
        )
    }

    /// `None` if the shot cannot be placed.
    pub(crate) fn trace(&mut self, pass: Pass, entity: Entity, shot: Shot) -> Option<Trace> {
        let Shot { ends, end, longest, may_detour } = shot;
        let (transform, style, _, rules) = self.casters.get(entity).ok()?;
        let start = ends.first()?.position?.xy();
        let scale = self.units.scale_at(transform, &self.warnings).abs();
        let mut course = Course::default();
        course.set([Leg::new(start, end)], scale).then_some(())?;
        if rules.ignores_obstacles {
            return Some(Trace { blocked_by: None, steps: 0 });
        }
        let widths = [style.look.glow_width * scale, style.look.core_width * scale];
        let terms = rules.terms(widths, entity, &self.warnings);
        let terms = Terms { longest, detour: if may_detour { terms.detour } else { 0.0 }, ..terms };
        let (blocked_by, steps) =
            self.pathfinder.route(pass, entity, ends, &mut course, terms, None);
        Some(Trace { blocked_by, steps })
    }

    /// Replaces `own` with the bits of the entities that belong to `entity` or its `stops`.
    pub(crate) fn list_own(
        &self,
        pass: Pass,
        entity: Entity,
        stops: &[Sighting],
        own: &mut Vec<u64>,
    ) {
        self.pathfinder.list_own(pass, entity, stops, own);
    }
}
