//! Turns captured frames into a sprite sheet and a GIF, which are cropped to the effect.

use std::{error::Error, io::Cursor};

use bevy::prelude::*;
use image::{
    Delay, Frame, ImageFormat, Rgba, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
    imageops,
};

use crate::sheet::{IMAGE, Layout, Sheet};

/// A GIF has delays in hundredths of a second.
pub const FRAMES_PER_SECOND: u32 = 25;
/// A browser's tab does not have memory for much more.
const MAX_PIXELS: u64 = 100_000_000;

type Files = [(&'static str, Vec<u8>); 3];

pub struct Recording {
    name: String,
    /// The caster and the target, in pixels from the centre of a captured frame, with y up.
    ends: [Vec2; 2],
    background: Srgba,
    center: Vec2,
    /// The lit part of each frame, and where that was. They have premultiplied alpha.
    frames: Vec<(URect, RgbaImage)>,
}

impl Recording {
    pub fn new(file_name: &str, ends: [Vec2; 2], background: Srgba) -> Self {
        let stem = file_name.rsplit(['/', '\\']).next().and_then(|name| name.split('.').next());
        let name = stem.filter(|stem| !stem.is_empty()).unwrap_or("effect").into();
        Self { name, ends, background, center: Vec2::ZERO, frames: Vec::new() }
    }

    pub fn len(&self) -> u32 {
        self.frames.len() as u32
    }

    pub fn push(&mut self, picture: &RgbaImage) {
        let lit = picture
            .enumerate_pixels()
            .filter(|(.., pixel)| pixel.0 != [0; 4])
            .map(|(x, y, _)| URect::new(x, y, x + 1, y + 1));
        let area = lit.reduce(|a, b| a.union(b)).unwrap_or_default();
        self.center = UVec2::from(picture.dimensions()).as_vec2() / 2.0;
        self.frames.push((
            area,
            imageops::crop_imm(picture, area.min.x, area.min.y, area.width(), area.height())
                .to_image(),
        ));
    }

    /// Writes the files or offers them as downloads, and says where they are.
    pub fn save(mut self) -> Result<String, Box<dyn Error>> {
        while self.frames.pop_if(|(area, _)| area.is_empty()).is_some() {}
        deliver(&self.name, self.encode()?)
    }

    fn encode(&self) -> Result<Files, Box<dyn Error>> {
        let lit = self.frames.iter().map(|(area, _)| *area).filter(|area| !area.is_empty());
        let whole = lit.reduce(|a, b| a.union(b)).ok_or("the effect shows nothing")?;
        if u64::from(whole.size().element_product()) * u64::from(self.len()) > MAX_PIXELS {
            return Err(
                "the effect is too large or too long; make it smaller, or use `bake`".into()
            );
        }
        let shift = (whole.as_rect().center() - self.center) * vec2(1.0, -1.0);
        let mut sheet = Sheet::new(Layout {
            size: whole.size(),
            frames: self.len(),
            ends: self.ends.map(|end| end - shift),
        })?;
        let mut gif: Vec<u8> = Vec::new();
        let mut encoder = GifEncoder::new_with_speed(&mut gif, 20);
        encoder.set_repeat(Repeat::Infinite)?;
        for (index, (area, part)) in (0..).zip(&self.frames) {
            let mut frame = RgbaImage::new(whole.width(), whole.height());
            let corner = area.min.saturating_sub(whole.min);
            imageops::replace(&mut frame, part, corner.x.into(), corner.y.into());
            sheet.add(index, &map_pixels(&frame, unpremultiply));
            let opaque = map_pixels(&frame, |pixel| over(pixel, self.background));
            encoder.encode_frame(Frame::from_parts(
                opaque,
                0,
                0,
                Delay::from_numer_denom_ms(1000, FRAMES_PER_SECOND),
            ))?;
        }
        drop(encoder);
        let mut png = Cursor::new(Vec::new());
        sheet.image.write_to(&mut png, ImageFormat::Png)?;
        let json = format!("{:#}\n", sheet.to_json(FRAMES_PER_SECOND.into()));
        Ok([(IMAGE, png.into_inner()), ("sheet.json", json.into_bytes()), ("animation.gif", gif)])
    }
}

fn map_pixels(image: &RgbaImage, map: impl Fn([u8; 4]) -> [u8; 4]) -> RgbaImage {
    let empty = map([0; 4]);
    let mut mapped = image.clone();
    mapped
        .pixels_mut()
        .for_each(|pixel| *pixel = Rgba(if pixel.0 == [0; 4] { empty } else { map(pixel.0) }));
    mapped
}

/// Added light has no alpha of its own, so it gets the least that gives that light back on black.
fn unpremultiply(pixel: [u8; 4]) -> [u8; 4] {
    let alpha = pixel.into_iter().max().unwrap_or_default();
    let [red, green, blue, _] =
        pixel.map(|channel| (u16::from(channel) * 255 / u16::from(alpha.max(1))) as u8);
    [red, green, blue, alpha]
}

fn over(pixel: [u8; 4], background: Srgba) -> [u8; 4] {
    let light = LinearRgba::from(Srgba::from_u8_array(pixel));
    let sum = light.to_vec3() + LinearRgba::from(background).to_vec3() * (1.0 - light.alpha);
    Srgba::from(LinearRgba::from_vec3(sum)).to_u8_array()
}

#[cfg(not(target_arch = "wasm32"))]
fn deliver(name: &str, files: Files) -> Result<String, Box<dyn Error>> {
    // An earlier export is never replaced.
    let folders =
        (1..).map(|number: u32| std::path::Path::new("out").join(format!("{name}_{number}")));
    let folder = std::path::absolute(
        folders.take(10_000).find(|folder| !folder.exists()).ok_or("`out` is full")?,
    )?;
    std::fs::create_dir_all(&folder)?;
    files.into_iter().try_for_each(|(file, bytes)| std::fs::write(folder.join(file), bytes))?;
    Ok(format!("The sheet and the GIF are in {}", folder.display()))
}

#[cfg(target_arch = "wasm32")]
fn deliver(name: &str, files: Files) -> Result<String, Box<dyn Error>> {
    files.into_iter().for_each(|(file, bytes)| crate::page::download(file, &bytes));
    Ok(format!("The sheet and the GIF of {name} are in your downloads."))
}

#[cfg(test)]
mod tests {
    use image::AnimationDecoder;

    use super::*;

    #[test]
    fn frames_are_cropped_together_and_keep_their_ends() {
        let mut recording = Recording::new(
            "effects/a.effect.ron",
            [vec2(-40.0, 30.0), vec2(10.0, 0.0)],
            Srgba::BLUE,
        );
        for (x, y) in [(10, 20), (59, 49)] {
            let mut picture = RgbaImage::new(100, 100);
            picture.put_pixel(x, y, Rgba([128, 0, 0, 0]));
            recording.push(&picture);
        }
        let [(_, png), (_, json), (_, gif)] = recording.encode().unwrap();
        let sheet = image::load_from_memory(&png).unwrap().into_rgba8();
        assert_eq!(
            (sheet.dimensions(), sheet.get_pixel(0, 0).0, sheet.get_pixel(99, 29).0),
            ((100, 30), [255, 0, 0, 128], [255, 0, 0, 128])
        );
        let json: serde_json::Value = serde_json::from_slice(&json).unwrap();
        assert_eq!(
            [&json["meta"]["from"]["x"], &json["meta"]["from"]["y"], &json["meta"]["to"]["x"]],
            [0.0, 0.0, 50.0]
        );
        let frames = image::codecs::gif::GifDecoder::new(Cursor::new(gif))
            .unwrap()
            .into_frames()
            .collect_frames()
            .unwrap();
        assert_eq!((frames.len(), frames[0].buffer().get_pixel(0, 0).0), (2, [128, 0, 255, 255]));
    }
}
