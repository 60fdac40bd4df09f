//! From a lightning's stops to its course and depth, wherever their entities are at this moment.

use bevy::{
    ecs::{query::QueryData, system::SystemParam},
    prelude::*,
};
use lightning_core::{Course, Leg};

use super::{discharge::Streamer, rules::Rules, sightings::Sightings, whereabouts::Whereabouts};
use crate::{
    Endpoint, Lightning, LightningDepth, LightningUnits,
    limits::{MAX_COORDINATE, MAX_LEGS},
    state::LightningState,
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

/// All that a lightning's course depends on, but for other entities.
#[derive(QueryData)]
pub struct Aim {
    pub entity: Entity,
    pub lightning: &'static Lightning,
    pub style: &'static ResolvedStyle,
    pub rules: Rules,
    pub is_a_streamer: Has<Streamer>,
    transform: &'static GlobalTransform,
}

#[derive(SystemParam)]
pub struct Surveyor<'w, 's> {
    whereabouts: Whereabouts<'w, 's>,
    units: Res<'w, LightningUnits>,
    warnings: Res<'w, Warnings>,
}

impl Surveyor<'_, '_> {
    /// Sets the state's course, as yet unrouted, and its z.
    #[inline(always)]
    pub fn place(&self, aim: &AimItem, seen: &mut Sightings, state: &mut LightningState) {
        let AimItem { entity, lightning, transform, .. } = *aim;
        let in_range: bool = if let (Endpoint::Point(_), Endpoint::Point(_), []) =
            (lightning.from, lightning.to, &lightning.via[..])
        {
            if !seen.0.is_empty() {
                seen.0.clear();
            }
            let end = |end: Endpoint| end.locate(transform, |_| None).unwrap_or_default().xy();
            self.set_course(&mut state.course, [(end(lightning.from), end(lightning.to))], aim)
        } else {
            self.look_for_stops(aim, seen);
            self.set_course(&mut state.course, seen.positions().zip(seen.positions().skip(1)), aim)
        };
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
        aim: &AimItem,
    ) -> bool {
        let axes: Mat3A = aim.transform.affine().matrix3;
        let linear = Mat2::from_cols(axes.x_axis.xy(), axes.y_axis.xy());
        let legs = legs.into_iter().enumerate().map(|(index, (start, end))| {
            let bow: Option<[Vec2; 2]> =
                aim.lightning.bows.get(index).map(|bow| bow.map(|offset| linear * offset));
            Leg::new(start, end).with_bow(bow.unwrap_or_default())
        });
        course.set(legs, self.units.scale_at(aim.transform, &self.warnings))
    }

    fn look_for_stops(&self, aim: &AimItem, seen: &mut Sightings) {
        let AimItem { entity, lightning, transform, .. } = *aim;
        if lightning.via.len() >= MAX_LEGS {
            let message =
                format_args!("`Lightning::via` of {entity} is cut to {} stops", MAX_LEGS - 1);
            self.warnings.once("Lightning::via", message);
        }
        seen.match_to(lightning.stops());
        for (stop, sighting) in lightning.stops().zip(&mut seen.0) {
            sighting.renew(stop, |stop| stop.locate(transform, |other| self.whereabouts.of(other)));
            if let (None, Some(missing)) = (sighting.position, stop.entity()) {
                sighting.position =
                    stop.locate(transform, |other| self.whereabouts.worked_out(other));
                self.whereabouts.warn_of_no_transform(entity, missing, &self.warnings);
            }
        }
    }
}
