//! Draws bolts into a small image, roughly as the renderer would.

use bevy::prelude::*;
use bevy_egui::egui::{Color32, ColorImage};
use bevy_lightning::{Blend, DrawnBolt, LightningStyle};

use crate::recolor::main_color;

pub const SIZE: [usize; 2] = [144, 90];
const NIGHT: Vec3 = Vec3::new(0.006, 0.007, 0.014);
/// A dark bolt needs a bright background.
const PAPER: Vec3 = Vec3::new(0.8, 0.75, 0.62);
/// These limit the time that any file can take.
const MAX_SEGMENTS: usize = 6000;
const MAX_RADIUS: f32 = 12.0;

pub struct Stroke {
    pub bolt: DrawnBolt,
    pub style: LightningStyle,
}

pub fn rasterize(strokes: &[Stroke]) -> ColorImage {
    let size = vec2(SIZE[0] as f32, SIZE[1] as f32);
    let points = strokes.iter().flat_map(|stroke| &stroke.bolt.paths).flat_map(|path| &path.points);
    let bounds = points.fold(Rect::EMPTY, |bounds, point| bounds.union_point(*point));
    let scale = ((size - 18.0) / bounds.size().max(Vec2::ONE)).min_element();
    let to_image = |point: Vec2| (point - bounds.center()) * scale * vec2(1.0, -1.0) + size / 2.0;

    let is_dark = |stroke: &Stroke| {
        stroke.style.look.blend == Blend::Alpha && stroke.style.look.core_color.luminance() < 0.1
    };
    let mut pixels =
        vec![if strokes.iter().any(is_dark) { PAPER } else { NIGHT }; SIZE[0] * SIZE[1]];
    let mut segments_left = MAX_SEGMENTS;
    for stroke in strokes.iter().take(64) {
        let coverage = cover(stroke, scale, to_image, &mut segments_left);
        let look = &stroke.style.look;
        let glow = if look.flat { look.glow_color } else { main_color(&stroke.style) };
        let [core, glow] = [look.core_color, glow].map(|color| LinearRgba::from(color).to_vec3());
        for (pixel, amounts) in pixels.iter_mut().zip(coverage) {
            let amounts = amounts * stroke.bolt.brightness;
            *pixel = match look.blend {
                Blend::Alpha => pixel.lerp(glow, amounts.y).lerp(core, amounts.x),
                _ => *pixel + glow * amounts.y + core * amounts.x,
            };
        }
    }
    let to_egui = |pixel: Vec3| {
        let [red, green, blue, _] = Srgba::from(LinearRgba::from_vec3(pixel)).to_u8_array();
        Color32::from_rgb(red, green, blue)
    };
    ColorImage::new(SIZE, pixels.into_iter().map(to_egui).collect())
}

/// Returns how much of each pixel the core (x) and the glow (y) cover.
fn cover(
    Stroke { bolt, style }: &Stroke,
    scale: f32,
    to_image: impl Fn(Vec2) -> Vec2,
    segments_left: &mut usize,
) -> Vec<Vec2> {
    let mut coverage = vec![Vec2::ZERO; SIZE[0] * SIZE[1]];
    let cell = (style.pixels.size * scale).round().max(1.0);
    for path in &bolt.paths {
        let [width, brightness] = [style.branches.width, style.branches.brightness]
            .map(|it| it.powi(path.depth.min(3) as i32));
        let [core, glow] = [style.look.core_width, style.look.glow_width]
            .map(|it| (0.5 * it * width * scale).min(MAX_RADIUS));
        let reach = core.max(glow) + cell;
        let mut points: Vec<Vec2> = path.points.iter().map(|point| to_image(*point)).collect();
        points.dedup_by(|next, kept| next.distance(*kept) < 1.5);
        for &[start, end] in points.array_windows().take(*segments_left) {
            *segments_left -= 1;
            let (low, high) =
                ((start.min(end) - reach).as_uvec2(), (start.max(end) + reach + 1.0).as_uvec2());
            for y in low.y as usize..SIZE[1].min(high.y as usize) {
                for x in low.x as usize..SIZE[0].min(high.x as usize) {
                    let point = ((vec2(x as f32, y as f32) / cell).floor() + 0.5) * cell;
                    let along = ((point - start).dot(end - start) / start.distance_squared(end))
                        .clamp(0.0, 1.0);
                    let distance = point.distance(start.lerp(end, along));
                    let solid = |radius: f32| {
                        (radius.max(0.55) + 0.5 - distance).clamp(0.0, 1.0)
                            * (3.0 * radius).min(1.0)
                    };
                    let halo = if style.look.flat {
                        solid(glow)
                    } else {
                        0.6 * (1.0 - distance / (glow + 1.0)).max(0.0).powi(3)
                    };
                    let pixel = &mut coverage[y * SIZE[0] + x];
                    *pixel = pixel.max(vec2(solid(core), halo) * brightness);
                }
            }
        }
    }
    coverage
}
