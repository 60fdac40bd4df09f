//! Keeps forks from showing inside a wide core.
//!
//! Added light has no order, so drawing the trunk last would not hide them. A fork fades out instead wherever the
//! trunk covers it.

use core::ops::Range;

use glam::Vec2;

use super::{
    attributes,
    joint::{Joint, NORMAL_UNIT},
    strip::Strips,
};
use crate::spatial::segment::nearest_on_segment;

/// A fork fades in while the edge of its bright part moves between these distances from the trunk's centre line, in
/// radii of the trunk.
const FADE: Range<f32> = 0.2..0.7;
/// That bright part, as a fraction of the fork's radius.
const BRIGHT_PART: f32 = 0.7;
/// Near the trunk, a segment is divided into up to `MAX_STEPS` steps of this many radii.
const STEP: f32 = 0.8;
const MAX_STEPS: f32 = 12.0;
/// The radius of a fork's parent, in radii of the fork's root. The joints do not say which its parent is.
const PARENT_RADIUS: f32 = 1.5;

impl Strips {
    /// Fades out the forks of the bolt from joint `first` on where its trunk covers them, and puts each under its
    /// parent. `radius` returns that of a joint of full width, for its progress from the source to the target.
    #[doc(hidden)]
    #[inline(never)]
    pub fn fade_covered_forks(&mut self, first: usize, radius: &dyn Fn(f32) -> f32) {
        let (end, joints) = (self.count, &self.joints()[first..]);
        let first = first + joints.iter().take_while(|joint| joint.is_halo()).count();
        let trunk = first..first + self.joints()[first..].partition_point(|it| depth(it) == 0);
        if trunk.len() < 2 || trunk.end == end {
            return;
        }
        // The new strips are written after the old ones, and then take their place.
        let mut fork_end = end;
        while fork_end > trunk.end {
            let before = (trunk.end..fork_end - 1).rfind(|index| self.storage[*index].is_last());
            let start = before.map_or(trunk.end, |last| last + 1);
            self.add_faded_fork(start..fork_end, &trunk, radius);
            fork_end = start;
        }
        let forks = self.count - end;
        self.storage.copy_within(end..self.count, trunk.end);
        self.count = trunk.end + forks;
        self.storage[first..self.count].rotate_right(forks);
    }

    fn add_faded_fork(
        &mut self,
        fork: Range<usize>,
        trunk: &Range<usize>,
        radius: &dyn Fn(f32) -> f32,
    ) {
        let root = self.storage[fork.start];
        let mut cover = Cover::new(&self.storage[trunk.clone()], root, radius);
        let mut strip_start = self.count;
        let mut previous: Option<(Joint, Gap)> = None;
        for index in fork {
            let joint = self.storage[index].with_flags(0, attributes::LAST);
            let gap = cover.gap(&self.storage[trunk.clone()], &joint);
            if let Some((from, from_gap)) = previous.replace((joint, gap)) {
                let length = from.position().distance(joint.position());
                let is_near = from_gap.distance + gap.distance < length + 2.0 * gap.radius;
                let steps =
                    if is_near { (length / (STEP * gap.radius)).min(MAX_STEPS) } else { 0.0 };
                for step in 1..=steps as u32 {
                    let between =
                        interpolate(&from, &joint, step as f32 / (steps as u32 + 1) as f32);
                    let faded = cover.gap(&self.storage[trunk.clone()], &between).faded;
                    self.add_faded_joint(between, faded, &mut strip_start);
                }
            }
            self.add_faded_joint(joint, gap.faded, &mut strip_start);
        }
        self.end_strip(strip_start);
    }

    /// A quad between two invisible joints is left out.
    fn add_faded_joint(&mut self, mut joint: Joint, thirds: u32, strip_start: &mut usize) {
        let is_invisible =
            |it: &Joint| it.normal_and_progress & attributes::FADED == attributes::FADED;
        joint.normal_and_progress |= thirds << attributes::FADED_SHIFT;
        if is_invisible(&joint) && self.joints()[*strip_start..].last().is_some_and(is_invisible) {
            self.end_strip(*strip_start);
            *strip_start = self.count;
        }
        self.ensure_capacity(1);
        self.storage[self.count] = joint;
        self.count += 1;
    }

