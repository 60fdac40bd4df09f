//! Blends a lightning's flashes into an LED's colour.

use bevy::prelude::*;
use bevy_lightning::LightningQuery;

/// Makes the [`LedFlicker`](crate::LedFlicker) or [`NeoPixelRing`](crate::NeoPixelRing) on this entity flash
/// together with a lightning.
///
/// The brighter the lightning's bolts are, the more [`color`](field@Self::color) replaces the LED's own
/// colour. Between flashes, the LED looks as it would without this component. The app needs
/// `LightningPlugin`.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// fn spawn_ring(commands: &mut Commands, storm: Entity) {
///     commands.spawn((NeoPixelRing::new(24), LitByLightning::new(storm).with_color(Color::WHITE)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LitByLightning {
    /// The entity whose bolts make the LED flash: a lightning, a storm, a chain, or the parent of several
    /// lightnings. It is safe to despawn that entity.
    #[entities]
    pub source: Entity,
    /// The LED's colour when a bolt is at its brightest. The alpha sets how much of the LED's own colour the
    /// flash replaces. The default is an opaque pale blue.
    pub color: Color,
    /// The source's brightness in this frame.
    brightness: f32,
}

lightning_core::setters!(LitByLightning { with_color => color(into): Color });

impl LitByLightning {
    /// Makes the LED flash pale blue with the bolts of `source`.
    pub fn new(source: Entity) -> Self {
        Self { source, color: Color::linear_rgb(0.3, 0.45, 1.0), brightness: 0.0 }
    }

    pub(crate) fn flash(&self) -> Flash {
        let color = self.color.to_linear().to_vec4();
        let color = if color.is_nan() { Vec4::ONE } else { color.clamp(Vec4::ZERO, Vec4::ONE) };
        Flash { light: color.xyz(), opacity: self.brightness * color.w }
    }
}

/// A lightning's light on an LED in one frame.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flash {
    light: Vec3,
    /// How far it replaces the LED's own light, from 0 to 1.
    pub opacity: f32,
}

impl Flash {
    /// Blends it over the LED's own linear `light`.
    pub fn over(self, light: Vec3) -> Vec3 {
        light.lerp(self.light, self.opacity)
    }
}

pub fn read_brightness(mut leds: Query<&mut LitByLightning>, lightnings: Option<LightningQuery>) {
    for mut led in &mut leds {
        led.brightness =
            lightnings.as_ref().map_or(0.0, |lightnings| lightnings.brightness(led.source));
    }
}
