//! Circles and boxes, and which of them a segment runs into.

use alloc::vec::Vec;

use glam::Vec2;
use wide::f32x4;

use crate::bolt::{
    LANES,
    course::{Leg, is_in_range},
};

/// A circle or box that bolts stay out of, in world units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Obstacle {
    pub(crate) id: u64,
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
        let outline: Outline = Outline::Circle { radius };
        Self { id, center, outline }
    }

    /// A box whose width runs along `x_axis`. `id` is the caller's name for it.
    pub fn rectangle(id: u64, center: Vec2, size: Vec2, x_axis: Vec2) -> Self {
        let outline: Outline =
            Outline::Box { half_size: size / 2.0, x_axis: x_axis.normalize_or(Vec2::X) };
        Self { id, center, outline }
    }

    fn half_size(&self) -> Vec2 {
        match self.outline {
            Outline::Circle { radius } => Vec2::splat(radius),
            Outline::Box { half_size, .. } => half_size,
        }
    }

    #[inline]
    pub(crate) fn bounding_radius(&self) -> f32 {
        match self.outline {
            Outline::Circle { radius } => radius,
            Outline::Box { half_size, .. } => half_size.length(),
        }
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
        wanted.min(0.9 * self.room(leg.start).min(self.room(leg.end))).max(0.0)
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
                let depth: f32 = grown * grown - (from + step * closest).length_squared();
                if depth <= 0.0 {
                    return None;
                }
                let half_chord: f32 = libm::sqrtf(depth * per_length_squared);
                (closest - half_chord, closest + half_chord)
            }
            Outline::Box { half_size, x_axis } => {
                let (from, step): (Vec2, Vec2) = (unturn(from, x_axis), unturn(step, x_axis));
                let step: Vec2 = step.abs().max(Vec2::splat(1e-20)).copysign(step);
                let grown: Vec2 = half_size + margin;
                let (low, high): (Vec2, Vec2) = ((-grown - from) / step, (grown - from) / step);
                (low.min(high).max_element(), low.max(high).min_element())
            }
        };
        (enter <= leave && enter < 1.0 && leave > 0.0).then(|| enter.max(0.0))
    }
}

#[inline]
fn unturn(vector: Vec2, x_axis: Vec2) -> Vec2 {
    Vec2::new(x_axis.dot(vector), x_axis.perp_dot(vector))
}

/// A set of obstacles, which may overlap.
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    pub(crate) all: Vec<Obstacle>,
    /// Their bounding circles, four at a time: x, y and radius.
    circles: Vec<[[f32; LANES]; 3]>,
}

impl Obstacles {
    /// Removes all obstacles and keeps their memory.
    pub fn clear(&mut self) {
        self.all.clear();
        self.circles.clear();
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// Adds `obstacle`. One that has a negative size, is not finite, or is past
    /// [`MAX_COORDINATE`](crate::limits::MAX_COORDINATE) is left out, and the result is `false`.
    pub fn push(&mut self, obstacle: Obstacle) -> bool {
        let half_size: Vec2 = obstacle.half_size();
        if !(is_in_range(obstacle.center)
            && is_in_range(half_size)
            && half_size.min_element() >= 0.0)
        {
            return false;
        }
        let (block, lane): (usize, usize) = (self.all.len() / LANES, self.all.len() % LANES);
        if lane == 0 {
            // No comparison with NaN holds, so an unused lane is never near anything.
            self.circles.push([[f32::NAN; LANES]; 3]);
        }
        let [x, y, radius] = &mut self.circles[block];
        (x[lane], y[lane], radius[lane]) =
            (obstacle.center.x, obstacle.center.y, obstacle.bounding_radius());
        self.all.push(obstacle);
        true
    }

    /// Calls `visit` with the id of each obstacle that `point` is in.
    #[doc(hidden)]
    pub fn holding(&self, point: Vec2, mut visit: impl FnMut(u64)) {
        self.near(point, point, 0.0, |_, obstacle| {
            if obstacle.room(point) < 0.0 {
                visit(obstacle.id);
            }
        });
    }

    /// Calls `visit` with each obstacle, and its index, that may be within `margin` of a segment.
    #[inline]
    pub(crate) fn near(
        &self,
        start: Vec2,
        end: Vec2,
        margin: f32,
        mut visit: impl FnMut(usize, &Obstacle),
    ) {
        let step: Vec2 = end - start;
        let scaled_step: Vec2 = step / step.length_squared().max(1e-20);
        for (block, &[x, y, radius]) in self.circles.iter().enumerate() {
            let (x, y): (f32x4, f32x4) = (f32x4::from(x) - start.x, f32x4::from(y) - start.y);
            let share: f32x4 =
                (x * scaled_step.x + y * scaled_step.y).fast_max(f32x4::ZERO).fast_min(f32x4::ONE);
            let (gap_x, gap_y): (f32x4, f32x4) = (x - share * step.x, y - share * step.y);
            // A box's corner moves √2 times as far as its sides when it grows.
            let reach: f32x4 = f32x4::from(radius) + 1.5 * margin;
            let mut lanes: u32 =
                (gap_x * gap_x + gap_y * gap_y).simd_le(reach * reach).to_bitmask();
            while lanes != 0 {
                let index: usize = block * LANES + lanes.trailing_zeros() as usize;
                visit(index, &self.all[index]);
                lanes &= lanes - 1;
            }
        }
    }

    /// The first obstacle that `counts` on the way from `start` to `end`, which lie on `leg`: its
    /// index, and the share of the way.
    #[inline]
    pub(crate) fn first_hit(
        &self,
        (start, end): (Vec2, Vec2),
        leg: &Leg,
        margin: f32,
        counts: impl Fn(&Obstacle) -> bool,
    ) -> Option<(usize, f32)> {
        let mut first: Option<(usize, f32)> = None;
        self.near(start, end, margin, |index, obstacle| {
            if obstacle.entry(start, end, margin).is_some()
                && counts(obstacle)
                && let Some(share) = obstacle.entry(start, end, obstacle.margin(margin, leg))
                && first.is_none_or(|(_, earliest)| share < earliest)
            {
                first = Some((index, share));
            }
        });
        first
    }
}
