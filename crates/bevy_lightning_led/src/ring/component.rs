//! The ring's settings and pixels, and the system that advances them.

use core::{convert::Infallible, f32::consts::TAU};

use bevy::{camera::visibility::RenderLayers, ecs::entity_disabling::Disabled, prelude::*};
use bevy_lightning::internal::OnRemove;
use bevy_lightning::{FlashLimiter, ReducedFlashing};
use lightning_core::gamma_correct;
use smart_leds_trait::{RGB8, SmartLedsWrite};

use crate::{
    flicker_style::{FlickerStyle, Playhead, bytes_to_linear},
    lit_by_lightning::{Flash, LitByLightning},
};

/// Chooses whether a [`NeoPixelRing`] flickers by itself or shows colours that you set.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::prelude::*;
/// fn spawn_ring(mut commands: Commands) {
///     commands.spawn(NeoPixelRing::new(16).with_mode(RingMode::FlickerEach));
/// }
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning_led::ring"]
pub enum RingMode {
    /// All pixels flicker together as one flame, as in Adafruit's Arduino candle sketch. This is the default.
    #[default]
    FlickerTogether,
    /// Each pixel flickers independently, as a separate flame.
    FlickerEach,
    /// The pixels show the colours that you set, for example with [`NeoPixelRing::set_pixel`]. Setting a
    /// pixel switches the ring to this mode.
    Manual,
}

/// A virtual ring of addressable LEDs. The plugin draws it, with its circuit board, as children of this
/// entity.
///
/// By default the ring flickers like a candle. To show your own colours, call [`set_pixel`](Self::set_pixel),
/// [`fill`](Self::fill) or [`clear`](Self::clear), or run `smart-leds` effect code on it through
/// [`SmartLedsWrite`]. Each of these switches the ring to [`RingMode::Manual`]. To drive a real ring, use
/// [`output`](Self::output).
///
/// Pixel 0 is at the top, and the others follow clockwise. The default ring has 10 pixels.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning_led::{RGB8, prelude::*};
/// fn spawn_ring(mut commands: Commands) {
///     commands.spawn(NeoPixelRing::new(16));
/// }
///
/// // Moves one green pixel around the ring.
/// fn spin(mut ring: Single<&mut NeoPixelRing>, time: Res<Time>) {
///     let index = (time.elapsed_secs() * 8.0) as usize % 16;
///     ring.clear();
///     ring.set_pixel(index, RGB8::new(0, 255, 0));
/// }
/// ```
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility, RingParts)]
#[type_path = "bevy_lightning_led::ring"]
pub struct NeoPixelRing {
    /// Whether the ring flickers by itself or shows colours that you set. Default
    /// [`RingMode::FlickerTogether`].
    pub mode: RingMode,
    /// The brightness range, speed and colour of the flicker, in the two flicker modes. Default
    /// [`FlickerStyle::candle`].
    pub style: FlickerStyle,
    /// The random seed. Rings with the same seed and style go through the same sequence of levels. With the
    /// default of `None`, each entity flickers differently.
    pub seed: Option<u64>,
    /// The brightness of the whole ring, on screen and in its output, from 0 (off) to 255. It does not change
    /// the stored colours. Default 255.
    pub brightness: u8,
    /// The gamma correction for the colours that you set in [`RingMode::Manual`], from 0.1 to 10. The default
    /// of 1 leaves them unchanged, as real hardware does.
    ///
    /// The flicker modes ignore this, and use the gamma in [`FlickerStyle::tint`].
    pub gamma: f32,
    /// A multiplier on the ring's brightness on screen, from 0 to 1,000. It does not affect the output for a
    /// real ring.
    ///
    /// At 1, each pixel is drawn with exactly its bytes as a linear colour. The default is 10, because real
    /// LEDs look much brighter than a screen.
    pub exposure: f32,
    /// The index of the pixel that the first LED of a real ring shows. Use it if the real ring is mounted at
    /// an angle. It does not affect the picture on screen. Default 0.
    pub start_pixel: usize,
    /// Set this if the LEDs of a real ring are wired in counterclockwise order. It does not affect the
    /// picture on screen. Default `false`.
    pub counterclockwise: bool,
    /// Set this if a real ring has a white LED in each pixel. `DdpOutput` then sends it
    /// [`output_rgbw`](Self::output_rgbw) instead of [`output`](Self::output). Default `false`.
    pub rgbw: bool,
    /// The maximum current that a real ring may draw, in milliamps. The output is dimmed to stay within it,
    /// but the picture on screen is not. With the default of `None` there is no limit.
    ///
    /// The current is estimated as 20 mA for each colour channel at full brightness, plus 1 mA for each
    /// pixel.
    pub max_milliamps: Option<u32>,
    pixels: Vec<[u8; 3]>,
    pub(super) playhead: Playhead,
    #[reflect(ignore, clone)]
    flash: Flash,
    /// Each pixel's limiter and its output. Empty unless flashing is reduced.
    #[reflect(ignore, clone)]
    pub(super) limiters: Vec<(FlashLimiter<Vec3>, Vec3)>,
}

