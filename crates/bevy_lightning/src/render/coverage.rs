//! Finds the part of a view that some joints light, so that blitting a layer can skip the rest.

use core::ops::Range;

use bevy::{math::Affine3A, prelude::*, render::view::ExtractedView};

use crate::geometry::frame::Frame;

/// Extra coverage in pixels, because thin strips are widened and an upscaled halo spreads a little.
pub const LAYER_MARGIN: f32 = 8.0;
/// The height of one horizontal band of the view, in pixels.
const BAND_HEIGHT: f32 = 32.0;
/// More joints than this are assumed to light the whole view, which is cheaper than testing them.
const MAX_JOINTS: usize = 1 << 15;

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

    /// The depth buffer's value for `z`.
    pub fn depth(&self, z: f32) -> f32 {
        self.clip_from_world.project_point3(Vec3::Z * z).z.clamp(0.0, 1.0)
    }

    /// Calls `visit` for each quad of `joints` that is in view. It passes the pixel rectangle that
    /// the quad may light, widened by `margin`, and an estimate of the pixels that it shades.
    ///
    /// In perspective, or with more than [`MAX_JOINTS`], it calls `visit` once with the whole view.
    #[inline]
    pub fn for_each_quad(
        &self,
        frame: &Frame,
        joints: Range<u32>,
        margin: f32,
        mut visit: impl FnMut(Rect, f32),
    ) {
        let Some(pixel_from_world) = self.pixel_from_world.filter(|_| joints.len() <= MAX_JOINTS)
        else {
            return visit(Rect { min: Vec2::ZERO, max: self.size }, f32::INFINITY);
        };
        let scale = self.pixels_per_unit();
        for [start, end] in frame.quads(joints) {
            let paint = &frame.paints[start.paint() as usize];
            let [a, b, c] = [start.position(), start.middle(end), end.position()]
                .map(|point| pixel_from_world.transform_point3a(point.extend(paint.z).into()).xy());
            let reach = paint.reach(start).max(paint.reach(end)) * scale;
            let min = (a.min(b).min(c) - reach - margin).max(Vec2::ZERO);
            let max = (a.max(b).max(c) + reach + margin).min(self.size);
            if min.cmplt(max).all() {
                let quad = (a.distance(c) + 2.0 * reach.x) * 2.0 * reach.y;
                visit(Rect { min, max }, quad.min((max - min).element_product()));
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
    /// About how many pixels the joints would shade if they were drawn straight into the view.
    pub shaded: f32,
}

impl ScreenCoverage {
    pub fn clear(&mut self, screen: &Screen) {
        (self.size, self.shaded) = (screen.size, 0.0);
        self.spans.clear();
        self.spans.resize((screen.size.y / BAND_HEIGHT).ceil() as usize, (screen.size.x, 0.0));
    }

    /// Adds the quads of `joints`, each widened by `margin` pixels beyond its paint's reach.
    pub fn add(&mut self, frame: &Frame, joints: Range<u32>, margin: f32, screen: &Screen) {
        screen.for_each_quad(frame, joints, margin, |Rect { min, max }, shaded| {
            self.shaded += shaded;
            let bands = (min.y / BAND_HEIGHT) as usize..(max.y / BAND_HEIGHT).ceil() as usize;
            for (left, right) in &mut self.spans[bands] {
                (*left, *right) = (left.min(min.x), right.max(max.x));
            }
        });
    }

    /// The lit rectangles in whole pixels, from top to bottom. Adjacent bands with the same span
    /// are merged.
    pub fn rectangles(&self) -> impl Iterator<Item = Rect> {
        let equal_spans = self.spans.chunk_by(|above, below| above == below);
        let rectangles = equal_spans.scan(0.0, |top: &mut f32, bands| {
            let (left, right) = bands[0];
            let min = Vec2::new(left.floor(), *top);
            *top = self.size.y.min(*top + BAND_HEIGHT * bands.len() as f32);
            Some(Rect { min, max: Vec2::new(right.ceil(), *top) })
        });
        rectangles.filter(|rectangle| !rectangle.is_empty())
    }
}
