//! Lists the lightnings that light the scene.

use bevy::prelude::*;
use lightning_core::limits::Faults;

use crate::{
    LightningSystems,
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
#[derive(Resource, Default, Deref)]
pub struct Lamps(Vec<Lamp>);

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
    lineage: Lineage,
    warnings: Res<Warnings>,
    mut lamps: ResMut<Lamps>,
) {
    let is_shown = |lightning: &Entity| {
        !lineage.hides(*lightning) && !presets.get(*lightning).is_ok_and(|preset| preset.is_loading)
    };
    lamps.0.clear();
    for (caster, settings, children) in &casters {
        let settings: CastsLight = warnings.clamped(caster, settings, CastsLight::limit);
        let lightnings =
            [caster].into_iter().chain(fired.iter_many(children.into_iter().flatten()));
        lamps.0.extend(lightnings.filter(is_shown).map(|lightning| Lamp {
            caster,
            lightning,
            settings,
        }));
    }
}