lightning_core::setters!(NeoPixelRing {
    with_mode => mode: RingMode,
    with_style => style: FlickerStyle,
    with_brightness => brightness: u8,
    with_gamma => gamma: f32,
    with_exposure => exposure: f32,
    with_start_pixel => start_pixel: usize,
    with_counterclockwise => counterclockwise: bool,
    with_rgbw => rgbw: bool,
    with_max_milliamps => max_milliamps(into): Option<u32>,
    with_seed => seed (some): u64,
});

impl Default for NeoPixelRing {
    /// Creates a ring of 10 pixels, like the one on Adafruit's Circuit Playground board.
    fn default() -> Self {
        Self::new(10)
    }
}

impl NeoPixelRing {
    /// The maximum number of pixels in a ring.
    pub const MAX_PIXELS: usize = 1024;
    /// The distance from the ring's centre to its pixels, in the entity's local space. To change the size of
    /// a ring, scale its `Transform`.
    pub const RADIUS: f32 = 100.0;

    /// Creates a ring of `count` pixels that flickers like a candle. The count is limited to
    /// [`MAX_PIXELS`](Self::MAX_PIXELS).
    pub fn new(count: usize) -> Self {
        let mut ring = Self {
            mode: RingMode::default(),
            style: FlickerStyle::candle(),
            seed: None,
            brightness: 255,
            gamma: 1.0,
            exposure: 10.0,
            start_pixel: 0,
            counterclockwise: false,
            rgbw: false,
            max_milliamps: None,
            pixels: Vec::new(),
            playhead: Playhead::default(),
            flash: Flash::default(),
            limiters: Vec::new(),
        };
        ring.resize(count);
        ring
    }

    /// Returns the number of pixels in the ring.
    pub fn count(&self) -> usize {
        self.pixels.len().min(Self::MAX_PIXELS)
    }

    /// Changes the number of pixels, up to [`MAX_PIXELS`](Self::MAX_PIXELS). The stored colour of each new
    /// pixel is black.
    pub fn resize(&mut self, count: usize) {
        if count > Self::MAX_PIXELS {
            warn_once!(
                "a `NeoPixelRing` cannot have {count} pixels; it is limited to {}",
                Self::MAX_PIXELS
            );
        }
        self.pixels.resize(count.min(Self::MAX_PIXELS), [0; 3]);
    }

    /// Returns the colour that was set for a pixel, without gamma or brightness applied, or `None` if `index`
    /// is out of range.
    ///
    /// The flicker modes do not change these stored colours. For the colours that the ring currently shows,
    /// use [`output`](Self::output).
    pub fn pixel(&self, index: usize) -> Option<RGB8> {
        self.pixels.get(index).copied().map(RGB8::from)
    }

    /// Sets the colour of one pixel, and switches the ring to [`RingMode::Manual`].
    ///
    /// If `index` is out of range, it does nothing, as on a real LED strip.
    pub fn set_pixel(&mut self, index: usize, color: impl Into<RGB8>) {
        if let Some(pixel) = self.pixels.get_mut(index) {
            *pixel = color.into().into();
            self.mode = RingMode::Manual;
        }
    }

    /// Sets every pixel to `color`, and switches the ring to [`RingMode::Manual`].
    pub fn fill(&mut self, color: impl Into<RGB8>) {
        self.pixels.fill(color.into().into());
        self.mode = RingMode::Manual;
    }

