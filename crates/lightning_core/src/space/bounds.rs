use glam::Vec2;

/// An upright box.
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
    pub fn around(center: Vec2, reach: f32) -> Self {
        Self { low: center - reach, high: center + reach }
    }

    #[inline]
    #[must_use]
    pub fn grown(self, by: f32) -> Self {
        Self { low: self.low - by, high: self.high + by }
    }

    /// Grown by more than rounding can move a point that is worked out from points within it.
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

    /// The shares of `step` at which the line from `start` enters and leaves. If it misses, the
    /// first is the greater.
    #[inline]
    pub fn crossing(self, start: Vec2, step: Vec2) -> (f32, f32) {
        let step: Vec2 = step.abs().max(Vec2::splat(1e-20)).copysign(step);
        let (low, high) = ((self.low - start) / step, (self.high - start) / step);
        (low.min(high).max_element(), low.max(high).min_element())
    }
}
