//! The bytes for a real ring: in the order of its wiring, and within its power supply.

use lightning_core::derive_seed;
use smart_leds_trait::{RGB8, RGBW, White};

use super::component::{NeoPixelRing, RingMode};

const MILLIAMPS_PER_CHANNEL: u64 = 20;
const MILLIAMPS_PER_PIXEL: u64 = 1;

impl NeoPixelRing {
    /// Returns the current colours to send to a real RGB ring. You can pass them to any `smart-leds` driver:
    /// `driver.write(ring.output())`.
    ///
    /// Gamma, [`brightness`](field@Self::brightness) and [`max_milliamps`](field@Self::max_milliamps) are
    /// already applied. The colours are in the order of the real ring's wiring, as set by
    /// [`start_pixel`](field@Self::start_pixel) and [`counterclockwise`](field@Self::counterclockwise).
    ///
    /// A flame is dithered over time, so that a dim one keeps flickering.
    pub fn output(&self) -> impl ExactSizeIterator<Item = RGB8> {
        self.limit_current(self.in_wired_order()).map(RGB8::from)
    }

    /// Returns the current colours to send to a real RGBW ring, which has a white LED in each pixel.
    ///
    /// It works like [`output`](Self::output), but moves the amount that red, green and blue have in common
    /// into the white channel.
    pub fn output_rgbw(&self) -> impl ExactSizeIterator<Item = RGBW<u8>> {
        let split = self.in_wired_order().map(|[r, g, b]| {
            let white = r.min(g).min(b);
            [r - white, g - white, b - white, white]
        });
        self.limit_current(split).map(|[r, g, b, white]| RGBW { r, g, b, a: White(white) })
    }

    fn in_wired_order(&self) -> impl ExactSizeIterator<Item = [u8; 3]> + Clone {
        // Rounding a dim flame down would freeze it, so it is dithered over time.
        let dithers = self.mode != RingMode::Manual && self.limiters.is_empty();
        let dither = if dithers {
            f32::from(derive_seed(0, self.playhead.sample_index()) as u8) / 257.0
        } else {
            0.0
        };
        let count = self.count();
        (0..count).map(move |led| {
            let offset = if self.counterclockwise { count - led } else { led };
            let light = self.light((self.start_pixel % count + offset) % count);
            // The 0.001 keeps a value just below a whole number from being truncated.
            (light * 255.0 + dither + 0.001).to_array().map(|byte| byte as u8)
        })
    }

    /// Dims the pixels to keep within `max_milliamps`. All are dimmed alike, which keeps their
    /// hues.
    fn limit_current<const CHANNELS: usize>(
        &self,
        pixels: impl ExactSizeIterator<Item = [u8; CHANNELS]> + Clone,
    ) -> impl ExactSizeIterator<Item = [u8; CHANNELS]> {
        let (allowed, wanted) = self.max_milliamps.map_or((1, 1), |limit| {
            let spare = u64::from(limit).saturating_sub(MILLIAMPS_PER_PIXEL * pixels.len() as u64);
            let wanted = pixels.clone().flatten().map(u64::from).sum::<u64>().max(1);
            ((spare * 255 / MILLIAMPS_PER_CHANNEL).min(wanted), wanted)
        });
        pixels.map(move |pixel| pixel.map(|byte| (u64::from(byte) * allowed / wanted) as u8))
    }
}
