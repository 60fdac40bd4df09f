use std::{collections::BTreeMap, fs::File, io::BufWriter, path::Path};

use color_quant::NeuQuant;
use image::{
    Delay, Frame, ImageResult, RgbaImage,
    codecs::gif::{GifEncoder, Repeat},
};

/// How many of a frame's commonest colours go into its palette unchanged.
const KEPT_COLORS: usize = 24;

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
        let mut encoder = GifEncoder::new(BufWriter::new(File::create(path)?));
        encoder.set_repeat(Repeat::Infinite)?;
        Ok(Self { encoder, fps, frames: 0, written_centiseconds: 0 })
    }

    /// Adds the next frame.
    pub fn push(&mut self, mut frame: RgbaImage) -> ImageResult<()> {
        // A GIF's pixel is either opaque or clear.
        frame.pixels_mut().for_each(|pixel| {
            pixel.0 = if pixel[3] < 96 { [0; 4] } else { [pixel[0], pixel[1], pixel[2], 255] }
        });
        reduce_colors(&mut frame);
        // Delays are whole hundredths, so the rounding error is carried to the next frame. Viewers
        // slow down a delay below 2.
        self.frames += 1;
        let end = (f64::from(self.frames) * 100.0 / self.fps).round() as u32;
        let delay = end.saturating_sub(self.written_centiseconds).clamp(2, u16::MAX.into());
        self.written_centiseconds += delay;
        self.encoder.encode_frame(Frame::from_parts(
            frame,
            0,
            0,
            Delay::from_numer_denom_ms(10 * delay, 1),
        ))
    }
}

/// Brings a frame down to 256 colours, which the encoder then keeps as they are.
///
/// The encoder's own palette is chosen by area, so a thin bright glow would get almost none of it.
fn reduce_colors(frame: &mut RgbaImage) {
    let mut counts: BTreeMap<[u8; 4], usize> = BTreeMap::new();
    frame
        .pixels()
        .filter(|pixel| pixel[3] > 0)
        .for_each(|pixel| *counts.entry(pixel.0).or_default() += 1);
    if counts.len() < 256 {
        return;
    }
    // The commonest colours are flat areas, which would shimmer if they moved from frame to frame.
    let mut by_count: Vec<(usize, [u8; 4])> =
        counts.into_iter().map(|(color, count)| (count, color)).collect();
    by_count.sort_unstable();
    let (rare, common) = by_count.split_at(by_count.len() - KEPT_COLORS);
    let samples: Vec<u8> =
        rare.iter().flat_map(|(count, color)| color.repeat(count.isqrt())).collect();
    let mut palette: Vec<[u8; 4]> =
        NeuQuant::new(1, 255 - KEPT_COLORS, &samples).color_map_rgba().as_chunks().0.to_vec();
    palette.extend(common.iter().map(|(_, color)| color));

    let distance = |a: [u8; 4], b: [u8; 4]| -> u32 {
        (0..3).map(|channel| u32::from(a[channel].abs_diff(b[channel])).pow(2)).sum()
    };
    let nearest = |color: [u8; 4]| {
        palette.iter().copied().min_by_key(|entry| distance(*entry, color)).unwrap_or(color)
    };
    let replacements: BTreeMap<[u8; 4], [u8; 4]> =
        rare.iter().map(|&(_, color)| (color, nearest(color))).collect();
    for pixel in frame.pixels_mut() {
        if let Some(&[red, green, blue, _]) = replacements.get(&pixel.0) {
            pixel.0 = [red, green, blue, 255];
        }
    }
}
