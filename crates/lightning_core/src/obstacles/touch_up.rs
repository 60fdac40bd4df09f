//! What is done to a way before and after it is searched for.

use alloc::vec::Vec;

use glam::Vec2;

use super::{
    ring::RING_MARGINS,
    search::{Corner, Problem},
    terrain::Terrain,
};

/// `point`, or a place just beside it if it is on an outline, where no margin would be left to close
/// the seams between tiles. If there is no such place, the result is what it touches.
pub fn step_clear(terrain: &Terrain, point: Vec2, towards: Vec2, tight: f32) -> Result<Vec2, u64> {
    let Some(touched) = terrain.nearest(point, tight / 4.0) else { return Ok(point) };
    let ahead: Vec2 = (towards - point).normalize_or(Vec2::X) * tight;
    let turns = [
        (1.0, 0.0),
        (0.7, 0.7),
        (0.7, -0.7),
        (0.0, 1.0),
        (0.0, -1.0),
        (-0.7, 0.7),
        (-0.7, -0.7),
        (-1.0, 0.0),
    ];
    let mut places = turns.into_iter().map(|turn| point + ahead.rotate(turn.into()));
    let is_free = |place: &Vec2| {
        terrain.nearest(*place, tight / 4.0).is_none()
            && terrain.is_clear(point, *place)
            && terrain.holder(*place).is_none()
    };
    places.find(is_free).ok_or(touched.id)
}

/// Moves each corner as far towards `clearance` from its obstacle as others leave room for.
pub fn ease_out(way: &mut [Corner], problem: &Problem, clearance: f32) {
    let Problem { terrain, rings, start, goal, longest, .. } = problem;
    let points = || way.iter().map(|corner| corner.position);
    let stretches = [*start].into_iter().chain(points()).zip(points().chain([*goal]));
    let mut spare: f32 = longest - stretches.map(|(from, to)| from.distance(to)).sum::<f32>();
    let mut before: Vec2 = *start;
    for index in 0..way.len() {
        let after: Vec2 = way.get(index + 1).map_or(*goal, |corner| corner.position);
        let Corner { position, slot, number } = way[index];
        let length_by = |corner: Vec2| before.distance(corner) + corner.distance(after);
        let mut distances = [1.0, 0.6, 0.45].into_iter().map(|share| share * clearance);
        let eased: Option<Vec2> = distances.find_map(|distance| {
            let eased: Vec2 = rings.corner(terrain.get(slot), distance, number);
            let fits = distance > RING_MARGINS * terrain.margin
                && length_by(eased) - length_by(position) <= spare
                && terrain.nearest(eased, 0.95 * distance).is_none()
                && terrain.is_clear(before, eased)
                && terrain.is_clear(eased, after);
            fits.then_some(eased)
        });
        spare -= eased.map_or(0.0, |eased| length_by(eased) - length_by(position));
        before = eased.unwrap_or(position);
        way[index].position = before;
    }
}

/// Follows the way from `corners[first]` to `end` up to the first obstacle, drops the corners after
/// it, and gives its id and the place just before it.
pub fn cut_short(
    terrain: &Terrain,
    corners: &mut Vec<Vec2>,
    first: usize,
    end: Vec2,
) -> Option<(u64, Vec2)> {
    let (index, slot, stop) = (first..corners.len()).find_map(|index| {
        let (from, to) = (corners[index], corners.get(index + 1).copied().unwrap_or(end));
        terrain.first_hit(from, to).map(|(slot, share)| (index, slot, from.lerp(to, share)))
    })?;
    corners.truncate(index + 1);
    Some((terrain.get(slot).id, stop))
}
