//! Finds the empty margins at the sides of a bolt's image.
//!
//! A ribbon cannot turn more tightly than it is wide, so a thin line in a large image would make a straight bolt.

use bevy::prelude::*;

use crate::{
    state::appearance::SpriteSheet,
    util::{
        asset_cache::AssetCache,
        pixels::{FAINTEST, PixelReader},
    },
};

/// An image is left as it is if at least this fraction of it is painted.
const MIN_UNCROPPED: f32 = 0.75;
const WHOLE: [f32; 2] = [0.0, 1.0];

/// The results of [`painted_span`] for its other two arguments.
pub type PaintedSpans = AssetCache<Image, (SpriteSheet, bool), [f32; 2]>;

/// Returns where the paint starts and ends across the bolt, as fractions of a frame. It covers all frames, so
/// that they stay aligned. Black counts as paint only if `shows_black`.
pub fn painted_span(image: &Image, sheet: SpriteSheet, shows_black: bool) -> [f32; 2] {
    let Ok(reader) = PixelReader::new(image) else { return WHOLE };
    let [length, rows] = sheet.along_and_across(sheet.cell_size()).as_uvec2().into();
    let is_painted = |row: &u32| {
        (0..sheet.frame_count).any(|frame| {
            let corner = sheet.rect.min.as_vec2() + sheet.cell(frame) * sheet.cell_size();
            (0..length).any(|along| {
                let offset = sheet.along_and_across(uvec2(along, *row).as_vec2());
                let pixel = reader.get((corner + offset).as_uvec2());
                FAINTEST <= if shows_black { pixel.alpha } else { pixel.light }
            })
        })
    };
    let Some(first) = (0..rows).find(is_painted) else { return WHOLE };
    let last = (first..rows).rfind(is_painted).unwrap_or(first);
    // One empty row is kept at each side, so that a filtered edge stays soft.
    let span = [first.saturating_sub(1), (last + 2).min(rows)].map(|row| row as f32 / rows as f32);
    if span[1] - span[0] < MIN_UNCROPPED { span } else { WHOLE }
}
