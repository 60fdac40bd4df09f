//! Extrude: paths into triangle strips, and the coarser segments that carry their halo.

use alloc::vec::Vec;

use bytemuck::{Zeroable, cast};
use glam::Vec2;
use wide::{f32x4, i32x4, u32x4};

use super::{
    LANES, halo,
    joint::{Joint, NORMAL_UNIT, SHARPEST_TURN},
    marks,
    paths::BoltPaths,
    prefetch_output,
};

/// A segment of no length at each end of the trunk.
const FLARE_JOINTS: usize = 4;

/// What is built besides a bolt's core.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct StripStyle {
    /// A number below [`Joint::MAX_PAINTS`] that each joint carries, to look its colours up by.
    pub paint: u32,
    /// Whether it gets a halo. Default false.
    pub halo: bool,
    /// Whether the trunk's two ends get a flare. Default false.
    pub flares: bool,
}

crate::setters!(StripStyle {
    with_paint => paint: u32,
    with_halo => halo: bool,
    with_flares => flares: bool,
});

/// The joints of many bolts, ready to be copied to a vertex buffer.
#[derive(Clone, Debug, Default)]
pub struct Strips {
    /// Never shortened, so that it is written in place and not cleared first.
    storage: Vec<Joint>,
    count: usize,
}

impl Strips {
    /// Forgets the joints and keeps their memory.
    pub fn clear(&mut self) {
        self.count = 0;
    }

    /// All joints so far. Each and the next bound a quad, unless it [is last](Joint::is_last).
    #[inline]
    pub fn joints(&self) -> &[Joint] {
        &self.storage[..self.count]
    }

    /// Adds a bolt: its halo and flares, then one strip for each branch over them.
    #[inline]
    pub fn extrude(&mut self, paths: &BoltPaths, style: StripStyle) {
        if paths.points == 0 {
            return;
        }
        self.make_room(2 * (paths.points + LANES) + FLARE_JOINTS);
        let point_marks: &[u32] = &paths.marks[..paths.points];
        let closed = point_marks[0] & marks::CAP == 0;
        let coarse = point_marks.iter().map(|point| point >> marks::COARSE_SHIFT & 1);
        let halo_joints: usize = if style.halo { coarse.sum::<u32>() as usize } else { 0 };
        let flare_joints: usize = if style.flares && !closed { FLARE_JOINTS } else { 0 };
        let (beneath, core) = self.storage[self.count..].split_at_mut(halo_joints + flare_joints);
        let (halo, flares) = beneath.split_at_mut(halo_joints);

        write_core(paths, style.paint << marks::LOW_BITS, core);
        if style.halo {
            halo::copy_coarse(core, point_marks, halo);
        }
        for (flare, end) in flares.chunks_exact_mut(2).zip([core[0], core[paths.trunk_points - 1]])
        {
            flare[0] = end.marked(marks::FLARE, marks::LAST);
            flare[1] = end.marked(marks::FLARE | marks::LAST, 0);
        }
        if closed {
            close_loop(&mut core[..paths.trunk_points]);
        }
        self.count += halo_joints + flare_joints + paths.points;
    }

    /// Adds a bolt's halo alone, with two segments to a quad wherever that covers fewer pixels.
    #[doc(hidden)]
    #[inline]
    pub fn extrude_halo(&mut self, paths: &BoltPaths, paint: u32, radius: f32) {
        self.make_room(paths.points);
        let joints: &mut [Joint] = &mut self.storage[self.count..];
        self.count += halo::write_paired(paths, paint << marks::LOW_BITS, radius, joints);
    }

    /// Adds a strip that has been made elsewhere. Its last joint need not be marked as such.
    #[doc(hidden)]
    #[inline]
    pub fn push(&mut self, strip: impl IntoIterator<Item = Joint>) {
        for joint in strip {
            self.make_room(1);
            self.storage[self.count] = joint;
            self.count += 1;
        }
        if let Some(last) = self.storage[..self.count].last_mut() {
            *last = last.marked(marks::LAST, 0);
        }
    }

    #[inline]
    fn make_room(&mut self, joints: usize) {
        let needed: usize = self.count + joints;
        if self.storage.len() < needed {
            self.storage.resize(2 * needed, Joint::zeroed());
        }
    }
}

/// Writes a joint for every point, on the averaged normal. Branch ends need no special case: the
/// segment after a last point counts as having no direction.
#[inline]
fn write_core(paths: &BoltPaths, paint: u32, joints: &mut [Joint]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx2) = super::avx2::Avx2::detect() {
        return avx2.write_core(paths, paint, joints);
    }
    write_core_in_fours(paths, paint, joints);
}

