//! A halo's joints: the points of the early generations, which are a coarse path for free.

use bytemuck::cast;
use glam::Vec2;
use wide::u32x4;

use super::{
    joint::{BEND_UNIT, Joint},
    marks,
    paths::BoltPaths,
};

/// The longest chord of a bent quad, in radii. A longer one would place its bend too coarsely.
const LONGEST_CHORD: f32 = 4.0;

/// Fills `halo` with those of `core` that are coarse.
#[inline]
pub fn copy_coarse(core: &[Joint], point_marks: &[u32], halo: &mut [Joint]) {
    let added = u32x4::from([0, 0, 0, marks::HALO]);
    let kept = u32x4::from([!0, !0, !0, !marks::BENT]);
    let mut written: usize = 0;
    for (joint, point) in core.iter().zip(point_marks) {
        // Every point is written, and the next overwrites it unless it is coarse. A branch on that
        // would be mispredicted at each fork.
        let Some(slot) = halo.get_mut(written) else { break };
        *slot = cast(cast::<Joint, u32x4>(*joint) & kept | added);
        written += (point >> marks::COARSE_SHIFT & 1) as usize;
    }
}

/// Writes the coarse points, with every other one as a bend, and gives the number of joints.
#[inline]
pub fn write_paired(paths: &BoltPaths, paint: u32, radius: f32, joints: &mut [Joint]) -> usize {
    let mut coarse: usize = 0;
    for ((&point, &x), &y) in paths.marks[..paths.points].iter().zip(&paths.x).zip(&paths.y) {
        joints[coarse] = Joint {
            x,
            y,
            normal_and_progress: point & marks::PROGRESS,
            paint_and_marks: paint | marks::HALO | point & marks::LOW & !marks::BENT,
        };
        coarse += (point >> marks::COARSE_SHIFT & 1) as usize;
    }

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
