//! Trims a bolt's ends and breaks it into pieces.
//!
//! Both are a *mask*: a level for each progress from the source to the target. The bolt narrows where the level is
//! below 1, and is cut where it is below 0. The mask does not depend on the bolt's points, so drawing and hit
//! tests agree at any level of detail.

use glam::Vec2;

use super::{attributes, paths::BoltPaths, timing::Bolt};
use crate::random::derive_seed;

/// A bolt breaks into half as many pieces as this.
const SPANS: usize = 14;
/// The longest tip at a trimmed end, as a fraction of the bolt.
const TIP_LENGTH: f32 = 0.15;
/// A place narrows for this much of the erosion before it breaks.
const NARROWING: f32 = 0.3;
/// How far the forks' level falls below the trunk's in a whole erosion. They are thinner, and go first.
const FORK_HANDICAP: f32 = 4.0;

/// The progress and the level of each knot, in order. The level is linear between them.
pub struct Mask {
    knots: [Vec2; SPANS + 5],
    count: usize,
    fork_handicap: f32,
}

impl Mask {
    pub fn new(bolt: &Bolt, seed: u64) -> Self {
        let fraction = |value: f32| if value > 0.0 { value.min(1.0) } else { 0.0 };
        let ([start, end], eroded) = (bolt.trimmed.map(fraction), fraction(bolt.eroded));
        let tips = [start, end].map(|trimmed| (2.0 * trimmed).clamp(1e-4, TIP_LENGTH));
        let mut erosion = Self { knots: [Vec2::ZERO; _], count: 0, fork_handicap: 0.0 };
        let spans = if eroded > 0.0 { SPANS } else { 1 };
        let random = |index: usize| {
            let bits = derive_seed(derive_seed(seed.rotate_left(7), bolt.number), index as u64);
            [0, 16].map(|shift| f32::from((bits >> shift) as u16) / 65_535.0)
        };
        // Pieces of one length would look like a dotted line. Both spans of a piece are alike.
        let span = |index: usize| 0.2 + random(index / 2)[0] * random(index / 2)[0];
        let (mut progress, total): (f32, f32) = (0.0, (0..spans).map(span).sum());
        for index in 0..=spans {
            let [_, strength] = random(index);
            // Weak and strong places alternate, so that the pieces are spread along the bolt.
            let strength = if index % 2 == 0 { 0.35 * strength } else { 0.55 + 0.45 * strength };
            let level = 1.0 + (strength - eroded * (1.0 + NARROWING)) / NARROWING;
            erosion.push(Vec2::new(progress / total, level));
            progress += span(index);
        }

        let level = |progress: f32| {
            let tip = |trimmed: f32, length: f32, distance: f32| {
                if trimmed > 0.0 { (distance - trimmed) / length } else { f32::INFINITY }
            };
            let tips = tip(start, tips[0], progress).min(tip(end, tips[1], 1.0 - progress));
            erosion.level(progress).min(tips)
        };
        let mut mask = Self { count: 0, fork_handicap: FORK_HANDICAP * eroded, ..erosion };
        let corners = [start, start + tips[0], 1.0 - end - tips[1], 1.0 - end];
        for progress in erosion.knots().iter().map(|knot| knot.x).chain(corners.map(fraction)) {
            mask.push(Vec2::new(progress, level(progress)));
        }
        mask.knots[..mask.count].sort_unstable_by(|a, b| a.x.total_cmp(&b.x));
        mask
    }

    fn push(&mut self, knot: Vec2) {
        self.knots[self.count] = knot;
        self.count += 1;
    }

    fn knots(&self) -> &[Vec2] {
        &self.knots[..self.count]
    }

    fn level(&self, progress: f32) -> f32 {
        let next = self.knots().partition_point(|knot| knot.x < progress).clamp(1, self.count - 1);
        let (from, to) = (self.knots[next - 1], self.knots[next]);
        from.y + (to.y - from.y) * ((progress - from.x) / (to.x - from.x).max(1e-9)).min(1.0)
    }

    /// Replaces `pieces` with what is left of `paths`.
    #[inline(never)]
    pub fn apply(&self, paths: &BoltPaths, pieces: &mut BoltPaths) {
        pieces.clear();
        let mut previous: Option<Sample> = None;
        for index in 0..paths.point_count {
            let point_attributes = paths.attributes[index];
            let is_fork = point_attributes & attributes::DEPTH != 0;
            let handicap = if is_fork { self.fork_handicap } else { 0.0 };
            let progress = attributes::progress(point_attributes);
            let point = Sample {
                position: paths.point(index),
                progress,
                width: attributes::width(point_attributes),
                level: self.level(progress) - handicap,
                attributes: point_attributes,
            };
            if let Some(start) = previous {
                let mut from = start;
                let is_within = |knot: &&Vec2| start.progress < knot.x && knot.x < progress;
                for knot in self.knots().iter().filter(is_within) {
                    let fraction = (knot.x - start.progress) / (progress - start.progress);
                    let to = Sample { level: knot.y - handicap, ..start.towards(point, fraction) };
                    pieces.add_step(from, to);
                    from = to;
                }
                pieces.add_step(from, point);
            } else if point.level > 0.0 {
                pieces.add_sample(point);
            }
            previous = (point_attributes & attributes::LAST == 0).then_some(point);
            if !is_fork {
                pieces.trunk_point_count = pieces.point_count;
            }
        }
        if pieces.trunk_point_count == 0 {
            pieces.clear();
        }
    }
}

/// A place on a path, with the mask's level there.
#[derive(Clone, Copy)]
struct Sample {
    position: Vec2,
    progress: f32,
    width: f32,
    level: f32,
    attributes: u32,
}

impl Sample {
    /// A new point on the segment to `next`. The halo passes through it, so that each piece has its own.
    fn towards(self, next: Self, fraction: f32) -> Self {
        let between = |from: f32, to: f32| from + (to - from) * fraction;
        Self {
            position: self.position.lerp(next.position, fraction),
            progress: between(self.progress, next.progress),
            width: between(self.width, next.width),
            level: between(self.level, next.level),
            attributes: self.attributes & attributes::DEPTH | attributes::COARSE,
        }
    }
}

impl BoltPaths {
    /// Continues, starts or ends a piece on the way from `from`, which has been added if it remains, to `to`.
    fn add_step(&mut self, from: Sample, to: Sample) {
        if (from.level > 0.0) != (to.level > 0.0) {
            let mut cut = from.towards(to, from.level / (from.level - to.level));
            cut.attributes |= attributes::CAP | if to.level > 0.0 { 0 } else { attributes::LAST };
            self.add_sample(Sample { level: 0.0, ..cut });
        }
        if to.level > 0.0 {
            self.add_sample(to);
        }
    }

    fn add_sample(&mut self, sample: Sample) {
        let index = self.point_count;
        self.resize(index + 1);
        self.set_point(index, sample.position);
        let width = sample.width * libm::sqrtf(sample.level.min(1.0));
        // A path's ends need the halo's flag too, since the points that are added have it.
        let is_end = sample.attributes & attributes::LAST != 0
            || index == 0
            || self.attributes[index - 1] & attributes::LAST != 0;
        let flags =
            sample.attributes & !attributes::WIDTH | if is_end { attributes::COARSE } else { 0 };
        self.attributes[index] = attributes::with_progress(flags, sample.progress)
            | u32::from((width * 255.0 + 0.5) as u8) << attributes::WIDTH_SHIFT;
    }
}
