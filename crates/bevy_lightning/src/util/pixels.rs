//! Reads an image's pixels on the CPU, to find out where it is painted.

use bevy::{
    image::TextureAccessError,
    prelude::*,
    render::render_resource::{TextureFormat, TextureUsages},
};

/// A pixel with less alpha or light than this is taken to be empty.
pub const FAINTEST: u8 = 4;

#[derive(Clone, Copy, Default)]
pub struct Pixel {
    pub alpha: u8,
    /// Its brightest channel, multiplied by its alpha.
    pub light: u8,
}

pub enum Unreadable {
    /// The GPU draws the image, so the main world's pixels are not the ones that are shown.
    RenderTarget,
    Other(TextureAccessError),
}

pub struct PixelReader<'a> {
    image: &'a Image,
    /// The pixels of the usual formats, which `Image::get_color_at` is slow to read.
    bytes: Option<&'a [[u8; 4]]>,
}

impl<'a> PixelReader<'a> {
    pub fn new(image: &'a Image) -> Result<Self, Unreadable> {
        use TextureFormat::*;
        let descriptor = &image.texture_descriptor;
        if descriptor
            .usage
            .intersects(TextureUsages::RENDER_ATTACHMENT | TextureUsages::STORAGE_BINDING)
        {
            return Err(Unreadable::RenderTarget);
        }
        image.get_color_at(0, 0).map_err(Unreadable::Other)?;
        let is_usual =
            matches!(descriptor.format, Rgba8Unorm | Rgba8UnormSrgb | Bgra8Unorm | Bgra8UnormSrgb);
        let bytes = image.data.as_ref().filter(|_| is_usual).map(|data| data.as_chunks().0);
        Ok(Self { image, bytes })
    }

    /// Returns the pixel at `position`, or the nearest one if that is outside the image.
    #[inline]
    pub fn get(&self, position: UVec2) -> Pixel {
        let UVec2 { x, y } = position.min(self.image.size().saturating_sub(UVec2::ONE));
        let channels = match self.bytes {
            Some(bytes) => {
                bytes.get(y as usize * self.image.width() as usize + x as usize).copied()
            }
            None => self.image.get_color_at(x, y).ok().map(|color| color.to_srgba().to_u8_array()),
        };
        let [first, second, third, alpha] = channels.unwrap_or_default();
        let light = u16::from(first.max(second).max(third)) * u16::from(alpha) / 255;
        Pixel { alpha, light: light as u8 }
    }
}
