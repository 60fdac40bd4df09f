//! Keeps each lightning on its endpoints, after everything has moved for this frame.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::Leg;

use crate::{
    Endpoint, Lightning, LightningClock, LightningSystems,
    endpoint::Whereabouts,
    limits::{MAX_COORDINATE, MAX_LEGS},
    state::{LightningState, Timeline, seed_or_own},
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

pub fn plugin(app: &mut App) {
    app.register_type::<Lightning>()
        .add_observer(remember_endpoints)
        .add_observer(forget_removed)
        .add_systems(PostUpdate, follow_endpoints.in_set(LightningSystems::Follow));
}

/// A game may spawn a strike at an enemy and despawn the enemy in the same frame.
fn remember_endpoints(
    inserted: On<Insert, Lightning>,
    mut lightnings: Query<(&Lightning, &GlobalTransform, &mut LightningState)>,
    transforms: TransformHelper,
) {
    if let Ok((lightning, transform, mut state)) = lightnings.get_mut(inserted.entity) {
        locate_stops(lightning, transform, &transforms, &mut state.last_seen);
    }
}

/// Required components outlive the one that required them.
fn forget_removed(removed: On<Remove, Lightning>, mut states: Query<&mut LightningState>) {
    if let Ok(mut state) = states.get_mut(removed.entity) {
        *state = LightningState::default();
    }
}

pub fn follow_endpoints(
    mut lightnings: Query<(
        Entity,
        &Lightning,
        &GlobalTransform,
        &ResolvedStyle,
        &mut LightningClock,
        &mut LightningState,
    )>,
    transforms: Query<&GlobalTransform>,
    warnings: Res<Warnings>,
) {
    for (entity, lightning, transform, style, mut clock, mut state) in &mut lightnings {
        let now: Duration = clock.elapsed();
        if clock.switch.is_on() != lightning.enabled {
            clock.switch.set(lightning.enabled, now, &style.recipe);
        }
        let state: &mut LightningState = &mut state;
        let dimming: f32 = style
            .calmed_fade_out
            .map_or(1.0, |seconds| 1.0 - clock.switch.time_off(now).as_secs_f32() / seconds);
        state.timeline = if dimming > 0.0 {
            Timeline::Alternating { clock: now, switch: clock.switch, dimming }
        } else {
            Timeline::Dark
        };
        state.seed = seed_or_own(lightning.seed, entity);
        state.z = transform.translation_vec3a().z;

        if lightning.via.len() >= MAX_LEGS {
            warnings.once(
                "Lightning::via",
                format_args!("`Lightning::via` of {entity} is cut to {} stops", MAX_LEGS - 1),
            );
        }
        if !set_course(lightning, transform, &transforms, state) || !state.z.is_finite() {
            state.course.clear();
            warnings.once(
                "Lightning::from",
                format_args!(
                    "{entity} is not drawn: `Lightning::from`, `to`, `via` or a `Transform` is not finite, \
                     or is further than {MAX_COORDINATE:e} from the origin"
                ),
            );
        }
    }
}

/// Whether the course is in range.
#[inline]
fn set_course(
    lightning: &Lightning,
    transform: &GlobalTransform,
    transforms: &Query<&GlobalTransform>,
    state: &mut LightningState,
) -> bool {
    let axes: Mat3A = transform.affine().matrix3;
    let linear: Mat2 = Mat2::from_cols(axes.x_axis.xy(), axes.y_axis.xy());
    let scale: f32 = linear.determinant().abs().sqrt().copysign(linear.determinant());
    let leg = |index: usize, start: Vec2, end: Vec2| -> Leg {
        let bow: Option<[Vec2; 2]> =
            lightning.bows.get(index).map(|bow| bow.map(|offset| linear * offset));
        Leg::new(start, end).with_bow(bow.unwrap_or_default())
    };

    if let (Endpoint::Point(_), Endpoint::Point(_), []) =
        (lightning.from, lightning.to, &lightning.via[..])
    {
        let [start, end] = [lightning.from, lightning.to]
            .map(|end| end.locate(transform, transforms).unwrap_or_default());
        return state.course.set([leg(0, start, end)], scale);
    }
    locate_stops(lightning, transform, transforms, &mut state.last_seen);
    // A stop that has never been seen is passed over.
    let known = || state.last_seen.iter().flatten().copied();
    let legs = known()
        .zip(known().skip(1))
        .enumerate()
        .map(|(index, (start, end))| leg(index, start, end));
    state.course.set(legs, scale)
}

fn locate_stops(
    lightning: &Lightning,
    transform: &GlobalTransform,
    transforms: &impl Whereabouts,
    last_seen: &mut Vec<Option<Vec2>>,
) {
    last_seen.resize((lightning.via.len() + 2).min(MAX_LEGS + 1), None);
    for (stop, place) in lightning.stops().zip(last_seen) {
        *place = stop.locate(transform, transforms).or(*place);
    }
}
