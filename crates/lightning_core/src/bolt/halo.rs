//! Builds a halo's joints. They follow the coarse points, those of the early generations, which
//! form a simpler path at no extra cost.

use bytemuck::cast;
use glam::Vec2;
use wide::{f32x4, u32x4};

use super::{
    attributes,
    joint::{BEND_UNIT, Joint},
    paths::BoltPaths,
    simd::LANES,
};

/// The longest chord of a bent quad, in radii. A longer one would quantize its bend too coarsely.
const MAX_CHORD_RADII: f32 = 4.0;

/// One bit for each of up to 64 points, which is set if the point is coarse.
#[inline]
fn coarse_bits(point_attributes: &[u32]) -> u64 {
    let (chunks, rest) = point_attributes.as_chunks::<LANES>();
    let rest_bits = rest
        .iter()
        .rev()
        .fold(0, |bits, point| bits << 1 | u64::from(point >> attributes::COARSE_SHIFT & 1));
    chunks.iter().rev().fold(rest_bits, |bits, chunk| {
        let sign_bits: f32x4 = cast(u32x4::from(*chunk) << (31 - attributes::COARSE_SHIFT));
        bits << LANES | u64::from(sign_bits.to_bitmask())
    })
}

/// Visits the coarse points. A branch on each point would be mispredicted at every fork.
#[inline(always)]
fn for_each_coarse(point_attributes: &[u32], mut visit: impl FnMut(usize)) {
    for (word, points) in point_attributes.chunks(64).enumerate() {
        let mut bits = coarse_bits(points);
        while bits != 0 {
            visit(64 * word + bits.trailing_zeros() as usize);
            bits &= bits - 1;
        }
    }
}

/// Fills `halo` with the joints of `core` that are coarse.
#[inline]
pub fn copy_coarse(core: &[Joint], point_attributes: &[u32], halo: &mut [Joint]) {
    let added = u32x4::from([0, 0, 0, attributes::HALO]);
    let kept = u32x4::from([!0, !0, !0, !attributes::BENT]);
    let mut slots = halo.iter_mut();
    for_each_coarse(point_attributes, |index| {
        if let Some(slot) = slots.next() {
            *slot = cast(cast::<Joint, u32x4>(core[index]) & kept | added);
        }
    });
}

/// Writes the coarse points, storing every other one as a bend in the joint before it. Returns the
/// number of joints.
#[inline]
pub fn write_paired(paths: &BoltPaths, paint: u32, radius: f32, joints: &mut [Joint]) -> usize {
    let mut coarse = 0;
    for_each_coarse(&paths.attributes[..paths.point_count], |index| {
        let point = paths.attributes[index];
        joints[coarse] = Joint {
            x: paths.x[index],
            y: paths.y[index],
            normal_and_progress: point & attributes::PROGRESS,
            paint_and_attributes: paint
                | attributes::HALO
                | point & attributes::LOW & !attributes::BENT,
        };
        coarse += 1;
    });

    let (mut read, mut written) = (0, 0);
    while read < coarse {
        let mut joint = joints[read];
        if let [start, middle, end, ..] = &joints[read..coarse]
            && !(start.is_last() | middle.is_last())
            && let Some(bend) =
                pack_bend(start.position(), middle.position(), end.position(), radius)
        {
            joint.normal_and_progress |= bend;
            joint.paint_and_attributes |= attributes::BENT;
            read += 1;
        }
        joints[written] = joint;
        (read, written) = (read + 1, written + 1);
    }
    written
}

/// Packs `middle` as two bytes relative to the chord. `None` unless one quad around both segments
/// is smaller than a quad around each.
#[inline]
fn pack_bend(start: Vec2, middle: Vec2, end: Vec2, radius: f32) -> Option<u32> {
    let (chord, offset) = (end - start, middle - start.midpoint(end));
    let (chord_squared, radius_squared) = (chord.length_squared(), radius * radius);
    let bend = Vec2::new(chord.dot(offset), chord.perp_dot(offset));
    let fits = (bend.x.abs() < 0.45 * chord_squared)
        & (bend.y.abs() < chord_squared.min(2.0 * radius_squared))
        & (chord_squared < MAX_CHORD_RADII * MAX_CHORD_RADII * radius_squared);
    fits.then(|| {
        // Adding 256.5 rounds to the nearest integer, and the mask removes the 256.
        let [along, across] = (bend * (BEND_UNIT / chord_squared) + 256.5).to_array();
        (along as u32 & 0xff) | (across as u32 & 0xff) << 8
    })
}
