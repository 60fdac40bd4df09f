//! Keeps each lightning on its endpoints, after everything has moved for this frame.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Course, Leg};

use crate::{
    Endpoint, Lightning, LightningClock, LightningSystems,
    decide::pooling::reset,
    decide::sightings::Sightings,
    decide::whereabouts::{Whereabouts, place_in},
    limits::{MAX_COORDINATE, MAX_LEGS},
    show::geometry::ShapeCache,
    state::{LightningState, Timeline, seed_or_own},
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

pub fn plugin(app: &mut App) {
    app.register_type::<Lightning>()
        .register_type::<Sightings>()
        .add_systems(PostUpdate, follow_endpoints.in_set(LightningSystems::Follow));
}

/// A game may spawn a strike at an enemy and despawn the enemy in the same frame.
pub fn remember_endpoints(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some((lightning, seen)) = world.get::<Lightning>(entity).zip(world.get(entity)) else {
        return;
    };
    if lightning.stops().all(|stop| stop.entity().is_none()) {
        return;
    }
    let mut renewed: Sightings = Sightings::clone(seen);
    renewed.match_to(lightning.stops());
    for (stop, sighting) in lightning.stops().zip(&mut renewed.0) {
        sighting.renew(stop, |stop| stop.locate(&default(), |other| place_in(&world, other)));
    }
    if let Some(mut seen) = world.get_mut::<Sightings>(entity) {
        *seen = renewed;
    }
}

pub fn forget_lightning(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    reset::<LightningState>(&mut world, entity);
    reset::<Sightings>(&mut world, entity);
    reset::<ShapeCache>(&mut world, entity);
    if let Some(mut clock) = world.get_mut::<LightningClock>(entity) {
        clock.forget_bolts();
    }
}

pub fn follow_endpoints(
    mut lightnings: Query<(
        Entity,
        &Lightning,
        &GlobalTransform,
        &ResolvedStyle,
        &mut LightningClock,
        &mut Sightings,
        &mut LightningState,
    )>,
    whereabouts: Whereabouts,
    warnings: Res<Warnings>,
) {
    for (entity, lightning, transform, style, mut clock, mut seen, mut state) in &mut lightnings {
        let now: Duration = clock.bolt_time();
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
        state.traced.expire();
        state.seed = seed_or_own(lightning.seed, entity);
        state.z = transform.translation_vec3a().z;

        if lightning.via.len() >= MAX_LEGS {
            warnings.once(
                "Lightning::via",
                format_args!("`Lightning::via` of {entity} is cut to {} stops", MAX_LEGS - 1),
            );
        }
        let has_two_points: bool = matches!(
            (lightning.from, lightning.to, &lightning.via[..]),
            (Endpoint::Point(_), Endpoint::Point(_), [])
        );
        let in_range: bool = if has_two_points {
            seen.0.clear();
            let [start, end] = [lightning.from, lightning.to]
                .map(|end| end.locate(transform, |_| None).unwrap_or_default());
            set_course(&mut state.course, [(start, end)], lightning, transform)
        } else {
            look_for_stops(entity, lightning, transform, &mut seen, &whereabouts, &warnings);
            let legs = seen.positions().zip(seen.positions().skip(1));
            set_course(&mut state.course, legs, lightning, transform)
        };
        if !in_range || !state.z.is_finite() {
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
    course: &mut Course,
    legs: impl IntoIterator<Item = (Vec2, Vec2)>,
    lightning: &Lightning,
    transform: &GlobalTransform,
) -> bool {
    let axes: Mat3A = transform.affine().matrix3;
    let linear = Mat2::from_cols(axes.x_axis.xy(), axes.y_axis.xy());
    let legs = legs.into_iter().enumerate().map(|(index, (start, end))| {
        let bow: Option<[Vec2; 2]> =
            lightning.bows.get(index).map(|bow| bow.map(|offset| linear * offset));
        Leg::new(start, end).with_bow(bow.unwrap_or_default())
    });
    course.set(legs, scale_of(transform))
}

/// The factor on a lightning's widths, which is negative in a mirror.
#[inline]
pub fn scale_of(transform: &GlobalTransform) -> f32 {
    let axes: Mat3A = transform.affine().matrix3;
    let area: f32 = axes.x_axis.xy().perp_dot(axes.y_axis.xy());
    area.abs().sqrt().copysign(area)
}

fn look_for_stops(
    entity: Entity,
    lightning: &Lightning,
    transform: &GlobalTransform,
    seen: &mut Sightings,
    whereabouts: &Whereabouts,
    warnings: &Warnings,
) {
    seen.match_to(lightning.stops());
    for (stop, sighting) in lightning.stops().zip(&mut seen.0) {
        sighting.renew(stop, |stop| stop.locate(transform, |other| whereabouts.of(other)));
        if let (None, Some(missing)) = (sighting.position, stop.entity()) {
            sighting.position = stop.locate(transform, |other| whereabouts.worked_out(other));
            warn_of_no_transform(entity, missing, whereabouts, warnings);
        }
    }
}

pub fn warn_of_no_transform(
    entity: Entity,
    endpoint: Entity,
    whereabouts: &Whereabouts,
    warnings: &Warnings,
) {
    if whereabouts.lacks_transform(endpoint) {
        warnings.once(
            "Endpoint::Entity",
            format_args!(
                "the lightning of {entity} cannot reach its endpoint on {endpoint}, which has no `Transform`"
            ),
        );
    }
}
