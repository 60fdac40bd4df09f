use glam::Vec2;

#[inline]
pub fn nearest_on_segment(start: Vec2, end: Vec2, position: Vec2) -> Vec2 {
    let direction: Vec2 = end - start;
    let share: f32 =
        (position - start).dot(direction) / direction.length_squared().max(f32::MIN_POSITIVE);
    start + direction * share.clamp(0.0, 1.0)
}
