use bevy::prelude::*;
use bevy_lightning::LightningQuery;

/// Makes the [`LedFlicker`](crate::LedFlicker) or [`NeoPixelRing`](crate::NeoPixelRing) on this
/// entity flash with the brightness of a lightning's bolts. Between flashes it shows what it would
/// have shown anyway.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LitByLightning {
    /// A lightning, a storm, a chain, or the parent of lightnings. It may be despawned.
    #[entities]
    pub source: Entity,
    /// The LED's colour when a bolt is at its brightest. Its alpha is how far the flash takes over.
    /// Default a pale blue.
    pub color: Color,
    brightness: f32,
}

lightning_core::setters!(LitByLightning { with_color => color(into): Color });

impl LitByLightning {
    /// Flashes with `source`.
    pub fn new(source: Entity) -> Self {
        Self { source, color: Color::linear_rgb(0.3, 0.45, 1.0), brightness: 0.0 }
    }

    pub(crate) fn flash(&self) -> Flash {
        let color = self.color.to_linear().to_vec4();
        let color = if color.is_nan() { Vec4::ONE } else { color.clamp(Vec4::ZERO, Vec4::ONE) };
        Flash { light: color.xyz(), share: self.brightness * color.w }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Flash {
    light: Vec3,
    pub share: f32,
}

impl Flash {
    pub fn over(self, light: Vec3) -> Vec3 {
        light.lerp(self.light, self.share)
    }
}

pub fn read_brightness(mut leds: Query<&mut LitByLightning>, lightnings: Option<LightningQuery>) {
    for mut led in &mut leds {
        led.brightness =
            lightnings.as_ref().map_or(0.0, |lightnings| lightnings.brightness(led.source));
    }
}
