//! Finds the part of a view that some joints light, so that blitting a layer can skip the rest.

use core::ops::Range;

use bevy::{math::Affine3A, prelude::*, render::view::ExtractedView};

use crate::geometry::frame::Frame;

/// Extra coverage in pixels, because thin strips are widened and an upscaled halo spreads a little.
pub const LAYER_MARGIN: f32 = 8.0;
/// More joints than this are assumed to light the whole view, which is cheaper than testing them.
const MAX_JOINTS: usize = 1 << 15;

/// What one quad may light, in pixels: all that is within `reach` of the rectangle `path`.
pub struct ScreenQuad {
    /// The rectangle around that, clipped to the view.
    pub bounds: Rect,
    path: Rect,
    reach: Vec2,
    /// An estimate of the pixels that it shades.
    shaded: f32,
}

/// A view's mapping from world space to pixels, with the origin at its top left corner.
pub struct Screen {
    pub size: Vec2,
    clip_from_world: Mat4,
    /// `None` for a perspective projection.
    pixel_from_world: Option<Affine3A>,
}

impl Screen {
    pub fn new(view: &ExtractedView) -> Self {
        let size = view.viewport.zw().as_vec2();
        let clip_from_world = view
            .clip_from_world
            .unwrap_or_else(|| view.clip_from_view * view.world_from_view.to_matrix().inverse());
        let pixel_from_clip = Mat4::from_translation((size / 2.0).extend(0.0))
            * Mat4::from_scale(Vec3::new(size.x / 2.0, -size.y / 2.0, 1.0));
        // Only an orthographic projection has a 1 in this corner.
        let is_orthographic = view.clip_from_view.w_axis.w == 1.0 && clip_from_world.is_finite();
        let pixel_from_world =
            is_orthographic.then(|| Affine3A::from_mat4(pixel_from_clip * clip_from_world));
        Self { size, clip_from_world, pixel_from_world }
    }

    /// The radius in pixels, along x and y, of a circle with a radius of one world unit. Zero for a
    /// perspective projection.
    pub fn pixels_per_unit(&self) -> Vec2 {
        let along = |pixel_from_world: Affine3A, axis: usize| {
            pixel_from_world.matrix3.row(axis).xy().length()
        };
        self.pixel_from_world.map_or(Vec2::ZERO, |pixel_from_world| {
            Vec2::new(along(pixel_from_world, 0), along(pixel_from_world, 1))
        })
    }

    /// The depth buffer's value for `z`. It is a few floats nearer, because a GPU may round the depth of a mesh
    /// at the same z in another way.
    pub fn depth(&self, z: f32) -> f32 {
        let depth = self.clip_from_world.project_point3(Vec3::Z * z).z;
        // An orthographic depth is a sum, whose rounding error does not shrink with the result.
        let magnitude = if self.pixel_from_world.is_some() { 0.5 } else { depth };
        (depth + 4.0 * f32::EPSILON * magnitude).clamp(0.0, 1.0)
    }

    /// Calls `visit` for each quad of `joints` that is in view, with its reach widened by `margin` pixels.
    ///
    /// In perspective, or with more than [`MAX_JOINTS`], it calls `visit` once with the whole view.
    #[inline]
    pub fn for_each_quad(
        &self,
        frame: &Frame,
        joints: Range<u32>,
        margin: f32,
        mut visit: impl FnMut(ScreenQuad),
    ) {
        let Some(pixel_from_world) = self.pixel_from_world.filter(|_| joints.len() <= MAX_JOINTS)
        else {
            let bounds = Rect { min: Vec2::ZERO, max: self.size };
            return visit(ScreenQuad {
                bounds,
                path: bounds,
                reach: Vec2::ONE,
                shaded: f32::INFINITY,
            });
        };
        let scale = self.pixels_per_unit();
        for [start, end] in frame.quads(joints) {
            let paint = &frame.paints[start.paint() as usize];
            let [a, b, c] = [start.position(), start.middle(end), end.position()]
                .map(|point| pixel_from_world.transform_point3a(point.extend(paint.z).into()).xy());
            let reach = paint.reach(start).max(paint.reach(end)) * scale;
            let path = Rect { min: a.min(b).min(c), max: a.max(b).max(c) };
            let min = (path.min - reach - margin).max(Vec2::ZERO);
            let max = (path.max + reach + margin).min(self.size);
            if min.cmplt(max).all() {
                let quad = (a.distance(c) + 2.0 * reach.x) * 2.0 * reach.y;
                let shaded = quad.min((max - min).element_product());
                visit(ScreenQuad {
                    bounds: Rect { min, max },
                    path,
                    reach: reach + margin,
                    shaded,
                });
            }
        }
    }
}

