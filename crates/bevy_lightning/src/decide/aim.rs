//! From a lightning's stops to its course and depth, wherever their entities are at this moment.

use bevy::{
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
};
use lightning_core::{Course, Leg};

use super::{
    discharge::Streamer,
    rules::Rules,
    sightings::{Owner, Sightings},
    spawner::FiredBy,
    strike::Striking,
    whereabouts::{Whereabouts, affine_2d},
};
use crate::{
    Endpoint, Lightning, LightningDepth, LightningUnits,
    limits::{MAX_COORDINATE, MAX_LEGS},
    state::LightningState,
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

/// A move is a teleport if it is longer than this many style units, plus this many for each second.
const MAX_STEP: f32 = 24.0;
const MAX_SPEED: f32 = 2400.0;

/// All that a lightning's course depends on, but for other entities.
#[derive(QueryData)]
pub struct Aim {
    pub entity: Entity,
    pub lightning: &'static Lightning,
    pub style: &'static ResolvedStyle,
    pub rules: Rules,
    pub is_a_streamer: Has<Streamer>,
    pub striking: Striking,
    pub fired_by: FiredBy,
    transform: Ref<'static, GlobalTransform>,
}

/// Tells a teleport from motion.
#[derive(SystemParam)]
pub struct TeleportLimit<'w> {
    time: Option<Res<'w, Time>>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

impl TeleportLimit<'_> {
    /// The furthest that an end of a bolt of `length` may move in this frame or step. The length
    /// is a limit too, which holds in any units and at any game speed.
    pub fn max_step(&self, length: f32) -> f32 {
        let seconds = self.time.as_ref().map_or(0.0, |time| time.delta_secs());
        let unit = self.units.scale_at(&GlobalTransform::IDENTITY, &self.warnings);
        length.min(unit * (MAX_STEP + MAX_SPEED * seconds))
    }
}

#[derive(SystemParam)]
pub struct Surveyor<'w, 's> {
    whereabouts: Whereabouts<'w, 's>,
    teleport_limit: TeleportLimit<'w>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

impl Surveyor<'_, '_> {
    /// Sets the state's course, as yet unrouted, its start and its z.
    #[inline(always)]
    pub fn place(&self, aim: &AimItem, seen: &mut Sightings, state: &mut LightningState) {
        let AimItem { entity, lightning, .. } = *aim;
        // A pooled strike may have been moved and fired since propagation.
        let transform = if aim.striking.is_starting() {
            self.whereabouts.latest(entity, &aim.transform)
        } else {
            self.whereabouts.corrected(entity, &aim.transform)
        };
        let start;
        let in_range = if let (Endpoint::Point(_), Endpoint::Point(_), []) =
            (lightning.from, lightning.to, &lightning.via[..])
        {
            if !seen.0.is_empty() {
                seen.0.clear();
            }
            let end = |end: Endpoint| end.locate(&transform, |_| None).unwrap_or_default().xy();
            let leg = (end(lightning.from), end(lightning.to));
            start = Some(leg.0);
            self.set_course(&mut state.course, [leg], lightning, &transform)
        } else {
            self.look_for_stops(aim, &Owner { entity, transform }, seen);
            start = seen.positions().next();
            let legs = seen.positions().zip(seen.positions().skip(1));
            let range = aim.rules.range();
            let legs = legs.map(|(start, end)| (start, end_within_range(start, end, range)));
            self.set_course(&mut state.course, legs, lightning, &transform)
        };
        state.start = start.filter(|start| start.is_finite());
        state.z = transform.translation_vec3a().z;
        if aim.rules.depth == Some(&LightningDepth::Endpoints) {
            state.z = seen.front().unwrap_or(state.z).next_up();
        }
        if !in_range || !state.z.is_finite() {
            state.course.clear();
            self.warnings.once(
                "Lightning::from",
                format_args!(
                    "{entity} is not drawn: `Lightning::from`, `to`, `via` or a `Transform` is not finite, \
                     or is further than {MAX_COORDINATE:e} from the origin"
                ),
            );
        }
    }

    /// Whether the course is in range.
    #[inline]
    fn set_course(
        &self,
        course: &mut Course,
        legs: impl IntoIterator<Item = (Vec2, Vec2)>,
        lightning: &Lightning,
        transform: &GlobalTransform,
    ) -> bool {
        let linear = affine_2d(transform).matrix2;
        let legs = legs.into_iter().enumerate().map(|(index, (start, end))| {
            let bow = lightning.bows.get(index).map(|bow| bow.map(|offset| linear * offset));
            Leg::new(start, end).with_bow(bow.unwrap_or_default())
        });
        course.set(legs, self.units.scale_at(transform, &self.warnings))
    }

    fn look_for_stops(&self, aim: &AimItem, owner: &Owner, seen: &mut Sightings) {
        let AimItem { entity, lightning, .. } = *aim;
        if lightning.via.len() >= MAX_LEGS {
            let message =
                format_args!("`Lightning::via` of {entity} is cut to {} stops", MAX_LEGS - 1);
            self.warnings.once("Lightning::via", message);
        }
        let is_aimed_as_before = seen.match_to(lightning.stops());
        if aim.striking.has_hit() && is_aimed_as_before {
            let legs = seen.positions().zip(seen.positions().skip(1));
            let length = legs.map(|(start, end)| start.distance(end)).sum();
            let max_step = self.teleport_limit.max_step(length);
            seen.detach_teleported(owner, &self.whereabouts, max_step, |_, _, _| false);
        } else if !aim.striking.has_hit() && aim.fired_by.spawner().is_none() {
            // Until its hop arrives, a chain decides this for its strike.
            seen.0.iter_mut().for_each(|sighting| sighting.is_detached = false);
        }
        for sighting in &mut seen.0 {
            sighting.update(owner, &self.whereabouts);
            if let (None, Some(missing)) = (sighting.position, sighting.of.entity()) {
                let disabled = |other: Entity| self.whereabouts.worked_out(other);
                sighting.position = sighting.of.locate(&owner.transform, disabled);
                self.whereabouts.warn_of_no_transform(entity, missing, &self.warnings);
            }
        }
    }
}

/// `end`, or the point on the way to it that is `range` from `start`. A target may walk out of range
/// while a hop is on its way.
#[inline]
pub fn end_within_range(start: Vec2, end: Vec2, range: f32) -> Vec2 {
    let distance = start.distance(end);
    if distance > range { start.lerp(end, range / distance) } else { end }
}
