//! Frustum tests against one camera.

use bevy::{
    camera::{primitives::Frustum, visibility::RenderLayers},
    prelude::*,
};

/// The culling margin, because thin cores and halos are widened to this many pixels on either side.
const MARGIN_PIXELS: f32 = 3.0;

pub type Cameras<'w, 's> = Query<
    'w,
    's,
    (
        Entity,
        &'static Camera,
        &'static GlobalTransform,
        &'static Frustum,
        Option<&'static RenderLayers>,
    ),
    With<Camera2d>,
>;

pub struct CameraView {
    pub layers: RenderLayers,
    /// The left, right, bottom and top frustum planes, one in each row, so that they are tested at
    /// once.
    planes: Mat4,
    clip_from_world: Mat4,
    /// The size of a pixel, in world units. 0 if that is unknown.
    pub pixel_size: f32,
}

impl CameraView {
    /// Returns the view of each active camera.
    pub fn all<'a>(cameras: &'a Cameras) -> impl Iterator<Item = (Entity, Self)> + 'a {
        cameras.iter().filter(|(_, camera, ..)| camera.is_active).map(
            |(entity, camera, transform, frustum, layers)| {
                (entity, Self::new(camera, transform, frustum, layers))
            },
        )
    }

    fn new(
        camera: &Camera,
        transform: &GlobalTransform,
        frustum: &Frustum,
        layers: Option<&RenderLayers>,
    ) -> Self {
        let clip_from_view = camera.clip_from_view();
        let is_orthographic = clip_from_view.w_axis.w == 1.0;
        let pixels = camera.physical_viewport_size().unwrap_or_default().as_vec2();
        let extent = 2.0 * transform.scale().xy()
            / Vec2::new(clip_from_view.x_axis.x, clip_from_view.y_axis.y);
        let pixel_size = (extent / pixels).abs().min_element();
        let [left, right, bottom, top, ..] =
            frustum.half_spaces.map(|half_space| half_space.normal_d());
        Self {
            layers: layers.cloned().unwrap_or_default(),
            planes: Mat4::from_cols(left, right, bottom, top).transpose(),
            clip_from_world: clip_from_view * Mat4::from(transform.affine().inverse()),
            pixel_size: if is_orthographic && pixel_size.is_finite() { pixel_size } else { 0.0 },
        }
    }

    /// Whether a box overlaps the view. The near and far planes are not tested.
    #[inline]
    pub fn sees(&self, center: Vec3, half_size: Vec2) -> bool {
        let half_size = half_size + MARGIN_PIXELS * self.pixel_size;
        let reach = self.planes.x_axis.abs() * half_size.x + self.planes.y_axis.abs() * half_size.y;
        (self.planes * center.extend(1.0) + reach).cmpge(Vec4::ZERO).all()
    }

    /// Whether `point` lies between the camera's near and far planes.
    pub fn sees_depth_of(&self, point: Vec3) -> bool {
        (0.0..=1.0).contains(&self.clip_from_world.project_point3(point).z)
    }
}