/// The lit part of a view, as one span for each horizontal band.
#[derive(Default)]
pub struct ScreenCoverage {
    /// The left and right edges of each band's span. In an unlit band, left is greater than right.
    spans: Vec<(f32, f32)>,
    size: Vec2,
    band_height: f32,
    /// About how many pixels the joints would shade if they were drawn straight into the view.
    pub shaded: f32,
}

impl ScreenCoverage {
    /// Starts again with bands of `band_height` whole pixels.
    pub fn clear(&mut self, screen: &Screen, band_height: f32) {
        (self.size, self.band_height, self.shaded) = (screen.size, band_height, 0.0);
        self.spans.clear();
        self.spans.resize((screen.size.y / band_height).ceil() as usize, (screen.size.x, 0.0));
    }

    /// Adds the quads of `joints`, each widened by `margin` pixels beyond its paint's reach.
    pub fn add(&mut self, frame: &Frame, joints: Range<u32>, margin: f32, screen: &Screen) {
        let height = self.band_height;
        screen.for_each_quad(
            frame,
            joints,
            margin,
            |ScreenQuad { bounds, path, reach, shaded }| {
                self.shaded += shaded;
                for band in
                    (bounds.min.y / height) as usize..(bounds.max.y / height).ceil() as usize
                {
                    let (left, right) = &mut self.spans[band];
                    if *left <= bounds.min.x && *right >= bounds.max.x {
                        continue;
                    }
                    // The light is round, so it is narrower above and below the path.
                    let top = band as f32 * height;
                    let gap = (top - path.max.y).max(path.min.y - top - height).max(0.0) / reach.y;
                    let width = reach.x * (1.0 - gap * gap).max(0.0).sqrt();
                    *left = left.min((path.min.x - width).max(bounds.min.x));
                    *right = right.max((path.max.x + width).min(bounds.max.x));
                }
            },
        );
    }

    /// The lit part as at most `max_count` bands of equal height: the top of the first, that height, and
    /// the left and right edges of each, in whole pixels. `None` if nothing is lit.
    pub fn bands(&self, max_count: usize) -> Option<(f32, f32, impl Iterator<Item = (f32, f32)>)> {
        let is_lit = |(left, right): &(f32, f32)| left < right;
        let first = self.spans.iter().position(is_lit)?;
        let lit = &self.spans[first..=self.spans.iter().rposition(is_lit)?];
        let merged = lit.len().div_ceil(max_count);
        let spans = lit.chunks(merged).map(|spans| {
            let (left, right) =
                spans.iter().fold(spans[0], |all, span| (all.0.min(span.0), all.1.max(span.1)));
            (left.floor(), right.ceil().max(left.floor()))
        });
        Some((first as f32 * self.band_height, merged as f32 * self.band_height, spans))
    }

    /// The lit rectangles in whole pixels, from top to bottom. Adjacent bands with the same span
    /// are merged.
    pub fn rectangles(&self) -> impl Iterator<Item = Rect> {
        let equal_spans = self.spans.chunk_by(|above, below| above == below);
        let rectangles = equal_spans.scan(0.0, |top: &mut f32, bands| {
            let (left, right) = bands[0];
            let min = Vec2::new(left.floor(), *top);
            *top = self.size.y.min(*top + self.band_height * bands.len() as f32);
            Some(Rect { min, max: Vec2::new(right.ceil(), *top) })
        });
        rectangles.filter(|rectangle| !rectangle.is_empty())
    }
}