    fn end_strip(&mut self, start: usize) {
        match &mut self.storage[start..self.count] {
            [_, .., last] => *last = last.with_flags(attributes::LAST, 0),
            _ => self.count = start,
        }
    }
}

/// Measures how far the joints of one fork are from what covers them.
struct Cover<'a> {
    radius: &'a dyn Fn(f32) -> f32,
    /// The segment of the trunk that was nearest to the previous joint.
    segment: usize,
    /// Where a fork of a fork leaves its parent, and the parent's radius.
    parent: Option<(Vec2, f32)>,
}

#[derive(Clone, Copy)]
struct Gap {
    /// The distance to the trunk's centre line, and the trunk's radius there.
    distance: f32,
    radius: f32,
    /// See [`attributes::FADED`].
    faded: u32,
}

impl<'a> Cover<'a> {
    fn new(trunk: &[Joint], root: Joint, radius: &'a dyn Fn(f32) -> f32) -> Self {
        let distance =
            |index: &usize| trunk[*index].position().distance_squared(root.position()).to_bits();
        let segment = (0..trunk.len() - 1).min_by_key(distance).unwrap_or_default();
        let parent = (root.position(), PARENT_RADIUS * radius_of(&root, radius));
        Self { radius, segment, parent: Some(parent).filter(|it| depth(&root) > 1 && it.1 > 0.0) }
    }

    fn gap(&mut self, trunk: &[Joint], joint: &Joint) -> Gap {
        let point = joint.position();
        let distance_to = |segment: usize| {
            let (start, end) = (&trunk[segment], &trunk[segment + 1]);
            let end = if start.is_last() { start } else { end };
            nearest_on_segment(start.position(), end.position(), point).distance_squared(point)
        };
        // A fork moves little from joint to joint, so the search goes downhill from the previous answer.
        let mut nearest = distance_to(self.segment);
        loop {
            let from = self.segment;
            for segment in from.saturating_sub(2)..(from + 3).min(trunk.len() - 1) {
                let distance = if segment == from { nearest } else { distance_to(segment) };
                if distance < nearest {
                    (nearest, self.segment) = (distance, segment);
                }
            }
            if self.segment == from {
                break;
            }
        }
        let [start, end] = [0, 1].map(|it| radius_of(&trunk[self.segment + it], self.radius));
        let (distance, radius) = (libm::sqrtf(nearest), start.max(end).max(f32::MIN_POSITIVE));
        let mut clearance = (distance - BRIGHT_PART * radius_of(joint, self.radius)) / radius;
        if let Some((root, parent_radius)) = self.parent {
            clearance = clearance.min(0.5 * root.distance(point) / parent_radius);
        }
        let faded = (FADE.end - clearance) / (FADE.end - FADE.start);
        Gap { distance, radius, faded: ((3.0 * faded + 0.5) as u32).min(3) }
    }
}

fn depth(joint: &Joint) -> u32 {
    (joint.paint_and_attributes & attributes::DEPTH) >> attributes::DEPTH_SHIFT
}

fn radius_of(joint: &Joint, radius: &dyn Fn(f32) -> f32) -> f32 {
    joint.width() * radius(attributes::progress(joint.normal_and_progress))
}

/// A joint on the segment between two others.
fn interpolate(from: &Joint, to: &Joint, fraction: f32) -> Joint {
    let between = |from: f32, to: f32| from + (to - from) * fraction;
    let normal = from.normal().lerp(to.normal(), fraction) * NORMAL_UNIT;
    let normal = u32::from_le_bytes([normal.x as i8 as u8, normal.y as i8 as u8, 0, 0]);
    let [start, end] = [from, to].map(|joint| attributes::progress(joint.normal_and_progress));
    let width =
        u32::from((between(from.width(), to.width()) * 255.0) as u8) << attributes::WIDTH_SHIFT;
    Joint {
        x: between(from.x, to.x),
        y: between(from.y, to.y),
        normal_and_progress: attributes::with_progress(normal, between(start, end)),
        ..from.with_flags(width, attributes::WIDTH | attributes::CAP)
    }
}
