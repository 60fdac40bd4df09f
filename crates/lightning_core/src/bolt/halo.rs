//! A halo's joints: the points of the early generations, which are a coarse path for free.

use bytemuck::cast;
use glam::Vec2;
use wide::{f32x4, u32x4};

use super::{
    LANES,
    joint::{BEND_UNIT, Joint},
    marks,
    paths::BoltPaths,
};

/// The longest chord of a bent quad, in radii. A longer one would place its bend too coarsely.
const LONGEST_CHORD: f32 = 4.0;

/// One bit for each of up to 64 points, which is set if the point is coarse.
#[inline]
fn coarse_bits(point_marks: &[u32]) -> u64 {
    let (quads, rest) = point_marks.as_chunks::<LANES>();
    let in_rest = rest
        .iter()
        .rev()
        .fold(0, |bits, point| bits << 1 | u64::from(point >> marks::COARSE_SHIFT & 1));
    quads.iter().rev().fold(in_rest, |bits, quad| {
        let in_sign: f32x4 = cast(u32x4::from(*quad) << (31 - marks::COARSE_SHIFT));
        bits << LANES | u64::from(in_sign.to_bitmask())
    })
}

/// Visits the coarse points. A branch on each point would be mispredicted at every fork.
#[inline(always)]
fn for_each_coarse(point_marks: &[u32], mut visit: impl FnMut(usize)) {
    for (word, points) in point_marks.chunks(64).enumerate() {
        let mut bits: u64 = coarse_bits(points);
        while bits != 0 {
            visit(64 * word + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

/// Fills `halo` with those of `core` that are coarse.
#[inline]
pub fn copy_coarse(core: &[Joint], point_marks: &[u32], halo: &mut [Joint]) {
    let added = u32x4::from([0, 0, 0, marks::HALO]);
    let kept = u32x4::from([!0, !0, !0, !marks::BENT]);
    let mut slots = halo.iter_mut();
    for_each_coarse(point_marks, |index| {
        if let Some(slot) = slots.next() {
            *slot = cast(cast::<Joint, u32x4>(core[index]) & kept | added);
        }
    });
}

/// Writes the coarse points, with every other one as a bend, and gives the number of joints.
#[inline]
pub fn write_paired(paths: &BoltPaths, paint: u32, radius: f32, joints: &mut [Joint]) -> usize {
    let mut coarse: usize = 0;
    for_each_coarse(&paths.marks[..paths.points], |index| {
        let point: u32 = paths.marks[index];
        joints[coarse] = Joint {
            x: paths.x[index],
            y: paths.y[index],
            normal_and_progress: point & marks::PROGRESS,
            paint_and_marks: paint | marks::HALO | point & marks::LOW & !marks::BENT,
        };
        coarse += 1;
    });

    let (mut read, mut written): (usize, usize) = (0, 0);
    while read < coarse {
        let mut joint: Joint = joints[read];
        if let [start, middle, end, ..] = &joints[read..coarse]
            && !(start.is_last() | middle.is_last())
            && let Some(bend) =
                pack_bend(start.position(), middle.position(), end.position(), radius)
        {
            joint.normal_and_progress |= bend;
            joint.paint_and_marks |= marks::BENT;
            read += 1;
        }
        joints[written] = joint;
        (read, written) = (read + 1, written + 1);
    }
    written
}

/// `None` unless one quad round both segments is smaller than one round each.
#[inline]
fn pack_bend(start: Vec2, middle: Vec2, end: Vec2, radius: f32) -> Option<u32> {
    let (chord, offset) = (end - start, middle - start.midpoint(end));
    let (squared, area): (f32, f32) = (chord.length_squared(), radius * radius);
    let bend = Vec2::new(chord.dot(offset), chord.perp_dot(offset));
    let fits: bool = (bend.x.abs() < 0.45 * squared)
        & (bend.y.abs() < squared.min(2.0 * area))
        & (squared < LONGEST_CHORD * LONGEST_CHORD * area);
    fits.then(|| {
        // Adding 256.5 first rounds to the nearest, and leaves the byte as it is.
        let [along, across] = (bend * (BEND_UNIT / squared) + 256.5).to_array();
        (along as u32 & 0xff) | (across as u32 & 0xff) << 8
    })
}
