//! Whether a bolt would get through, before it is fired.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Course, Leg, internal::Terms};

use super::{obstacle::routing::Pathfinder, rules::Rules};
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

impl LightningSight<'_, '_> {
    /// The obstacle that would stop the bolt of `entity` between two endpoints, going by its
    /// [`Routing`](crate::Routing), its teams and what it owns. A `Vec2` is in that entity's space.
    ///
    /// It is `None` if the way is open, and also if one of the entities is gone.
    pub fn blocked_by(
        &mut self,
        entity: Entity,
        from: impl Into<Endpoint>,
        to: impl Into<Endpoint>,
    ) -> Option<Entity> {
        let (transform, _, clock, _) = self.casters.get(entity).ok()?;
        let pass =
            if self.stepped.is_some() && !clock.real_time { Pass::Step } else { Pass::Frame };
        let [from, to] = [from.into(), to.into()].map(|end: Endpoint| {
            Some((end, end.locate(transform, |other| self.places.get(other).ok().copied())?))
        });
        self.obstacle_between(pass, entity, [from?, to?], f32::INFINITY)
    }

    /// The same for ends whose places are known, and a way of at most `longest`.
    pub(crate) fn obstacle_between(
        &mut self,
        pass: Pass,
        entity: Entity,
        [(from, start), (to, end)]: [(Endpoint, Vec3); 2],
        longest: f32,
    ) -> Option<Entity> {
        let (transform, style, _, rules) = self.casters.get(entity).ok()?;
        if rules.ignores_obstacles {
            return None;
        }
        let scale: f32 = self.units.scale_at(transform, &self.warnings).abs();
        let widths = [style.look.glow_width * scale, style.look.core_width * scale];
        let terms = Terms { longest, ..rules.terms(widths, entity, &self.warnings) };
        let mut course = Course::default();
        course.set([Leg::new(start.xy(), end.xy())], scale);
        self.pathfinder.route(pass, entity, [from, to].into_iter(), &mut course, terms, None)
    }
}
