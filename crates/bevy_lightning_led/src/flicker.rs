//! A single flickering LED, and the systems that colour its sprite or material.

use bevy::prelude::*;
use bevy_lightning::{FlashLimiter, ReducedFlashing};

use crate::{
    flicker_style::{FlickerStyle, Playhead, bytes_to_linear, clamp_exposure},
    lit_by_lightning::{Flash, LitByLightning},
};

/// Makes an entity flicker like a single LED candle, by setting the colour of its `Sprite` or `ColorMaterial`
/// in every frame.
///
/// To drive something else, such as a light, read [`level`](Self::level) or [`color`](Self::color). For a
/// whole ring of LEDs, use a [`NeoPixelRing`](crate::NeoPixelRing).
///
/// The entity gets its own copy of a `ColorMaterial`, so other entities that use the same material keep their
/// colour.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// fn spawn_torch(mut commands: Commands) {
///     commands.spawn((LedFlicker::new(FlickerStyle::torch()), Sprite::sized(Vec2::splat(40.0))));
/// }
/// ```
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(UniqueMaterial)]
pub struct LedFlicker {
    /// The brightness range, speed and colour of the flicker. Default [`FlickerStyle::candle`].
    pub style: FlickerStyle,
    /// The random seed. LEDs with the same seed and style go through the same sequence of levels. With the
    /// default of `None`, each entity flickers differently.
    pub seed: Option<u64>,
    /// A multiplier on the colour that is written to the sprite or material, from 0 to 1,000. It does not
    /// affect [`level`](Self::level) or [`color`](Self::color). Default 1.
    pub exposure: f32,
    playhead: Playhead,
    /// The output in the latest frame: red, green, blue and the level, each from 0 to 1.
    shown: Vec4,
    #[reflect(ignore, clone)]
    limiter: FlashLimiter<Vec4>,
}

lightning_core::setters!(LedFlicker {
    with_exposure => exposure: f32,
    with_seed => seed (some): u64,
});

impl Default for LedFlicker {
    fn default() -> Self {
        Self::new(FlickerStyle::candle())
    }
}

impl LedFlicker {
    /// Creates an LED that flickers in the given style.
    pub fn new(style: FlickerStyle) -> Self {
        let mut led = Self {
            style,
            seed: None,
            exposure: 1.0,
            playhead: default(),
            shown: Vec4::ZERO,
            limiter: default(),
        };
        led.shown = led.limiter.limit(
            led.unlimited_output(Flash::default()),
            default(),
            ReducedFlashing(false),
        );
        led
    }

    /// Returns the LED's brightness in the latest frame, from 0 to 255, before gamma correction. A flash from
    /// [`LitByLightning`] raises it towards 255.
    pub fn level(&self) -> u8 {
        (self.shown.w * 255.0).round() as u8
    }

    /// Returns the LED's colour in the latest frame. Each channel is the byte that a real LED would be sent,
    /// divided by 255.
    pub fn color(&self) -> LinearRgba {
        LinearRgba::from_vec3(self.shown.xyz())
    }

    /// Red, green, blue and the level, before the flash limiter.
    fn unlimited_output(&self, flash: Flash) -> Vec4 {
        let level = self.playhead.level(&self.style, self.seed, 0);
        flash
            .over(bytes_to_linear(self.style.tint.color(level)))
            .extend((f32::from(level) / 255.0).lerp(1.0, flash.opacity))
    }

    fn exposed_color(&self, alpha: f32) -> Color {
        (self.color() * clamp_exposure(self.exposure)).with_alpha(alpha).into()
    }
}

/// The copy of a material that only this entity uses.
#[derive(Component, Default)]
pub struct UniqueMaterial(Option<AssetId<ColorMaterial>>);

pub fn advance(
    mut leds: Query<(Entity, &mut LedFlicker, Option<&LitByLightning>)>,
    time: Res<Time>,
    real_time: Res<Time<Real>>,
    reduced: Res<ReducedFlashing>,
) {
    for (entity, led, lit) in &mut leds {
        let led = led.into_inner();
        led.playhead.advance(time.delta(), &led.style, entity);
        let unlimited = led.unlimited_output(lit.map(LitByLightning::flash).unwrap_or_default());
        led.shown = led.limiter.limit(unlimited, real_time.delta(), *reduced);
    }
}

pub fn color_sprites(mut leds: Query<(&LedFlicker, &mut Sprite)>) {
    for (led, mut sprite) in &mut leds {
        sprite.color = led.exposed_color(sprite.color.alpha());
    }
}

pub fn color_materials(
    mut leds: Query<(&LedFlicker, &mut MeshMaterial2d<ColorMaterial>, &mut UniqueMaterial)>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    for (led, mut handle, mut unique) in &mut leds {
        let Some(material) = materials.get(&handle.0) else { continue };
        let color = led.exposed_color(material.color.alpha());
        if unique.0 != Some(handle.id()) {
            let copy = ColorMaterial { color, ..material.clone() };
            handle.0 = materials.add(copy);
            unique.0 = Some(handle.id());
        } else if material.color != color
            && let Some(mut material) = materials.get_mut(&handle.0)
        {
            material.color = color;
        }
    }
}