#[inline]
fn write_core_in_fours<'a>(paths: &'a BoltPaths, paint: u32, joints: &mut [Joint]) {
    let padded: usize = paths.points.next_multiple_of(LANES);
    let blocks = |values: &'a [f32]| -> &'a [[f32; LANES]] { values[..padded].as_chunks().0 };
    let here = blocks(&paths.x).iter().zip(blocks(&paths.y));
    let next = blocks(&paths.x[1..]).iter().zip(blocks(&paths.y[1..]));
    let (all_marks, _) = paths.marks[..padded].as_chunks::<LANES>();
    let (quads, _) = joints[..padded].as_chunks_mut::<LANES>();

    // Two short loops overlap in the processor better than one long chain does. The directions wait
    // in the joints' own memory.
    for (((quad, point_marks), (x, y)), (next_x, next_y)) in
        quads.iter_mut().zip(all_marks).zip(here.clone()).zip(next)
    {
        let [x, y, next_x, next_y]: [f32x4; 4] = [x, y, next_x, next_y].map(|lanes| cast(*lanes));
        let continues: f32x4 =
            cast((u32x4::from(*point_marks) & u32x4::splat(marks::LAST)).simd_eq(u32x4::ZERO));
        let (step_x, step_y): (f32x4, f32x4) = ((next_x - x) & continues, (next_y - y) & continues);
        let per_length: f32x4 = (step_x * step_x + step_y * step_y + 1e-30).recip_sqrt();
        (quad[0], quad[1]) = (cast(step_x * per_length), cast(step_y * per_length));
    }

    let (mut earlier_x, mut earlier_y): (f32x4, f32x4) = (f32x4::ZERO, f32x4::ZERO);
    for ((quad, point_marks), (x, y)) in quads.iter_mut().zip(all_marks).zip(here) {
        prefetch_output(quad);
        let (x, y, point_marks): (f32x4, f32x4, u32x4) = (cast(*x), cast(*y), cast(*point_marks));
        let (out_x, out_y): (f32x4, f32x4) = (cast(quad[0]), cast(quad[1]));
        let (in_x, in_y): (f32x4, f32x4) = (shift_in(earlier_x, out_x), shift_in(earlier_y, out_y));
        (earlier_x, earlier_y) = (out_x, out_y);

        let turn: f32x4 = (in_x * out_x + in_y * out_y + 1.0).fast_max(f32x4::splat(SHARPEST_TURN));
        let stretch: f32x4 = NORMAL_UNIT * turn.recip();
        let byte = |value: f32x4| -> u32x4 { cast(value.fast_round_int() & i32x4::splat(0xff)) };
        let normal: u32x4 = byte(-(in_y + out_y) * stretch) | byte((in_x + out_x) * stretch) << 8;

        *quad = cast(f32x4::transpose([
            x,
            y,
            cast(normal | point_marks & u32x4::splat(marks::PROGRESS)),
            cast(u32x4::splat(paint) | point_marks & u32x4::splat(marks::LOW)),
        ]));
    }
}

/// The last lane of `earlier`, then the first three of `current`.
#[inline(always)]
fn shift_in(earlier: f32x4, current: f32x4) -> f32x4 {
    let ([.., last], [a, b, c, _]) = (earlier.to_array(), current.to_array());
    f32x4::from([last, a, b, c])
}

/// Gives both ends of a closed trunk the same averaged normal, so that it has no seam.
#[cold]
fn close_loop(trunk: &mut [Joint]) {
    let [first, .., last] = trunk else { return };
    let (leaving, arriving): (Vec2, Vec2) =
        (first.normal().normalize_or_zero(), last.normal().normalize_or_zero());
    let normal: Vec2 =
        (leaving + arriving) * NORMAL_UNIT / (1.0 + leaving.dot(arriving)).max(SHARPEST_TURN);
    let packed = u32::from_le_bytes([normal.x as i8 as u8, normal.y as i8 as u8, 0, 0]);
    for joint in [first, last] {
        joint.normal_and_progress = joint.normal_and_progress & marks::PROGRESS | packed;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Bolt, BoltShapes, Course, Recipe, Subject, Tracer};

    #[test]
    fn four_lanes_give_the_joints_that_this_processors_widest_do() {
        let (recipe, course) = (Recipe::default(), Course::between(Vec2::ZERO, Vec2::ONE * 300.0));
        let mut tracer = Tracer::default();
        for seed in 0..20 {
            let subject = Subject::new(&recipe, &course, seed);
            let paths = tracer.trace(&subject, &Bolt::default(), &mut BoltShapes::default());
            let [mut widest, mut fours] =
                [(); 2].map(|()| alloc::vec![Joint::zeroed(); paths.points + 8]);
            write_core(paths, 1 << 20, &mut widest);
            write_core_in_fours(paths, 1 << 20, &mut fours);
            for (a, b) in widest.iter().zip(&fours).take(paths.points) {
                assert_eq!((a.position(), a.paint_and_marks), (b.position(), b.paint_and_marks));
                assert!(a.normal().distance(b.normal()) < 0.03);
            }
        }
    }
}
