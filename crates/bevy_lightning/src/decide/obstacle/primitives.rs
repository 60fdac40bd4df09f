//! Boxes and capsules under any affine transform. One that is sheared or stretched becomes a polygon.

use core::f32::consts::PI;

use bevy::{math::Affine2, prelude::*};
use lightning_core::internal::Pieces;

/// A transform that is this near to keeping right angles, or circles, is taken to keep them.
const TOLERANCE: f32 = 1e-4;
/// The sides of the polygon round a stretched half circle. Its corners stand out by half a percent.
const SIDES_PER_CAP: u8 = 16;

pub fn add_box(pieces: &mut Pieces, place: Affine2, center: Vec2, size: Vec2) {
    let (x_axis, y_axis) = (place.matrix2.x_axis, place.matrix2.y_axis);
    // The index refuses a negative size, which a polygon would hide.
    if is_sheared(place) && size.min_element() >= 0.0 {
        let corners = [(-0.5, -0.5), (0.5, -0.5), (0.5, 0.5), (-0.5, 0.5)].map(Vec2::from);
        pieces.polygon(corners.map(|corner| place.transform_point2(center + corner * size)), 0.0);
    } else {
        let along = x_axis.normalize_or(Vec2::X);
        let width = size.x * x_axis.length() + size.y * along.dot(y_axis).abs();
        let height = size.y * along.perp_dot(y_axis).abs();
        pieces.rectangle(place.transform_point2(center), Vec2::new(width, height), along);
    }
}

pub fn add_circle(pieces: &mut Pieces, place: Affine2, radius: f32) {
    match round_scale(place, radius) {
        Some(scale) => pieces.circle(place.translation, radius * scale),
        None => add_stretched_capsule(pieces, place, radius, 0.0),
    }
}

/// It is upright, and `length` is between the centres of its ends.
pub fn add_capsule(pieces: &mut Pieces, place: Affine2, radius: f32, length: f32) {
    // A negative length is as wrong as a negative radius.
    let length = if length < 0.0 { f32::NAN } else { length };
    match round_scale(place, radius) {
        Some(scale) => {
            let [low, high] = [-0.5, 0.5].map(|end| place.transform_point2(Vec2::Y * end * length));
            pieces.capsule(low, high, radius * scale);
        }
        None => add_stretched_capsule(pieces, place, radius, length),
    }
}

fn add_stretched_capsule(pieces: &mut Pieces, place: Affine2, radius: f32, length: f32) {
    let angle = PI / f32::from(SIDES_PER_CAP);
    // The sides touch the true outline from outside, so no bolt can enter that.
    let reach = radius / libm::cosf(angle / 2.0);
    let corners = (0..2 * SIDES_PER_CAP).map(|corner| {
        let (sin, cos) = libm::sincosf((f32::from(corner) + 0.5) * angle);
        let center = Vec2::Y * length.copysign(sin) / 2.0;
        place.transform_point2(center + Vec2::new(cos, sin) * reach)
    });
    pieces.polygon(corners, 0.0);
}

/// The factor on a `radius`, unless the transform stretches a circle into an ellipse.
fn round_scale(place: Affine2, radius: f32) -> Option<f32> {
    let (x, y) = (place.matrix2.x_axis.length(), place.matrix2.y_axis.length());
    let is_stretched = is_sheared(place) || (x - y).abs() > TOLERANCE * x.max(y);
    (!(is_stretched && radius > 0.0)).then_some(x.max(y))
}

fn is_sheared(place: Affine2) -> bool {
    let (x_axis, y_axis) = (place.matrix2.x_axis, place.matrix2.y_axis);
    x_axis.dot(y_axis).abs() > TOLERANCE * x_axis.length() * y_axis.length()
}
