//! Rasterises a path into a pixel-art line, with no gaps, doubled corners or clumps.

use bevy::prelude::*;

/// How many of the latest pixels are searched for one that the line has looped back to.
const LOOKBACK: usize = 24;
/// The limit on cell coordinates, which keeps them far from overflow and exact as floats.
const MAX_COORDINATE: f32 = 8e6;

/// Returns the cell that contains `point`, in a grid of art pixels of `size`.
#[inline]
pub fn cell_at(point: Vec2, size: f32) -> IVec2 {
    (point / size)
        .floor()
        .clamp(Vec2::splat(-MAX_COORDINATE), Vec2::splat(MAX_COORDINATE))
        .as_ivec2()
}

/// Appends a line through `cells` to `line`. Each pixel touches only the previous and the next one,
/// except that the line may double back at a cell whose flag marks it as a waypoint.
pub fn add_line(cells: impl Iterator<Item = (IVec2, bool)>, line: &mut Vec<IVec2>) {
    let mut first = line.len();
    for (to, is_waypoint) in cells {
        let Some(&from) = line[first..].last() else {
            line.push(to);
            continue;
        };
        let distance = (to - from).abs().max_element();
        for advanced in 1..=distance {
            let cell = from
                + ((to - from).as_vec2() * (advanced as f32 / distance as f32)).round().as_ivec2();
            let recent = first.max(line.len().saturating_sub(LOOKBACK));
            let touched =
                line[recent..].iter().position(|earlier| earlier.chebyshev_distance(cell) <= 1);
            line.truncate(touched.map_or(line.len(), |index| recent + index + 1));
            if line[first..].last() != Some(&cell) {
                line.push(cell);
            }
        }
        if is_waypoint {
            first = line.len() - 1;
        }
    }
}

/// Returns both ends of `line`, and the pixels where it turns, at least `min_spacing` pixels apart
/// along it. A line of one pixel gives that pixel twice.
pub fn corners(line: &[IVec2], min_spacing: usize) -> impl Iterator<Item = IVec2> {
    let mut since: usize = 0;
    let turns = line.array_windows().filter_map(move |&[before, cell, after]| {
        since += 1;
        (since >= min_spacing && cell - before != after - cell).then(|| {
            since = 0;
            cell
        })
    });
    line.first().copied().into_iter().chain(turns).chain(line.last().copied())
}

#[cfg(test)]
mod tests {
    use rand::{RngExt, SeedableRng};
    use rand_xoshiro::Xoshiro256PlusPlus;

    use super::*;

    #[test]
    fn any_scribble_becomes_a_thin_unbroken_line() {
        let mut random = Xoshiro256PlusPlus::seed_from_u64(1);
        for _ in 0..300 {
            let points: Vec<IVec2> = (0..30)
                .map(|x| IVec2::new(x + random.random_range(-3..4), random.random_range(-3..4)))
                .collect();
            let mut line = Vec::new();
            add_line(points.iter().map(|cell| (*cell, false)), &mut line);
            assert_eq!([line[0], line[line.len() - 1]], [points[0], points[29]]);
            for (index, cell) in line.iter().enumerate() {
                for (gap, other) in (1..).zip(line[index + 1..].iter().take(LOOKBACK)) {
                    assert_eq!(cell.chebyshev_distance(*other) <= 1, gap == 1, "{line:?}");
                }
            }
        }
    }
}
