//! One lightning's bolts at one moment, kept for any number of hit tests.

use alloc::vec::Vec;

use glam::Vec2;
use wide::f32x4;

use super::{
    LANES, marks,
    paths::BoltPaths,
    shapes::BoltShapes,
    timing::Bolt,
    trace::{Subject, Tracer},
};
use crate::{
    obstacles::obstacle::unturn,
    space::{bounds::Bounds, segment::nearest_on_segment},
};

/// How many segments in a row share a box.
const RUN: usize = 16;

/// The paths of a lightning's living bolts, with tight boxes round them.
#[derive(Debug, Default)]
pub struct TracedBolts {
    shapes: BoltShapes,
    /// Those past `count` only keep their memory.
    bolts: Vec<Traced>,
    count: usize,
    bounds: Bounds,
}

#[derive(Debug, Default)]
struct Traced {
    brightness: f32,
    paths: BoltPaths,
    runs: Vec<Boxes>,
    bounds: Bounds,
}

/// Four boxes, one in each lane.
#[derive(Clone, Copy, Debug)]
struct Boxes {
    left: f32x4,
    bottom: f32x4,
    right: f32x4,
    top: f32x4,
}

impl Boxes {
    /// Round each of the four runs of segments that start at `first`.
    #[inline]
    fn round_runs(paths: &BoltPaths, first: usize, all: &mut Bounds) -> Self {
        let mut rows = [f32x4::ZERO; LANES];
        for (row, first) in rows.iter_mut().zip((first..).step_by(RUN)) {
            let points = (first..paths.points.min(first + RUN + 1)).map(|index| paths.point(index));
            let run: Bounds = points.fold(Bounds::EMPTY, Bounds::with_point);
            *all = all.union(run);
            *row = f32x4::from([run.low.x, run.low.y, run.high.x, run.high.y]);
        }
        let [left, bottom, right, top] = f32x4::transpose(rows);
        Self { left, bottom, right, top }
    }

    /// Round each of the four segments that start at `first`.
    #[inline(always)]
    fn round_segments(paths: &BoltPaths, first: usize) -> Self {
        let (x, y) = (&paths.x[first..=first + LANES], &paths.y[first..=first + LANES]);
        let (start_x, end_x) =
            (f32x4::from([x[0], x[1], x[2], x[3]]), f32x4::from([x[1], x[2], x[3], x[4]]));
        let (start_y, end_y) =
            (f32x4::from([y[0], y[1], y[2], y[3]]), f32x4::from([y[1], y[2], y[3], y[4]]));
        Self {
            left: start_x.fast_min(end_x),
            bottom: start_y.fast_min(end_y),
            right: start_x.fast_max(end_x),
            top: start_y.fast_max(end_y),
        }
    }

    /// One bit for each box that is within `reach` of `point`.
    #[inline(always)]
    fn within(&self, reach: f32, point: Vec2) -> u64 {
        let x: f32x4 = (self.left - point.x).fast_max(point.x - self.right).fast_max(f32x4::ZERO);
        let y: f32x4 = (self.bottom - point.y).fast_max(point.y - self.top).fast_max(f32x4::ZERO);
        (x * x + y * y).simd_le(f32x4::splat(reach * reach)).to_bitmask().into()
    }
}

#[inline(always)]
fn ones(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit: Option<usize> = (bits != 0).then_some(bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        bit
    })
}

impl TracedBolts {
    /// Replaces the bolts.
    pub fn trace(
        &mut self,
        subject: &Subject,
        bolts: &mut dyn Iterator<Item = Bolt>,
        tracer: &mut Tracer,
    ) {
        (self.count, self.bounds) = (0, Bounds::EMPTY);
        for bolt in bolts {
            let traced: &BoltPaths = tracer.trace(subject, &bolt, &mut self.shapes);
            if traced.points == 0 {
                continue;
            }
            self.bolts.resize_with(self.bolts.len().max(self.count + 1), Traced::default);
            let Traced { brightness, paths, runs, bounds } = &mut self.bolts[self.count];
            *brightness = bolt.brightness;
            paths.clear();
            paths.extend(traced, 0..traced.points);
            // A whole run can then be read wherever it starts.
            paths.resize(traced.points + RUN);
            paths.points = traced.points;
            runs.clear();
            *bounds = Bounds::EMPTY;
            let groups = (0..paths.points).step_by(LANES * RUN);
            runs.extend(groups.map(|first| Boxes::round_runs(paths, first, bounds)));
            *bounds = bounds.with_slack();
            self.bounds = self.bounds.union(*bounds);
            self.count += 1;
        }
    }

