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

/// Where a ring's colours come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning_led::ring"]
pub enum RingMode {
    /// All pixels flicker as one flame, as in Adafruit's sketch.
    #[default]
    FlickerTogether,
    /// Each pixel is a flame of its own.
    FlickerEach,
    /// The pixels show what the game has set.
    Manual,
}

/// A ring of addressable LEDs on its circuit board, drawn as children of this entity.
///
/// Pixel 0 is at the top, and the others follow clockwise. Setting pixels in any way, also through
/// [`SmartLedsWrite`], switches to [`RingMode::Manual`].
#[derive(Component, Clone, Debug, Reflect)]
#[reflect(Component, Clone, Debug, Default)]
#[require(Transform, Visibility, RingParts)]
#[type_path = "bevy_lightning_led::ring"]
pub struct NeoPixelRing {
    /// Where the colours come from. Default `FlickerTogether`.
    pub mode: RingMode,
    /// The flame of the two flicker modes. Default a candle.
    pub style: FlickerStyle,
    /// Rings with one seed match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
    /// Dims the output without changing the stored colours. 0 is off. Default 255.
    pub brightness: u8,
    /// The gamma applied to the stored colours, from 0.1 to 10. The default of 1 sends them as they
    /// are, like real hardware. A flame has its own gamma.
    pub gamma: f32,
    /// A factor on the light on screen, from 0 to 1,000. At 1 a lens shows its bytes as linear
    /// colour. Real LEDs dazzle, hence the default of 10.
    pub exposure: f32,
    /// The pixel that a real ring's first LED shows, for one that is mounted turned. Default 0.
    pub start_pixel: usize,
    /// Whether a real ring's LEDs follow one another counterclockwise. Default false.
    pub counterclockwise: bool,
    /// Whether a real ring has white LEDs too, and is sent [`output_rgbw`](Self::output_rgbw).
    /// Default false.
    pub rgbw: bool,
    /// The output is dimmed so that a real ring draws no more than this, counting 20 mA for each
    /// full channel and 1 mA for each pixel. The picture on screen is not. Default `None`.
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
});

impl Default for NeoPixelRing {
    /// Ten pixels, as on a Circuit Playground.
    fn default() -> Self {
        Self::new(10)
    }
}

impl NeoPixelRing {
    /// The most pixels in a ring.
    pub const MAX_PIXELS: usize = 1024;
    /// From the centre to the pixels, in world units. Scale the `Transform` for another size.
    pub const RADIUS: f32 = 100.0;

    /// A ring of `count` pixels that burns like a candle.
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

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    /// The number of pixels.
    pub fn count(&self) -> usize {
        self.pixels.len().min(Self::MAX_PIXELS)
    }

    /// Changes the number of pixels, up to [`MAX_PIXELS`](Self::MAX_PIXELS). New ones are black.
    pub fn resize(&mut self, count: usize) {
        if count > Self::MAX_PIXELS {
            warn_once!("a `NeoPixelRing` of {count} pixels is cut to {}", Self::MAX_PIXELS);
        }
        self.pixels.resize(count.min(Self::MAX_PIXELS), [0; 3]);
    }

    /// The colour that is stored for a pixel, untouched by gamma and brightness.
    pub fn pixel(&self, index: usize) -> Option<RGB8> {
        self.pixels.get(index).copied().map(RGB8::from)
    }

    /// Sets one pixel. An index out of range does nothing, as on a real strip.
    pub fn set_pixel(&mut self, index: usize, color: impl Into<RGB8>) {
        if let Some(pixel) = self.pixels.get_mut(index) {
            *pixel = color.into().into();
            self.mode = RingMode::Manual;
        }
    }

    /// Sets every pixel.
    pub fn fill(&mut self, color: impl Into<RGB8>) {
        self.pixels.fill(color.into().into());
        self.mode = RingMode::Manual;
    }

    /// Sets every pixel to black.
    pub fn clear(&mut self) {
        self.fill([0; 3]);
    }

    /// Where a pixel is, in this entity's space.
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

    /// As on a real strip, colours past the last pixel fall off the end, and pixels past the last
    /// colour keep theirs.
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
