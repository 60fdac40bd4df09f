//! Works out where a sound is, relative to the listener.

use core::f32::consts::FRAC_PI_4;

use bevy::{camera::visibility::RenderLayers, ecs::system::SystemParam, prelude::*};

use crate::settings::ClampedSettings;

/// A sound's position relative to the nearest listener, in style units. `x` is towards the right ear.
#[derive(Clone, Copy, Default)]
pub struct Placement {
    pub distance: f32,
    x: f32,
}

impl Placement {
    pub fn nearer(self, other: Self) -> Self {
        if other.distance < self.distance { other } else { self }
    }

    /// The factor by which distance quietens a zap or an arc.
    pub fn falloff(self, half_volume_distance: f32) -> f32 {
        1.0 / (1.0 + (self.distance / half_volume_distance).powi(2))
    }

    /// The left and right gains, of equal total power. The listener is taken to be `height` above the
    /// scene, so that a sound that passes close by does not jump from ear to ear.
    pub fn pan(self, height: f32) -> Vec2 {
        Vec2::from_angle((1.0 + self.x / self.distance.hypot(height)) * FRAC_PI_4)
    }
}

#[derive(SystemParam)]
pub struct Listeners<'w, 's> {
    listeners: Query<'w, 's, (&'static GlobalTransform, &'static SpatialListener)>,
    cameras: Query<
        'w,
        's,
        (
            &'static GlobalTransform,
            &'static Camera,
            Option<&'static RenderLayers>,
            Option<&'static Projection>,
        ),
        With<Camera2d>,
    >,
    pub settings: ClampedSettings<'w>,
}

impl Listeners<'_, '_> {
    /// Each listener's position and the direction of its right ear. Without a `SpatialListener`, they are
    /// the centres of the views that draw `layers`, or else the origin.
    fn all(&self, layers: &RenderLayers) -> impl Iterator<Item = (Vec2, Vec2)> {
        let pose = |transform: &GlobalTransform, center: Vec2, right: Vec3| {
            (
                transform.transform_point(center.extend(0.0)).xy(),
                transform.affine().transform_vector3(right).xy().normalize_or_zero(),
            )
        };
        let listeners = self.listeners.iter().map(move |(transform, ears)| {
            pose(transform, Vec2::ZERO, ears.right_ear_offset - ears.left_ear_offset)
        });
        let cameras = self.cameras.iter().filter(move |(_, camera, drawn, _)| {
            self.listeners.is_empty()
                && camera.is_active
                && drawn.unwrap_or_default().intersects(layers)
        });
        let views = cameras.map(move |(transform, .., projection)| match projection {
            Some(Projection::Orthographic(it)) if it.area.center().is_finite() => {
                pose(transform, it.area.center(), Vec3::X)
            }
            _ => pose(transform, Vec2::ZERO, Vec3::X),
        });
        let mut found = listeners.chain(views).peekable();
        let origin = found.peek().is_none().then_some((Vec2::ZERO, Vec2::X));
        found.chain(origin)
    }

    /// Places the point of a line that is nearest to a listener. A single point is a line with no length.
    /// A position that is not finite is too far away to be heard.
    pub fn place(&self, [start, end]: [Vec2; 2], layers: &RenderLayers) -> Placement {
        let line = end - start;
        let placements = self.all(layers).map(|(listener, right)| {
            let along = (listener - start).dot(line) / line.length_squared().max(f32::MIN_POSITIVE);
            let offset = (start + line * along.clamp(0.0, 1.0) - listener) / self.settings.unit();
            Placement { distance: offset.length(), x: offset.dot(right) }
        });
        let out_of_earshot = Placement { distance: f32::INFINITY, x: 0.0 };
        placements.fold(out_of_earshot, Placement::nearer)
    }
}