    /// Each bolt's brightness and paths, the oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (f32, &BoltPaths)> {
        self.bolts[..self.count].iter().map(|bolt| (bolt.brightness, &bolt.paths))
    }

    /// The box that just holds them.
    pub fn bounds(&self) -> Bounds {
        self.bounds
    }

    /// The point on any bolt that is nearest to `center`, if that is within `radius`.
    pub fn nearest_in_circle(&self, center: Vec2, radius: f32) -> Option<Vec2> {
        self.nearest(center, radius, |start, end| Some(nearest_on_segment(start, end, center)))
            .filter(|point| point.distance(center) <= radius)
    }

    /// Of the points that are in a box whose width runs along `x_axis`, the nearest to its centre.
    pub fn nearest_in_box(&self, center: Vec2, size: Vec2, x_axis: Vec2) -> Option<Vec2> {
        let upright = Bounds { low: size / -2.0, high: size / 2.0 };
        if !(size.cmpge(Vec2::ZERO).all() && x_axis.is_finite()) {
            return None;
        }
        self.nearest(center, size.length() / 2.0, |start, end| {
            let (enter, leave) =
                upright.crossing(unturn(start - center, x_axis), unturn(end - start, x_axis));
            let (enter, leave) = (enter.max(0.0), leave.min(1.0));
            (enter <= leave)
                .then(|| nearest_on_segment(start.lerp(end, enter), start.lerp(end, leave), center))
        })
    }

    /// The nearest of the points that `pick` takes from the segments. Those beyond `reach` may be
    /// left out. Of equally near ones it is the first, just as if every segment had been looked at.
    #[inline]
    fn nearest(
        &self,
        center: Vec2,
        reach: f32,
        pick: impl Fn(Vec2, Vec2) -> Option<Vec2>,
    ) -> Option<Vec2> {
        let rounding: f32 = 1e-6 * self.bounds.low.abs().max(self.bounds.high.abs()).max_element();
        let widened = |reach: f32| -> f32 { 1.0001 * reach + rounding };
        let (mut nearest, mut reach): (Option<(f32, Vec2)>, f32) = (None, widened(reach));
        for Traced { paths, runs, bounds, .. } in &self.bolts[..self.count] {
            if bounds.distance_squared(center) > reach * reach {
                continue;
            }
            // Gathering bits first spares a mispredicted branch for each box.
            for (word, groups) in runs.chunks(64 / LANES).enumerate() {
                let near_runs: u64 = groups
                    .iter()
                    .rev()
                    .fold(0, |bits, boxes| bits << LANES | boxes.within(reach, center));
                let firsts = ones(near_runs).map(|run| (64 * word + run) * RUN);
                for first in firsts.take_while(|first| *first < paths.points) {
                    let mut near: u64 = 0;
                    for lane in (0..RUN).step_by(LANES) {
                        near |= Boxes::round_segments(paths, first + lane).within(reach, center)
                            << lane;
                    }
                    for index in ones(near).map(|lane| first + lane) {
                        if index < paths.points
                            && paths.marks[index] & marks::LAST == 0
                            && let Some(point) = pick(paths.point(index), paths.point(index + 1))
                            && point.is_finite()
                            && nearest
                                .is_none_or(|(least, _)| point.distance_squared(center) < least)
                        {
                            nearest = Some((point.distance_squared(center), point));
                            reach = reach.min(widened(point.distance(center)));
                        }
                    }
                }
            }
        }
        nearest.map(|(_, point)| point)
    }
}
