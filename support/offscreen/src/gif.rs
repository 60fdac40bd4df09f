use std::{fs::File, io::BufWriter, path::Path};

use image::{
    Delay, Frame, ImageResult, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
};

/// Writes a looping GIF frame by frame.
pub struct GifWriter {
    encoder: GifEncoder<BufWriter<File>>,
    fps: f64,
    frames: u32,
    written_centiseconds: u32,
}

impl GifWriter {
    /// Creates the file, which is complete when the writer is dropped.
    pub fn create(path: &Path, fps: f64) -> ImageResult<Self> {
        let mut encoder: GifEncoder<BufWriter<File>> =
            GifEncoder::new_with_speed(BufWriter::new(File::create(path)?), 10);
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, fps, frames: 0, written_centiseconds: 0 })
    }

    /// Adds the next frame.
    pub fn push(&mut self, mut frame: RgbaImage) -> ImageResult<()> {
        // A GIF's pixel is either opaque or clear.
        frame.pixels_mut().for_each(|pixel| {
            pixel.0 = if pixel[3] < 96 { [0; 4] } else { [pixel[0], pixel[1], pixel[2], 255] }
        });
        // Delays are whole hundredths, so the rounding is carried on. Viewers slow a delay below 2.
        self.frames += 1;
        let end: u32 = (f64::from(self.frames) * 100.0 / self.fps).round() as u32;
        let delay: u32 = end.saturating_sub(self.written_centiseconds).clamp(2, u16::MAX.into());
        self.written_centiseconds += delay;
        self.encoder.encode_frame(Frame::from_parts(
            frame,
            0,
            0,
            Delay::from_numer_denom_ms(10 * delay, 1),
        ))
    }
}
