//! Boxes and capsules under any affine transform. One that is sheared or stretched becomes a polygon.

use core::f32::consts::PI;

use bevy::{math::Affine2, prelude::*};
use lightning_core::internal::Primitives;

/// A transform with less relative shear or stretch than this is treated as having none.
const TOLERANCE: f32 = 1e-4;
/// The sides of the polygon around a stretched half circle. Its corners stick out by half a percent.
const SIDES_PER_CAP: u8 = 16;

pub fn add_box(primitives: &mut Primitives, transform: Affine2, center: Vec2, size: Vec2) {
    let (x_axis, y_axis) = (transform.matrix2.x_axis, transform.matrix2.y_axis);
    // The index rejects a negative size, which a polygon would hide.
    if is_sheared(transform) && size.min_element() >= 0.0 {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(Vec2::from);
        primitives
            .polygon(corners.map(|corner| transform.transform_point2(center + corner * size)), 0.0);
    } else {
        let along = x_axis.normalize_or(Vec2::X);
        let width = size.x * x_axis.length() + size.y * along.dot(y_axis).abs();
        let height = size.y * along.perp_dot(y_axis).abs();
        primitives.rectangle(transform.transform_point2(center), Vec2::new(width, height), along);
    }
}

pub fn add_circle(primitives: &mut Primitives, transform: Affine2, radius: f32) {
    match uniform_scale(transform, radius) {
        Some(scale) => primitives.circle(transform.translation, radius * scale),
        None => add_stretched_capsule(primitives, transform, radius, 0.0),
    }
}

/// Adds an upright capsule. `length` is the distance between the centres of its ends.
pub fn add_capsule(primitives: &mut Primitives, transform: Affine2, radius: f32, length: f32) {
    // NaN makes the index reject a negative length, as it does a negative radius.
    let length = if length < 0.0 { f32::NAN } else { length };
    match uniform_scale(transform, radius) {
        Some(scale) => {
            let [low, high] =
                [-0.5, 0.5].map(|end| transform.transform_point2(Vec2::Y * end * length));
            primitives.capsule(low, high, radius * scale);
        }
        None => add_stretched_capsule(primitives, transform, radius, length),
    }
}

fn add_stretched_capsule(
    primitives: &mut Primitives,
    transform: Affine2,
    radius: f32,
    length: f32,
) {
    let angle = PI / f32::from(SIDES_PER_CAP);
    // The polygon encloses the true outline, so no bolt can enter the capsule.
    let outer_radius = radius / libm::cosf(angle / 2.0);
    let corners = (0..2 * SIDES_PER_CAP).map(|corner| {
        let (sin, cos) = libm::sincosf((f32::from(corner) + 0.5) * angle);
        let center = Vec2::Y * length.copysign(sin) / 2.0;
        transform.transform_point2(center + Vec2::new(cos, sin) * outer_radius)
    });
    primitives.polygon(corners, 0.0);
}

/// Returns the scale of `radius`, or `None` if the transform stretches a circle into an ellipse.
fn uniform_scale(transform: Affine2, radius: f32) -> Option<f32> {
    let (x, y) = (transform.matrix2.x_axis.length(), transform.matrix2.y_axis.length());
    let is_stretched = is_sheared(transform) || (x - y).abs() > TOLERANCE * x.max(y);
    (!(is_stretched && radius > 0.0)).then_some(x.max(y))
}

fn is_sheared(transform: Affine2) -> bool {
    let (x_axis, y_axis) = (transform.matrix2.x_axis, transform.matrix2.y_axis);
    x_axis.dot(y_axis).abs() > TOLERANCE * x_axis.length() * y_axis.length()
}
