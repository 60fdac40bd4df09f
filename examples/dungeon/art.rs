//! Pixel art, drawn from text and from the level's tiles.

use bevy::{
    asset::RenderAssetUsages,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use levels::Level;
use lightning_core::derive_seed;

const PIXELS_PER_TILE: i32 = 8;

pub const IMP: [&str; 5] = ["#...#", "#####", "#o#o#", "#####", ".#.#."];
pub const WIZARD: [&str; 8] = [
    "...#....", "..###..o", ".#####.#", "..ooo..#", ".#######", ".#####.#", ".#####.#", "######.#",
];
pub const DOOR: [&str; 8] = [
    "oooooooo", "##.##.##", "##.##.##", "oooooooo", "##.##.##", "##.##.#o", "##.##.##", "oooooooo",
];

/// `#` is the body, `o` the highlight and `.` the `ground`.
pub fn figure(rows: &[&str], [body, highlight, ground]: [Srgba; 3]) -> Image {
    paint(IVec2::new(rows[0].len() as i32, rows.len() as i32), |pixel| {
        match rows[rows.len() - 1 - pixel.y as usize].as_bytes()[pixel.x as usize] {
            b'#' => body,
            b'o' => highlight,
            _ => ground,
        }
    })
}

/// Flagstones, and walls whose southern faces show their bricks.
pub fn level(level: &Level) -> Image {
    let noise = |cell: IVec2| f32::from(derive_seed(cell.x as u64, cell.y as u64) as u8) / 255.0;
    paint(level.size * PIXELS_PER_TILE, |pixel| {
        let (tile, within) = (pixel / PIXELS_PER_TILE, pixel % PIXELS_PER_TILE);
        let is_floor = |offset: IVec2| {
            !level.is_wall((pixel + offset).div_euclid(IVec2::splat(PIXELS_PER_TILE)))
        };
        let (color, shade) = if is_floor(IVec2::ZERO) {
            let joint: f32 = if within.min_element() == 0 { 0.8 } else { 1.0 };
            let shadow: f32 = if is_floor(IVec2::Y * 3) { 1.0 } else { 0.62 };
            (Srgba::rgb(0.16, 0.15, 0.19), (0.85 + 0.25 * noise(tile)) * joint * shadow)
        } else if is_floor(IVec2::NEG_Y * 5) && within.y < 5 {
            let brick_row = within.y / 3;
            let along = pixel.x + 2 * (brick_row % 2);
            let mortar: f32 = if within.y % 3 == 2 || along % 4 == 0 { 0.6 } else { 1.0 };
            (
                Srgba::rgb(0.33, 0.29, 0.33),
                (0.8 + 0.3 * noise(IVec2::new(along / 4, brick_row))) * mortar,
            )
        } else {
            let rim = [(2, 0), (-2, 0), (0, 2), (0, -7), (2, 2), (-2, 2), (2, -7), (-2, -7)];
            let is_rim = rim.into_iter().any(|offset| is_floor(offset.into()));
            (Srgba::rgb(0.44, 0.42, 0.5), if is_rim { 0.9 + 0.1 * noise(pixel) } else { 0.15 })
        };
        (color * shade).with_alpha(1.0)
    })
}

/// Pixel (0, 0) is at the bottom left.
fn paint(size: IVec2, color_at: impl Fn(IVec2) -> Srgba) -> Image {
    let pixels = (0..size.y).rev().flat_map(|y| (0..size.x).map(move |x| IVec2::new(x, y)));
    Image::new(
        Extent3d { width: size.x as u32, height: size.y as u32, depth_or_array_layers: 1 },
        TextureDimension::D2,
        pixels.flat_map(|pixel| color_at(pixel).to_u8_array()).collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::RENDER_WORLD,
    )
}
