//! The part of a view that some joints light, so that copying a layer need not touch the rest.

use core::ops::Range;

use bevy::{math::Affine3A, prelude::*, render::view::ExtractedView};

use crate::show::geometry::frame::Frame;

/// The height of a band, in pixels.
const BAND: f32 = 32.0;
/// More joints than this are taken to light the whole view, which is cheaper than finding out.
const MAX_JOINTS: usize = 1 << 15;

/// How a view maps the world to its pixels, from its top left corner.
pub struct Screen {
    pub size: Vec2,
    clip_from_world: Mat4,
    /// `None` in perspective.
    flat: Option<Affine3A>,
}

impl Screen {
    pub fn of(view: &ExtractedView) -> Self {
        let size = view.viewport.zw().as_vec2();
        let clip_from_world: Mat4 = view
            .clip_from_world
            .unwrap_or_else(|| view.clip_from_view * view.world_from_view.to_matrix().inverse());
        let pixel_from_clip = Mat4::from_translation((size / 2.0).extend(0.0))
            * Mat4::from_scale(Vec3::new(size.x / 2.0, -size.y / 2.0, 1.0));
        let is_flat = view.clip_from_view.w_axis.w == 1.0 && clip_from_world.is_finite();
        let flat = is_flat.then(|| Affine3A::from_mat4(pixel_from_clip * clip_from_world));
        Self { size, clip_from_world, flat }
    }

    /// How many pixels a circle of one unit spans to either side. Zero in perspective.
    pub fn pixels_per_unit(&self) -> Vec2 {
        let along = |flat: Affine3A, axis: usize| flat.matrix3.row(axis).xy().length();
        self.flat.map_or(Vec2::ZERO, |flat| Vec2::new(along(flat, 0), along(flat, 1)))
    }

    /// The depth buffer's value for `z`.
    pub fn depth(&self, z: f32) -> f32 {
        self.clip_from_world.project_point3(Vec3::Z * z).z.clamp(0.0, 1.0)
    }

    /// Visits each quad of `joints` that is in view, with the pixels that it may light, widened by
    /// `margin`, and about how many it shades. Where that is not worked out, it visits the whole view.
    #[inline]
    pub fn for_each_quad(
        &self,
        frame: &Frame,
        joints: Range<u32>,
        margin: f32,
        mut visit: impl FnMut(Rect, f32),
    ) {
        let Some(flat) = self.flat.filter(|_| joints.len() <= MAX_JOINTS) else {
            return visit(Rect { min: Vec2::ZERO, max: self.size }, f32::INFINITY);
        };
        let scale = self.pixels_per_unit();
        for [start, end] in frame.quads(joints) {
            let paint = &frame.paints[start.paint() as usize];
            let [a, b, c] = [start.position(), start.middle(end), end.position()]
                .map(|point| flat.transform_point3a(point.extend(paint.z).into()).xy());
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

/// The lit span of each band of a view.
#[derive(Default)]
pub struct Cover {
    /// The left and right of each. One that is not lit has them the wrong way round.
    spans: Vec<(f32, f32)>,
    size: Vec2,
    /// About how many pixels the joints would shade if they were drawn straight into the view.
    pub shaded: f32,
}

impl Cover {
    pub fn clear(&mut self, screen: &Screen) {
        (self.size, self.shaded) = (screen.size, 0.0);
        self.spans.clear();
        self.spans.resize((screen.size.y / BAND).ceil() as usize, (screen.size.x, 0.0));
    }

    /// Adds the quads of `joints`, whose light spreads by `margin` pixels more than their paint says.
    pub fn add(&mut self, frame: &Frame, joints: Range<u32>, margin: f32, screen: &Screen) {
        screen.for_each_quad(frame, joints, margin, |Rect { min, max }, shaded| {
            self.shaded += shaded;
            let bands = (min.y / BAND) as usize..(max.y / BAND).ceil() as usize;
            for (left, right) in &mut self.spans[bands] {
                (*left, *right) = (left.min(min.x), right.max(max.x));
            }
        });
    }

    /// Whole pixels, from the top. Bands with the same span are joined.
    pub fn rectangles(&self) -> impl Iterator<Item = Rect> {
        let alike = self.spans.chunk_by(|above, below| above == below);
        let rectangles = alike.scan(0.0, |top: &mut f32, bands| {
            let (left, right) = bands[0];
            let min = Vec2::new(left.floor(), *top);
            *top = self.size.y.min(*top + BAND * bands.len() as f32);
            Some(Rect { min, max: Vec2::new(right.ceil(), *top) })
        });
        rectangles.filter(|rectangle| !rectangle.is_empty())
    }
}
