//! Lists the lightnings that light the scene.

use std::sync::{Mutex, PoisonError};

use bevy::{camera::visibility::RenderLayers, prelude::*};

use crate::{
    light::CastsLight,
    preset::component::AppliedPreset,
    reduced_flashing::{light_limiter::LightLimiters, setting::ReducedFlashing},
    state::descendants::SpawnedDescendants,
    style::tint::LightningTint,
    util::{hierarchy::VisibilityQuery, warnings::Warnings},
};

/// The visible lightnings that cast light. They are copied here so that a system with a
/// `LightningQuery` can still mutate `CastsLight` and visibility.
#[derive(Resource, Default)]
pub struct LightSources {
    pub list: Vec<LightSource>,
    /// `Some` only while reduced flashing is on.
    pub limiters: Option<Mutex<LightLimiters>>,
}

pub struct LightSource {
    /// The entity with the [`CastsLight`]: the lightning, or the effect that spawned it.
    pub caster: Entity,
    pub lightning: Entity,
    pub settings: CastsLight,
    pub tint: Vec4,
}

/// A run condition. With reduced flashing, a light fades out after its lightning has gone.
pub fn may_have_lights(
    casters: Query<(), With<CastsLight>>,
    sources: Res<LightSources>,
    reduced: Res<ReducedFlashing>,
) -> bool {
    !casters.is_empty()
        || !sources.list.is_empty()
        || sources.limiters.is_some()
        || reduced.is_changed()
}

pub fn list_light_sources(
    casters: Query<(Entity, &CastsLight)>,
    descendants: SpawnedDescendants,
    presets: Query<&AppliedPreset>,
    (layers, tints): (Query<&RenderLayers>, Query<&LightningTint>),
    cameras: Query<(&Camera, Option<&RenderLayers>), With<Camera2d>>,
    (reduced, time): (Res<ReducedFlashing>, Option<Res<Time<Real>>>),
    visibility_query: VisibilityQuery,
    warnings: Res<Warnings>,
    mut sources: ResMut<LightSources>,
) {
    sources.limiters = time.filter(|_| reduced.rules().limits_lights).map(|time| {
        let mut limiters = sources.limiters.take().unwrap_or_default();
        limiters.get_mut().unwrap_or_else(PoisonError::into_inner).begin_frame(time.elapsed());
        limiters
    });
    // An app with no camera does its own drawing, if any, so every lightning counts.
    let has_a_camera = |lightning: Entity| {
        let layers = layers.get(lightning).ok().unwrap_or_default();
        cameras.is_empty()
            || cameras.iter().any(|(camera, drawn)| {
                camera.is_active && drawn.unwrap_or_default().intersects(layers)
            })
    };
    let is_shown = |lightning: &Entity| {
        has_a_camera(*lightning)
            && !visibility_query.is_hidden(*lightning)
            && !presets.get(*lightning).is_ok_and(|preset| preset.is_loading)
    };
    sources.list.clear();
    for (caster, settings) in &casters {
        let settings = warnings.clamped(caster, settings, CastsLight::limit);
        let spawned = descendants.of(caster).filter(|child| !casters.contains(*child));
        let lightnings = [caster].into_iter().chain(spawned);
        sources.list.extend(lightnings.filter(is_shown).map(|lightning| LightSource {
            caster,
            lightning,
            settings,
            tint: LightningTint::factors(tints.get(lightning).ok(), lightning, &warnings),
        }));
    }
}
