//! Lists the lightnings that light the scene.

use std::sync::{Mutex, PoisonError};

use bevy::{camera::visibility::RenderLayers, prelude::*};
use lightning_core::limits::Faults;

use super::light_limiter::LightLimiters;
use crate::{
    LightningSystems, ReducedFlashing,
    decide::{spawner::Fired, whereabouts::Lineage},
    limits::MAX_SIZE,
    preset::AppliedPreset,
    warnings::Warnings,
};

pub fn plugin(app: &mut App) {
    app.register_type::<CastsLight>().init_resource::<Lamps>().add_systems(
        PostUpdate,
        // Outside the sets, since a game that skips those still hides things.
        list_lamps.after(LightningSystems::Style).before(LightningSystems::Follow),
    );
}

/// Makes a lightning, storm, chain or discharge light the scene round it.
///
/// With the `bevy_light_2d` feature that is all it takes. For any other lighting crate, read
/// [`LightningQuery::lights`](crate::LightningQuery::lights).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct CastsLight {
    /// How far the light reaches, from 0 to 1,000,000. It scales as a style's widths do. Default 220.
    pub radius: f32,
    /// A factor on its brightness, from 0 to 100. At the default of 1, a bolt in the dark stays
    /// white-hot.
    pub intensity: f32,
    /// Whether occluders cast shadows in it. Default true.
    pub shadows: bool,
}

lightning_core::setters!(CastsLight {
    with_radius => radius: f32,
    with_intensity => intensity: f32,
    with_shadows => shadows: bool,
});

impl Default for CastsLight {
    fn default() -> Self {
        Self { radius: 220.0, intensity: 1.0, shadows: true }
    }
}

impl CastsLight {
    fn limit(&mut self, faults: &mut Faults) {
        faults.limit("CastsLight::radius", &mut self.radius, 0.0..=MAX_SIZE, 220.0);
        faults.limit("CastsLight::intensity", &mut self.intensity, 0.0..=100.0, 1.0);
    }
}

/// A list, as a hit test must not keep its system from changing `CastsLight` or visibility.
#[derive(Resource, Default)]
pub struct Lamps {
    pub list: Vec<Lamp>,
    /// Only with reduced flashing.
    pub limiters: Option<Mutex<LightLimiters>>,
}

pub struct Lamp {
    /// The entity with the [`CastsLight`]: the lightning, or what fired it.
    pub caster: Entity,
    pub lightning: Entity,
    pub settings: CastsLight,
}

fn list_lamps(
    casters: Query<(Entity, &CastsLight, Option<&Children>)>,
    fired: Query<Entity, (With<Fired>, Without<CastsLight>)>,
    presets: Query<&AppliedPreset>,
    layers: Query<&RenderLayers>,
    cameras: Query<(&Camera, Option<&RenderLayers>), With<Camera2d>>,
    (reduced, time): (Res<ReducedFlashing>, Option<Res<Time<Real>>>),
    lineage: Lineage,
    warnings: Res<Warnings>,
    mut lamps: ResMut<Lamps>,
) {
    lamps.limiters = time.filter(|_| reduced.0).map(|time| {
        let mut limiters = lamps.limiters.take().unwrap_or_default();
        limiters.get_mut().unwrap_or_else(PoisonError::into_inner).begin_frame(time.elapsed());
        limiters
    });
    // An app with no camera draws in a way of its own, if at all.
    let has_a_camera = |lightning: Entity| {
        let layers = layers.get(lightning).ok().unwrap_or_default();
        cameras.is_empty()
            || cameras.iter().any(|(camera, drawn)| {
                camera.is_active && drawn.unwrap_or_default().intersects(layers)
            })
    };
    let is_shown = |lightning: &Entity| {
        has_a_camera(*lightning)
            && !lineage.hides(*lightning)
            && !presets.get(*lightning).is_ok_and(|preset| preset.is_loading)
    };
    lamps.list.clear();
    for (caster, settings, children) in &casters {
        let settings: CastsLight = warnings.clamped(caster, settings, CastsLight::limit);
        let lightnings =
            [caster].into_iter().chain(fired.iter_many(children.into_iter().flatten()));
        lamps.list.extend(lightnings.filter(is_shown).map(|lightning| Lamp {
            caster,
            lightning,
            settings,
        }));
    }
}
