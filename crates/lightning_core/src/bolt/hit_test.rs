//! Hit tests against one lightning's bolts, which are traced once and kept for any number of
//! queries.

use alloc::vec::Vec;

use glam::Vec2;
use wide::f32x4;

use super::{
    attributes,
    paths::BoltPaths,
    shape_cache::BoltShapes,
    simd::LANES,
    timing::Bolt,
    trace::{Subject, Tracer},
};
use crate::{
    obstacles::obstacle::inverse_rotate,
    spatial::{bounds::Bounds, segment::nearest_on_segment},
};

/// How many consecutive segments share a bounding box.
const RUN_LENGTH: usize = 16;

/// The paths of a lightning's living bolts, with tight bounding boxes.
#[derive(Debug, Default)]
pub struct TracedBolts {
    shapes: BoltShapes,
    /// Entries past `count` are unused, and kept for their memory.
    bolts: Vec<TracedBolt>,
    count: usize,
    bounds: Bounds,
}

#[derive(Debug, Default)]
struct TracedBolt {
    brightness: f32,
    paths: BoltPaths,
    runs: Vec<BoundsX4>,
    bounds: Bounds,
}

/// Four boxes, one in each lane.
#[derive(Clone, Copy, Debug)]
struct BoundsX4 {
    left: f32x4,
    bottom: f32x4,
    right: f32x4,
    top: f32x4,
}

impl BoundsX4 {
    /// The bounds of each of the four runs of segments from `first` on. Also grows `all` to contain
    /// them.
    #[inline]
    fn of_runs(paths: &BoltPaths, first: usize, all: &mut Bounds) -> Self {
        let mut rows = [f32x4::ZERO; LANES];
        for (row, first) in rows.iter_mut().zip((first..).step_by(RUN_LENGTH)) {
            let points = (first..paths.point_count.min(first + RUN_LENGTH + 1))
                .map(|index| paths.point(index));
            let run = points.fold(Bounds::EMPTY, Bounds::with_point);
            *all = all.union(run);
            *row = f32x4::from([run.low.x, run.low.y, run.high.x, run.high.y]);
        }
        let [left, bottom, right, top] = f32x4::transpose(rows);
        Self { left, bottom, right, top }
    }

    /// The bounds of each of the four segments from `first` on.
    #[inline(always)]
    fn of_segments(paths: &BoltPaths, first: usize) -> Self {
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

    /// One bit for each box that is within `radius` of `point`.
    #[inline(always)]
    fn within(&self, radius: f32, point: Vec2) -> u64 {
        let x = (self.left - point.x).fast_max(point.x - self.right).fast_max(f32x4::ZERO);
        let y = (self.bottom - point.y).fast_max(point.y - self.top).fast_max(f32x4::ZERO);
        (x * x + y * y).simd_le(f32x4::splat(radius * radius)).to_bitmask().into()
    }
}

#[inline(always)]
fn set_bits(mut bits: u64) -> impl Iterator<Item = usize> {
    core::iter::from_fn(move || {
        let bit = (bits != 0).then_some(bits.trailing_zeros() as usize);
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
            let traced = tracer.trace(subject, &bolt, &mut self.shapes);
            if traced.point_count == 0 {
                continue;
            }
            self.bolts.resize_with(self.bolts.len().max(self.count + 1), TracedBolt::default);
            let TracedBolt { brightness, paths, runs, bounds } = &mut self.bolts[self.count];
            *brightness = bolt.brightness;
            paths.clear();
            paths.extend(traced, 0..traced.point_count);
            // Padding, so that a whole run can be read wherever it starts.
            paths.resize(traced.point_count + RUN_LENGTH);
            paths.point_count = traced.point_count;
            runs.clear();
            *bounds = Bounds::EMPTY;
            let groups = (0..paths.point_count).step_by(LANES * RUN_LENGTH);
            runs.extend(groups.map(|first| BoundsX4::of_runs(paths, first, bounds)));
            *bounds = bounds.with_slack();
            self.bounds = self.bounds.union(*bounds);
            self.count += 1;
        }
    }

    /// Each bolt's brightness and paths, the oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (f32, &BoltPaths)> {
        self.bolts[..self.count].iter().map(|bolt| (bolt.brightness, &bolt.paths))
    }

    /// The bounding box of all bolts.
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
        let local_box = Bounds { low: size / -2.0, high: size / 2.0 };
        if !(size.cmpge(Vec2::ZERO).all() && x_axis.is_finite()) {
            return None;
        }
        self.nearest(center, size.length() / 2.0, |start, end| {
            let (enter, leave) = local_box.crossing(
                inverse_rotate(start - center, x_axis),
                inverse_rotate(end - start, x_axis),
            );
            let (enter, leave) = (enter.max(0.0), leave.min(1.0));
            (enter <= leave)
                .then(|| nearest_on_segment(start.lerp(end, enter), start.lerp(end, leave), center))
        })
    }

    /// The nearest to `center` of the points that `pick` returns for the segments. Segments beyond
    /// `radius` may be skipped. Ties go to the first, as in a scan of every segment.
    #[inline]
    fn nearest(
        &self,
        center: Vec2,
        radius: f32,
        pick: impl Fn(Vec2, Vec2) -> Option<Vec2>,
    ) -> Option<Vec2> {
        let rounding = 1e-6 * self.bounds.low.abs().max(self.bounds.high.abs()).max_element();
        let widened = |radius: f32| -> f32 { 1.0001 * radius + rounding };
        let (mut nearest, mut radius): (Option<(f32, Vec2)>, f32) = (None, widened(radius));
        for TracedBolt { paths, runs, bounds, .. } in &self.bolts[..self.count] {
            if bounds.distance_squared(center) > radius * radius {
                continue;
            }
            // Collecting a bit mask first avoids a mispredicted branch for each box.
            for (word, groups) in runs.chunks(64 / LANES).enumerate() {
                let near_runs = groups
                    .iter()
                    .rev()
                    .fold(0, |bits, boxes| bits << LANES | boxes.within(radius, center));
                let run_starts = set_bits(near_runs).map(|run| (64 * word + run) * RUN_LENGTH);
                for first in run_starts.take_while(|first| *first < paths.point_count) {
                    let mut near = 0;
                    for lane in (0..RUN_LENGTH).step_by(LANES) {
                        near |= BoundsX4::of_segments(paths, first + lane).within(radius, center)
                            << lane;
                    }
                    for index in set_bits(near).map(|lane| first + lane) {
                        if index < paths.point_count
                            && paths.attributes[index] & attributes::LAST == 0
                            && let Some(point) = pick(paths.point(index), paths.point(index + 1))
                            && point.is_finite()
                            && nearest.is_none_or(|(best, _)| point.distance_squared(center) < best)
                        {
                            nearest = Some((point.distance_squared(center), point));
                            radius = radius.min(widened(point.distance(center)));
                        }
                    }
                }
            }
        }
        nearest.map(|(_, point)| point)
    }
}