    /// Sets every pixel to black, and switches the ring to [`RingMode::Manual`].
    pub fn clear(&mut self) {
        self.fill([0; 3]);
    }

    /// Returns the position of a pixel in the entity's local space, or `None` if `index` is out of range.
    pub fn pixel_position(&self, index: usize) -> Option<Vec2> {
        (index < self.count()).then(|| direction(index as f32, self.count()) * Self::RADIUS)
    }

    /// A pixel's linear light from 0 to 1, not rounded to bytes.
    pub(super) fn light(&self, index: usize) -> Vec3 {
        self.limiters.get(index).map_or_else(|| self.unlimited_light(index), |(_, light)| *light)
    }

    /// A pixel's linear light before the flash limiter.
    fn unlimited_light(&self, index: usize) -> Vec3 {
        let flame = |flame: usize| -> [u8; 3] {
            self.style.tint.color(self.playhead.level(&self.style, self.seed, flame))
        };
        let bytes = match self.mode {
            RingMode::FlickerTogether => flame(0),
            RingMode::FlickerEach => flame(index),
            RingMode::Manual => self.pixels[index].map(|byte| gamma_correct(byte, self.gamma)),
        };
        // The same scale as in Adafruit's library and in `smart_leds::brightness`.
        let brightness =
            if self.brightness == 0 { 0.0 } else { (f32::from(self.brightness) + 1.0) / 256.0 };
        self.flash.over(bytes_to_linear(bytes)) * brightness
    }
}

impl SmartLedsWrite for NeoPixelRing {
    type Error = Infallible;
    type Color = RGB8;

    /// Sets the pixels to `colors`, starting at pixel 0, and switches the ring to [`RingMode::Manual`].
    ///
    /// As on a real LED strip, extra colours are ignored. If there are too few, the remaining pixels keep
    /// their colours.
    fn write<T, I>(&mut self, colors: T) -> Result<(), Infallible>
    where
        T: IntoIterator<Item = I>,
        I: Into<RGB8>,
    {
        (0..self.count()).zip(colors).for_each(|(index, color)| self.set_pixel(index, color));
        Ok(())
    }
}

/// The children that draw a ring. Neither cloned nor reflected, so a copy of a ring builds its own.
#[derive(Component, Default)]
pub struct RingParts {
    pub entities: Vec<Entity>,
    /// The pixel count and render layers that they were built for.
    pub built_for: Option<(usize, Option<RenderLayers>)>,
}

/// The unit vector from the centre towards pixel `index` of `count`, which may lie between two.
pub fn direction(index: f32, count: usize) -> Vec2 {
    Vec2::from_angle(-TAU * index / count.max(1) as f32).perp()
}

/// Makes a ring that was disabled, as in an object pool, behave like a new one.
pub fn reset_when_enabled(
    enabled: OnRemove<Disabled>,
    mut rings: Query<(&mut NeoPixelRing, &mut Transform, &mut Visibility), Allow<Disabled>>,
) {
    if let Ok((mut ring, mut transform, mut visibility)) = rings.get_mut(enabled.entity) {
        ring.limiters.clear();
        // Bevy's propagation has missed whatever changed while the entity was disabled.
        transform.set_changed();
        visibility.set_changed();
    }
}

pub fn advance(
    mut rings: Query<(Entity, &mut NeoPixelRing, Option<&LitByLightning>)>,
    time: Res<Time>,
    real_time: Res<Time<Real>>,
    reduced: Res<ReducedFlashing>,
) {
    for (entity, ring, lit) in &mut rings {
        let ring = ring.into_inner();
        ring.playhead.advance(time.delta(), &ring.style, entity);
        ring.flash = lit.map(LitByLightning::flash).unwrap_or_default();

        let previous_count = ring.limiters.len();
        ring.limiters.resize(if reduced.0 { ring.count() } else { 0 }, default());
        for index in 0..ring.limiters.len() {
            let unlimited = ring.unlimited_light(index);
            let (limiter, light) = &mut ring.limiters[index];
            // A new limiter starts from the pixel's present light, and not from black.
            *light = limiter.limit(
                unlimited,
                real_time.delta(),
                ReducedFlashing(index < previous_count),
            );
        }
    }
}
