//! Turns a drawn bolt into a full-sized channel in the air, and that into the pulses that a listener hears.

use alloc::{vec, vec::Vec};

use glam::{Vec2, Vec3};
use rand::Rng;

use super::filters::{RATE, noise};
use crate::{
    course::is_in_range,
    random::{PortableRng, gaussian},
};

/// In metres a second.
pub const SPEED_OF_SOUND: f32 = 343.0;
/// The length in metres that the drawn bolt stands for, and that of the unseen run inside the cloud.
const HEIGHT: f32 = 2000.0;
const CLOUD_RUN: f32 = 2000.0;
/// How far the channel may wander out of the drawing's plane, which limits how long the thunder lasts.
const MAX_DEPTH: f32 = 500.0;
/// The most points of the drawn bolt that are used.
const MAX_POINTS: usize = 257;
/// The channel is split into pieces of at most this fraction of its length.
const PIECE_FRACTION: f32 = 1.0 / 2200.0;
/// How far a midpoint moves on each axis, as a fraction of its segment's length.
const ROUGHNESS: f32 = 0.2;
/// The standard deviation of the logarithm of a piece's strength. It makes the sound crackle.
const UNEVENNESS: f32 = 0.5;
/// The same for a strength that drifts over about `SWELL_PIECES` pieces. It makes the sound roll.
const SWELL: f32 = 0.47;
const SWELL_PIECES: f32 = 12.0;
/// Metres that are added to each distance, so that the nearest few pieces do not drown all others.
const SPREAD: f32 = 700.0;
/// The last pulses fade out over this fraction of the whole time, as the channel thins out in the cloud.
const TAPER: f32 = 0.55;

/// The sound of one short piece of the channel.
#[derive(Clone, Copy)]
pub struct Pulse {
    /// The sample at which it arrives. The first pulse arrives at 0.
    pub start: u32,
    pub amplitude: f32,
}

/// Stands a bolt upright with its end on the origin, in metres. Points that are out of range are left
/// out, and a bolt with no length is straight.
pub fn upright(points: &[Vec2]) -> Vec<Vec2> {
    let stride = points.len().div_ceil(MAX_POINTS - 1).max(1);
    let kept = points.iter().step_by(stride).chain(points.last());
    let mut points: Vec<Vec2> = kept.copied().filter(|point| is_in_range(*point)).collect();
    points.dedup();
    let foot = points.last().copied().unwrap_or_default();
    // The furthest point is the start, unless the bolt bends back or is a loop.
    let offsets = points.iter().map(|point| *point - foot);
    let top = offsets
        .max_by(|a, b| a.length_squared().total_cmp(&b.length_squared()))
        .unwrap_or_default();
    let Some(up) = top.try_normalize() else { return vec![Vec2::Y * HEIGHT, Vec2::ZERO] };
    for point in &mut points {
        let offset = (*point - foot) / top.length();
        *point = Vec2::new(offset.perp_dot(up), offset.dot(up)) * HEIGHT;
    }
    points
}

/// Returns the pulses of an [`upright`] bolt in order of arrival, for a listener who stands `distance`
/// metres to the side of its foot.
pub fn pulses(bolt: &[Vec2], distance: f32, random: &mut PortableRng) -> Vec<Pulse> {
    let (sin, cos) = libm::sincosf(noise(random) * core::f32::consts::PI);
    let in_cloud = bolt[0].extend(0.0) + Vec3::new(cos, 0.2, sin) * CLOUD_RUN;
    // The drawing has no depth, so the channel wanders in depth at random.
    let mut depth: f32 = 0.0;
    let mut points: Vec<Vec3> = Vec::with_capacity(bolt.len() + 1);
    for (point, below) in bolt.iter().rev().zip(bolt.last().into_iter().chain(bolt.iter().rev())) {
        let step = noise(random) * ROUGHNESS * point.distance(*below);
        depth = (depth + step).clamp(-MAX_DEPTH, MAX_DEPTH);
        points.push(point.extend(depth));
    }
    points.push(in_cloud);

    let length: f32 = points.windows(2).map(|ends| ends[0].distance(ends[1])).sum();
    let mut splitter = Splitter {
        listener: Vec3::X * distance,
        max_piece: length * PIECE_FRACTION,
        random,
        swell: 0.0,
        pulses: Vec::new(),
    };
    points.windows(2).for_each(|ends| splitter.split(ends[0], ends[1]));

    let mut pulses = splitter.pulses;
    pulses.sort_by_key(|pulse| pulse.start);
    let [first, last] = [pulses.first(), pulses.last()].map(|pulse| pulse.map_or(0, |it| it.start));
    for pulse in &mut pulses {
        pulse.amplitude *=
            ((last - pulse.start) as f32 / (TAPER * (last - first).max(1) as f32)).min(1.0);
        pulse.start -= first;
    }
    pulses
}

struct Splitter<'a> {
    listener: Vec3,
    max_piece: f32,
    random: &'a mut PortableRng,
    /// It drifts, with a standard deviation of 1.
    swell: f32,
    pulses: Vec<Pulse>,
}

impl Splitter<'_> {
    /// Midpoint displacement. Each half is at most 0.85 times as long as its segment, so this ends.
    fn split(&mut self, start: Vec3, end: Vec3) {
        let (middle, length) = (start.midpoint(end), start.distance(end));
        if length > self.max_piece {
            let offset = Vec3::from_array([(); 3].map(|()| noise(self.random)));
            let middle = middle + offset * ROUGHNESS * length;
            self.split(start, middle);
            self.split(middle, end);
            return;
        }
        let distance = middle.distance(self.listener);
        self.swell +=
            noise(self.random) * libm::sqrtf(6.0 / SWELL_PIECES) - self.swell / SWELL_PIECES;
        let strength =
            libm::expf(SWELL * self.swell + UNEVENNESS * gaussian(self.random.next_u64()));
        self.pulses.push(Pulse {
            start: (distance / SPEED_OF_SOUND * RATE) as u32,
            amplitude: strength * length / (distance + SPREAD),
        });
    }
}
