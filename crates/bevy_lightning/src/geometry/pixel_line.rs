//! Rasterises a path into a pixel-art line, with no gaps, doubled corners or clumps.

use core::iter::successors;

use bevy::prelude::*;

/// How many of the latest pixels are searched for one that the line has looped back to.
const LOOKBACK: usize = 24;
/// The most steps in a straight run. It keeps the slopes of any two runs clear of rounding errors.
const MAX_RUN: usize = 32;
/// The limit on cell coordinates, which keeps them far from overflow and exact as floats.
const MAX_COORDINATE: f32 = 8e6;

/// Returns the cell that contains `point`, in a grid of art pixels of `size`.
#[inline]
pub fn cell_at(point: Vec2, size: f32) -> IVec2 {
    let exact = (point / size).clamp(Vec2::splat(-MAX_COORDINATE), Vec2::splat(MAX_COORDINATE));
    // `floor` is a call into the maths library on x86-64.
    let truncated = exact.as_ivec2();
    truncated - IVec2::from(exact.cmplt(truncated.as_vec2()))
}

/// Appends a line through `cells` to `line`. Each pixel touches only the previous and the next one,
/// except that the line may double back at a cell whose flag marks it as a waypoint.
pub fn add_line(cells: impl Iterator<Item = (IVec2, bool)>, line: &mut Vec<IVec2>) {
    let mut first = line.len();
    // The cells that touch any pixel but the last are within these bounds.
    let (mut low, mut high) = (IVec2::MAX, IVec2::MIN);
    for (to, is_waypoint) in cells {
        let Some(&from) = line[first..].last() else {
            line.push(to);
            continue;
        };
        // Bresenham's algorithm, on both axes.
        let (extent, direction) = ((to - from).abs(), (to - from).signum());
        let distance = extent.max_element();
        let (mut cell, mut error) = (from, IVec2::splat(-distance));
        for _ in 0..distance {
            error += 2 * extent;
            let step = IVec2::from(error.cmpge(IVec2::ZERO));
            let last = cell;
            (cell, error) = (cell + step * direction, error - step * 2 * distance);
            let is_outside =
                (cell.x < low.x) | (cell.y < low.y) | (cell.x > high.x) | (cell.y > high.y);
            (low, high) = (low.min(last - 1), high.max(last + 1));
            if is_outside {
                line.push(cell);
                continue;
            }
            let mut index = first.max(line.len().saturating_sub(LOOKBACK));
            // Each pixel touches the next, so from one that is far away, several can be skipped.
            while let Some(gap @ 2..) =
                line.get(index).map(|earlier| earlier.chebyshev_distance(cell))
            {
                index += gap as usize - 1;
            }
            line.truncate(index + 1);
            if line[first..].last() != Some(&cell) {
                line.push(cell);
            }
        }
        if is_waypoint {
            first = line.len() - 1;
        }
    }
}

/// Divides `line` into straight runs, and returns their ends. The shader fills in exactly the same pixels
/// between them. A line of one pixel gives that pixel twice.
pub fn straight_runs(line: &[IVec2]) -> impl Iterator<Item = IVec2> {
    let next_end =
        |&start: &usize| (start + 1 < line.len()).then(|| start + longest_run(&line[start..]));
    let ends = successors((!line.is_empty()).then_some(0), next_end).map(|index| line[index]);
    ends.chain(line.first().copied().filter(|_| line.len() == 1))
}

/// The most steps from the start of `line` whose pixels are those of a straight line, rounded half up.
fn longest_run(line: &[IVec2]) -> usize {
    // The movement per step that gives all the pixels so far, on each axis.
    let (mut low, mut high, mut longest) = (Vec2::NEG_INFINITY, Vec2::INFINITY, 1);
    for (steps, cell) in line.iter().enumerate().skip(1).take(MAX_RUN) {
        let (offset, per_step) = ((cell - line[0]).as_vec2(), 1.0 / steps as f32);
        (low, high) = (low.max((offset - 0.5) * per_step), high.min((offset + 0.5) * per_step));
        // These conditions are as good as random, so they are combined without branches.
        if (low.x >= high.x) | (low.y >= high.y) | (offset.abs().max_element() != steps as f32) {
            break;
        }
        let slope = offset * per_step + 1e-4;
        let fits =
            (slope.x >= low.x) & (slope.y >= low.y) & (slope.x < high.x) & (slope.y < high.y);
        longest = core::hint::select_unpredictable(fits, steps, longest);
    }
    longest
}

/// Returns the first and last of `ends`, and those between that are at least `min_spacing` pixels from the one before.
pub fn spaced_out(ends: &[IVec2], min_spacing: u32) -> impl Iterator<Item = IVec2> {
    let mut previous = IVec2::ZERO;
    ends.iter().enumerate().filter_map(move |(index, &end)| {
        let is_kept = index == 0
            || index + 1 == ends.len()
            || end.chebyshev_distance(previous) >= min_spacing;
        is_kept.then(|| {
            previous = end;
            end
        })
    })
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

            // As the shader draws them.
            let ends: Vec<IVec2> = straight_runs(&line).collect();
            let redrawn = ends.array_windows().flat_map(|&[start, end]| {
                let steps = start.chebyshev_distance(end);
                let run = (end - start).as_vec2();
                (1..=steps).map(move |step| {
                    start + (run * (step as f32 / steps as f32) + 0.501).floor().as_ivec2()
                })
            });
            assert_eq!(redrawn.collect::<Vec<_>>(), line[1..]);
        }
    }

    #[test]
    fn a_straight_line_is_one_run_at_any_slope() {
        // An odd number of steps puts no pixel exactly between two cells.
        for rise in -31..=31 {
            for end in [IVec2::new(31, rise), IVec2::new(rise, -31)] {
                let mut line = Vec::new();
                add_line([(IVec2::ZERO, false), (end, false)].into_iter(), &mut line);
                assert_eq!(straight_runs(&line).collect::<Vec<_>>(), [IVec2::ZERO, end]);
            }
        }
    }
}
