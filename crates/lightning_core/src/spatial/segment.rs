use glam::Vec2;

/// The point on the segment from `start` to `end` that is nearest to `position`.
#[inline]
pub fn nearest_on_segment(start: Vec2, end: Vec2, position: Vec2) -> Vec2 {
    let direction = end - start;
    let fraction =
        (position - start).dot(direction) / direction.length_squared().max(f32::MIN_POSITIVE);
    start + direction * fraction.clamp(0.0, 1.0)
}
