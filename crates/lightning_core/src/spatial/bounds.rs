use glam::Vec2;

/// An axis-aligned bounding box.
#[derive(Clone, Copy, Debug, PartialEq)]
#[allow(missing_docs)]
pub struct Bounds {
    pub low: Vec2,
    pub high: Vec2,
}

impl Default for Bounds {
    fn default() -> Self {
        Self::EMPTY
    }
}

#[allow(missing_docs)]
impl Bounds {
    pub const EMPTY: Self = Self { low: Vec2::INFINITY, high: Vec2::NEG_INFINITY };

    #[inline]
    pub fn between(a: Vec2, b: Vec2) -> Self {
        Self { low: a.min(b), high: a.max(b) }
    }

    #[inline]
    pub fn around(center: Vec2, half_size: f32) -> Self {
        Self { low: center - half_size, high: center + half_size }
    }

    #[inline]
    #[must_use]
    pub fn grown(self, amount: f32) -> Self {
        Self { low: self.low - amount, high: self.high + amount }
    }

    /// Grows the box by more than the rounding error of any point computed from points inside it.
    #[inline]
    #[must_use]
    pub fn with_slack(self) -> Self {
        self.grown(1e-6 * self.low.abs().max(self.high.abs()).max_element().min(f32::MAX))
    }

    #[inline]
    #[must_use]
    pub fn with_point(self, point: Vec2) -> Self {
        Self { low: self.low.min(point), high: self.high.max(point) }
    }

    #[inline]
    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    #[inline]
    pub fn overlaps(self, other: Self) -> bool {
        (self.low.x <= other.high.x)
            & (self.low.y <= other.high.y)
            & (other.low.x <= self.high.x)
            & (other.low.y <= self.high.y)
    }

    #[inline]
    pub fn distance_squared(self, point: Vec2) -> f32 {
        (self.low - point).max(point - self.high).max(Vec2::ZERO).length_squared()
    }

    /// The fractions of `delta` at which the line from `start` enters and leaves the box. If the
    /// line misses, the first is the greater.
    #[inline]
    pub fn crossing(self, start: Vec2, delta: Vec2) -> (f32, f32) {
        let delta = delta.abs().max(Vec2::splat(1e-20)).copysign(delta);
        let (low, high) = ((self.low - start) / delta, (self.high - start) / delta);
        (low.min(high).max_element(), low.max(high).min_element())
    }
}
