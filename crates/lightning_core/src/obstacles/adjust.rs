//! Adjusts a leg's endpoints before the search, and its path afterwards.

use alloc::vec::Vec;

use glam::Vec2;

use super::{
    hull::HULL_MARGINS,
    path_query::{Corner, PathQuery},
    view::ObstacleView,
};

/// Returns `point`, or a position just beside it if it is on an outline, where no margin would be
/// left to close the seams between tiles. If no such position is free, the error is the id of the
/// obstacle that it touches.
pub fn nudge_off_outline(
    view: &ObstacleView,
    point: Vec2,
    towards: Vec2,
    tight_margin: f32,
) -> Result<Vec2, u64> {
    let Some(touched) = view.nearest(point, tight_margin / 4.0) else { return Ok(point) };
    let ahead = (towards - point).normalize_or(Vec2::X) * tight_margin;
    let rotations = [
        (1.0, 0.0),
        (0.7, 0.7),
        (0.7, -0.7),
        (0.0, 1.0),
        (0.0, -1.0),
        (-0.7, 0.7),
        (-0.7, -0.7),
        (-1.0, 0.0),
    ];
    let mut candidates =
        rotations.into_iter().map(|rotation| point + ahead.rotate(rotation.into()));
    let is_free = |candidate: &Vec2| {
        view.nearest(*candidate, tight_margin / 4.0).is_none()
            && view.is_clear(point, *candidate)
            && view.obstacle_containing(*candidate).is_none()
    };
    candidates.find(is_free).ok_or(touched.id)
}

/// Moves each corner out towards `clearance` from its obstacle, as far as other obstacles and the
/// length limit allow.
pub fn widen_corners(path: &mut [Corner], query: &PathQuery, clearance: f32) {
    let PathQuery { view, hulls, start, goal, max_length, .. } = query;
    let points = || path.iter().map(|corner| corner.position);
    let segments = [*start].into_iter().chain(points()).zip(points().chain([*goal]));
    let mut length_left = max_length - segments.map(|(from, to)| from.distance(to)).sum::<f32>();
    let mut before = *start;
    for index in 0..path.len() {
        let after = path.get(index + 1).map_or(*goal, |corner| corner.position);
        let Corner { position, slot, hull_index } = path[index];
        let length_via = |corner: Vec2| before.distance(corner) + corner.distance(after);
        let mut distances = [1.0, 0.6, 0.45].into_iter().map(|fraction| fraction * clearance);
        let widened = distances.find_map(|distance| {
            let widened = hulls.corner(view.get(slot), distance, hull_index);
            let fits = distance > HULL_MARGINS * view.margin
                && length_via(widened) - length_via(position) <= length_left
                && view.nearest(widened, 0.95 * distance).is_none()
                && view.is_clear(before, widened)
                && view.is_clear(widened, after);
            fits.then_some(widened)
        });
        length_left -= widened.map_or(0.0, |widened| length_via(widened) - length_via(position));
        before = widened.unwrap_or(position);
        path[index].position = before;
    }
}

/// Follows the path from `corners[first]` to `end` up to the first obstacle, and drops the corners
/// after it. Returns the obstacle's id and the position just before it.
pub fn truncate_at_first_hit(
    view: &ObstacleView,
    corners: &mut Vec<Vec2>,
    first: usize,
    end: Vec2,
) -> Option<(u64, Vec2)> {
    let (index, slot, stop) = (first..corners.len()).find_map(|index| {
        let (from, to) = (corners[index], corners.get(index + 1).copied().unwrap_or(end));
        view.first_hit(from, to).map(|(slot, fraction)| (index, slot, from.lerp(to, fraction)))
    })?;
    corners.truncate(index + 1);
    Some((view.get(slot).id, stop))
}
