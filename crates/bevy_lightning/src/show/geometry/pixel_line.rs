//! A path as a line of pixels, drawn as an artist would: no gaps, no doubled corners and no clumps.

use bevy::prelude::*;

/// How many pixels back the line looks for one that it has come round to again.
const MEMORY: usize = 24;
/// Cell numbers stay far from overflowing, and are exact as floats.
const FURTHEST: f32 = 8e6;

#[inline]
pub fn cell_at(point: Vec2, size: f32) -> IVec2 {
    (point / size).floor().clamp(Vec2::splat(-FURTHEST), Vec2::splat(FURTHEST)).as_ivec2()
}

/// Appends the line through `cells`, in which each pixel touches only the one before and the one after.
/// It may double back only at a cell that is marked as a stop.
pub fn add_line(cells: impl Iterator<Item = (IVec2, bool)>, line: &mut Vec<IVec2>) {
    let mut first = line.len();
    for (to, is_a_stop) in cells {
        let Some(&from) = line[first..].last() else {
            line.push(to);
            continue;
        };
        let steps: i32 = (to - from).abs().max_element();
        for step in 1..=steps {
            let cell =
                from + ((to - from).as_vec2() * (step as f32 / steps as f32)).round().as_ivec2();
            let recent: usize = first.max(line.len().saturating_sub(MEMORY));
            let touched =
                line[recent..].iter().position(|earlier| earlier.chebyshev_distance(cell) <= 1);
            line.truncate(touched.map_or(line.len(), |index| recent + index + 1));
            if line[first..].last() != Some(&cell) {
                line.push(cell);
            }
        }
        if is_a_stop {
            first = line.len() - 1;
        }
    }
}

/// The ends of a line and the pixels where it turns, at least `apart` along it. There are at least two.
pub fn corners(line: &[IVec2], apart: usize) -> impl Iterator<Item = IVec2> {
    let mut since: usize = 0;
    let turns = line.array_windows().filter_map(move |&[before, cell, after]| {
        since += 1;
        (since >= apart && cell - before != after - cell).then(|| {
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
            let stops: Vec<IVec2> = (0..30)
                .map(|x| IVec2::new(x + random.random_range(-3..4), random.random_range(-3..4)))
                .collect();
            let mut line = Vec::new();
            add_line(stops.iter().map(|cell| (*cell, false)), &mut line);
            assert_eq!([line[0], line[line.len() - 1]], [stops[0], stops[29]]);
            for (index, cell) in line.iter().enumerate() {
                for (gap, other) in (1..).zip(line[index + 1..].iter().take(MEMORY)) {
                    assert_eq!(cell.chebyshev_distance(*other) <= 1, gap == 1, "{line:?}");
                }
            }
        }
    }
}
