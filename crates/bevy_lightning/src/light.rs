//! `CastsLight`, and the point lights that it produces.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};

/// Makes a lightning, storm, chain, beam or discharge light the scene around it.
///
/// With the `bevy_light_2d` feature, nothing else is needed. For any other lighting crate, read
/// [`LightningQuery::lights`](crate::LightningQuery::lights).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::query::lamps"]
pub struct CastsLight {
    /// How far the light reaches, from 0 to 1,000,000. It scales as a style's widths do. Default 220.
    pub radius: f32,
    /// A brightness multiplier, from 0 to 100. At the default of 1, a bolt in the dark stays white-hot.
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
    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("CastsLight::radius", &mut self.radius, 0.0..=MAX_SIZE, 220.0);
        errors.limit("CastsLight::intensity", &mut self.intensity, 0.0..=100.0, 1.0);
    }
}

/// A point light on a bolt.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct BoltLight {
    /// The entity with the [`CastsLight`].
    pub entity: Entity,
    /// The light's position, in world space.
    pub position: Vec2,
    /// The halo's colour, mixed with white.
    pub color: LinearRgba,
    /// A multiplier on the colour at the light's centre. It fades with the bolt.
    pub intensity: f32,
    /// The distance at which the light falls to zero, in world units.
    pub radius: f32,
    /// Whether occluders should cast shadows in it.
    pub shadows: bool,
}
