//! Circles and boxes, which all other shapes are made of.

use glam::Vec2;

use crate::{
    course::{Leg, is_in_range},
    spatial::bounds::Bounds,
};

/// A circle or rectangle that bolts stay out of, in world units. Add it to a set of
/// [`Obstacles`](crate::Obstacles).
///
/// # Example
///
/// ```
/// # use lightning_core::{Obstacle, Vec2};
/// let rock = Obstacle::circle(1, Vec2::new(300.0, 0.0), 40.0);
///
/// // 200 long and 20 thick, rotated by half a radian.
/// let wall = Obstacle::rectangle(2, Vec2::ZERO, Vec2::new(200.0, 20.0), Vec2::from_angle(0.5));
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    pub(crate) id: u64,
    /// It affects a route only if these share a bit with the route's filters.
    pub(crate) memberships: u32,
    pub(crate) center: Vec2,
    pub(crate) outline: Outline,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Outline {
    Circle { radius: f32 },
    Box { half_size: Vec2, x_axis: Vec2 },
}

impl Obstacle {
    /// Creates a circular obstacle.
    ///
    /// `id` is a number of your choice, which [`Router::route`](crate::Router::route) uses to ignore the
    /// obstacle or to report that it blocks a course.
    pub fn circle(id: u64, center: Vec2, radius: f32) -> Self {
        let outline = Outline::Circle { radius };
        Self { id, memberships: u32::MAX, center, outline }
    }

    /// Creates a rectangular obstacle. `size` is its full width and height, and `x_axis` is the direction of
    /// its width. Pass `Vec2::X` for a rectangle that is not rotated.
    ///
    /// `id` is a number of your choice, which [`Router::route`](crate::Router::route) uses to ignore the
    /// obstacle or to report that it blocks a course.
    pub fn rectangle(id: u64, center: Vec2, size: Vec2, x_axis: Vec2) -> Self {
        let outline = Outline::Box { half_size: size / 2.0, x_axis: x_axis.normalize_or(Vec2::X) };
        Self { id, memberships: u32::MAX, center, outline }
    }

    fn half_size(&self) -> Vec2 {
        match self.outline {
            Outline::Circle { radius } => Vec2::splat(radius),
            Outline::Box { half_size, .. } => half_size,
        }
    }

    pub(crate) fn is_valid(&self) -> bool {
        let half_size = self.half_size();
        is_in_range(self.center) && is_in_range(half_size) && half_size.min_element() >= 0.0
    }

    #[inline]
    pub(crate) fn bounds(&self, margin: f32) -> Bounds {
        let extent = match self.outline {
            Outline::Circle { radius } => Vec2::splat(radius + margin),
            Outline::Box { half_size, x_axis } => {
                x_axis.abs() * (half_size.x + margin) + x_axis.perp().abs() * (half_size.y + margin)
            }
        };
        Bounds { low: self.center - extent, high: self.center + extent }
    }

    /// Breaks ties by shape and position, so that a route does not depend on insertion order. Ids
    /// matter only between obstacles that coincide.
    pub(crate) fn sort_key(&self) -> ([u32; 6], u64) {
        let (size, axis) = match self.outline {
            Outline::Circle { radius } => (Vec2::splat(radius), Vec2::ZERO),
            Outline::Box { half_size, x_axis } => (half_size, x_axis),
        };
        ([self.center.x, self.center.y, size.x, size.y, axis.x, axis.y].map(f32::to_bits), self.id)
    }

    /// How far the outline can grow before it contains `point`. Negative inside. A box keeps its
    /// square corners as it grows.
    #[inline]
    pub(crate) fn signed_distance(&self, point: Vec2) -> f32 {
        let offset = point - self.center;
        match self.outline {
            Outline::Circle { radius } => offset.length() - radius,
            Outline::Box { half_size, x_axis } => {
                (inverse_rotate(offset, x_axis).abs() - half_size).max_element()
            }
        }
    }

    /// The distance from the outline to `point`, which is negative inside, and the outward unit normal
    /// at the nearest point of the outline.
    pub(crate) fn nearest_surface(&self, point: Vec2) -> (f32, Vec2) {
        let offset = point - self.center;
        match self.outline {
            Outline::Circle { radius } => (offset.length() - radius, offset.normalize_or(Vec2::Y)),
            Outline::Box { half_size, x_axis } => {
                let local = inverse_rotate(offset, x_axis);
                let beyond = local.abs() - half_size;
                let (distance, normal) = if beyond.min_element() > 0.0 {
                    (beyond.length(), beyond.normalize_or(Vec2::Y))
                } else if beyond.x > beyond.y {
                    (beyond.x, Vec2::X)
                } else {
                    (beyond.y, Vec2::Y)
                };
                (distance, x_axis.rotate(normal.copysign(local)))
            }
        }
    }

    /// `wanted`, reduced where the grown outline would otherwise contain an end of `leg`.
    #[inline]
    pub(crate) fn margin_for_leg(&self, wanted: f32, leg: &Leg) -> f32 {
        wanted
            .min(0.7 * self.signed_distance(leg.start).min(self.signed_distance(leg.end)))
            .max(0.0)
    }

    /// The fraction of the segment from `start` to `end` at which it enters the outline grown by
    /// `margin`.
    #[inline]
    pub(crate) fn raycast(&self, start: Vec2, end: Vec2, margin: f32) -> Option<f32> {
        let (from, delta) = (start - self.center, end - start);
        let (enter, leave) = match self.outline {
            Outline::Circle { radius } => {
                let inverse_length_squared = 1.0 / delta.length_squared().max(1e-20);
                let closest = -from.dot(delta) * inverse_length_squared;
                let grown = radius + margin;
                let depth = grown * grown - (from + delta * closest).length_squared();
                if depth <= 0.0 {
                    return None;
                }
                let half_chord = libm::sqrtf(depth * inverse_length_squared);
                (closest - half_chord, closest + half_chord)
            }
            Outline::Box { half_size, x_axis } => {
                let grown = Bounds { low: -half_size - margin, high: half_size + margin };
                grown.crossing(inverse_rotate(from, x_axis), inverse_rotate(delta, x_axis))
            }
        };
        (enter <= leave && enter < 1.0 && leave > 0.0).then(|| enter.max(0.0))
    }
}

/// Expresses `vector` in the frame whose x axis is the unit vector `x_axis`.
#[inline]
pub fn inverse_rotate(vector: Vec2, x_axis: Vec2) -> Vec2 {
    Vec2::new(x_axis.dot(vector), x_axis.perp_dot(vector))
}
