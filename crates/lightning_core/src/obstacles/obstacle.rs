//! Circles and boxes, which all other shapes are made of.

use glam::Vec2;

use crate::{
    bolt::course::{Leg, is_in_range},
    space::bounds::Bounds,
};

/// A circle or box that bolts stay out of, in world units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    pub(crate) id: u64,
    /// A route meets it if these share a bit with its filters.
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
    /// A circle. `id` is the caller's name for it.
    pub fn circle(id: u64, center: Vec2, radius: f32) -> Self {
        let outline = Outline::Circle { radius };
        Self { id, memberships: u32::MAX, center, outline }
    }

    /// A box whose width runs along `x_axis`. `id` is the caller's name for it.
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
        let half_size: Vec2 = self.half_size();
        is_in_range(self.center) && is_in_range(half_size) && half_size.min_element() >= 0.0
    }

    #[inline]
    pub(crate) fn bounds(&self, margin: f32) -> Bounds {
        let reach: Vec2 = match self.outline {
            Outline::Circle { radius } => Vec2::splat(radius + margin),
            Outline::Box { half_size, x_axis } => {
                x_axis.abs() * (half_size.x + margin) + x_axis.perp().abs() * (half_size.y + margin)
            }
        };
        Bounds { low: self.center - reach, high: self.center + reach }
    }

    /// Settles ties by shape and place, so that neither the order in which obstacles were added nor,
    /// unless they coincide, their ids change a route.
    pub(crate) fn rank(&self) -> ([u32; 6], u64) {
        let (size, axis) = match self.outline {
            Outline::Circle { radius } => (Vec2::splat(radius), Vec2::ZERO),
            Outline::Box { half_size, x_axis } => (half_size, x_axis),
        };
        ([self.center.x, self.center.y, size.x, size.y, axis.x, axis.y].map(f32::to_bits), self.id)
    }

    /// How far the outline can grow before it holds `point`. Negative inside.
    #[inline]
    pub(crate) fn room(&self, point: Vec2) -> f32 {
        let offset: Vec2 = point - self.center;
        match self.outline {
            Outline::Circle { radius } => offset.length() - radius,
            Outline::Box { half_size, x_axis } => {
                (unturn(offset, x_axis).abs() - half_size).max_element()
            }
        }
    }

    /// `wanted`, or less where that would swallow an end of `leg`.
    #[inline]
    pub(crate) fn margin(&self, wanted: f32, leg: &Leg) -> f32 {
        wanted.min(0.7 * self.room(leg.start).min(self.room(leg.end))).max(0.0)
    }

    /// The share of the way from `start` to `end` at which the outline, grown by `margin`, begins.
    #[inline]
    pub(crate) fn entry(&self, start: Vec2, end: Vec2, margin: f32) -> Option<f32> {
        let (from, step): (Vec2, Vec2) = (start - self.center, end - start);
        let (enter, leave): (f32, f32) = match self.outline {
            Outline::Circle { radius } => {
                let per_length_squared: f32 = 1.0 / step.length_squared().max(1e-20);
                let closest: f32 = -from.dot(step) * per_length_squared;
                let grown: f32 = radius + margin;
                let depth = grown * grown - (from + step * closest).length_squared();
                if depth <= 0.0 {
                    return None;
                }
                let half_chord: f32 = libm::sqrtf(depth * per_length_squared);
                (closest - half_chord, closest + half_chord)
            }
            Outline::Box { half_size, x_axis } => {
                let grown = Bounds { low: -half_size - margin, high: half_size + margin };
                grown.crossing(unturn(from, x_axis), unturn(step, x_axis))
            }
        };
        (enter <= leave && enter < 1.0 && leave > 0.0).then(|| enter.max(0.0))
    }
}

#[inline]
pub fn unturn(vector: Vec2, x_axis: Vec2) -> Vec2 {
    Vec2::new(x_axis.dot(vector), x_axis.perp_dot(vector))
}
