use std::sync::LazyLock;

use bevy::prelude::*;
use image::RgbaImage;

/// A frame, in sRGB with premultiplied alpha. Its methods take world coordinates as a default 2D
/// camera shows them: one unit a pixel, the origin in the middle, and y up.
#[derive(Clone, PartialEq, Deref)]
pub struct Picture(pub RgbaImage);

impl Picture {
    /// The linear colour of the pixel that holds `point`.
    pub fn at(&self, point: impl Into<Vec2>) -> LinearRgba {
        let pixel = point.into() * Vec2::new(1.0, -1.0) + self.size() / 2.0;
        linear(self.get_pixel(pixel.x as u32, pixel.y as u32).0)
    }

    /// The centre and linear colour of every pixel.
    pub fn samples(&self) -> impl Iterator<Item = (Vec2, LinearRgba)> {
        self.enumerate_pixels().map(|(x, y, pixel)| {
            (
                (UVec2::new(x, y).as_vec2() + 0.5 - self.size() / 2.0) * Vec2::new(1.0, -1.0),
                linear(pixel.0),
            )
        })
    }

    /// The sum of every pixel's relative luminance.
    pub fn total_luminance(&self) -> f32 {
        self.samples().map(|(_, color)| color.luminance()).sum()
    }

    /// The summed difference in luminance from `other`.
    pub fn difference(&self, other: &Self) -> f32 {
        let pairs = self.samples().zip(other.samples());
        pairs.map(|((_, ours), (_, theirs))| (ours.luminance() - theirs.luminance()).abs()).sum()
    }

    /// The frame with straight alpha, as PNG files have it.
    pub fn unpremultiplied(&self) -> RgbaImage {
        let mut straight = self.0.clone();
        for pixel in straight.pixels_mut().filter(|pixel| pixel[3] < 255) {
            // Viewers blend in sRGB, so that is where colour times alpha must give the light back.
            let alpha = pixel.0.into_iter().max().unwrap_or_default();
            pixel.0 =
                pixel.0.map(|channel| (u16::from(channel) * 255 / u16::from(alpha.max(1))) as u8);
            pixel[3] = alpha;
        }
        straight
    }

    fn size(&self) -> Vec2 {
        UVec2::from(self.dimensions()).as_vec2()
    }
}

pub(crate) fn linear(pixel: [u8; 4]) -> LinearRgba {
    static DECODED: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|byte| Srgba::gamma_function(byte as f32 / 255.0)));
    let [red, green, blue, _] = pixel.map(|byte| DECODED[usize::from(byte)]);
    LinearRgba::new(red, green, blue, f32::from(pixel[3]) / 255.0)
}
