//! `CastsLight`, and the point lights that it produces.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use serde::{Deserialize, Serialize};

/// Makes a lightning, storm, chain, beam or discharge light up the scene around it, with point lights along
/// its bolts.
///
/// This crate does not render lighting itself. If your game uses `bevy_light_2d`, enable the Cargo feature of
/// that name, and the plugin creates the lights for you. For any other lighting crate, read the lights from
/// [`LightningQuery::lights`](crate::LightningQuery::lights).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity) {
///     commands.spawn((ChainLightning::new(wizard), CastsLight::default().with_radius(300.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::query::lamps"]
pub struct CastsLight {
    /// How far the light reaches, in [style units](crate::LightningUnits), from 0 to 1,000,000. Default 220.
    pub radius: f32,
    /// A multiplier on the light's brightness, from 0 to 100. The default of 1 is bright enough that the
    /// bolt's own core stays white in a dark scene.
    pub intensity: f32,
    /// Whether the lighting crate's occluders cast shadows from this light. Default true.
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
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("CastsLight::radius", &mut self.radius, 0.0..=MAX_SIZE, 220.0);
        errors.limit("CastsLight::intensity", &mut self.intensity, 0.0..=100.0, 1.0);
    }
}

/// A point light on a bolt, as returned by [`LightningQuery::lights`](crate::LightningQuery::lights). Copy
/// its fields to a light of your lighting crate.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn read_lights(lightnings: LightningQuery) {
///     let view = Rect::new(-640.0, -360.0, 640.0, 360.0);
///     for light in lightnings.lights(view, 32) {
///         info!("{:?} at {}, radius {}", light.color * light.intensity, light.position, light.radius);
///     }
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoltLight {
    /// The entity with the [`CastsLight`].
    pub entity: Entity,
    /// The light's position, in world space.
    pub position: Vec2,
    /// The light's colour, which is the colour of the bolt's halo mixed with white.
    pub color: LinearRgba,
    /// The multiplier on `color` at the light's centre. It falls as the bolt fades.
    pub intensity: f32,
    /// The distance at which the light falls to zero, in world units.
    pub radius: f32,
    /// Whether occluders should cast shadows from this light.
    pub shadows: bool,
}
