//! Extrude: paths into triangle strips, and the coarser segments that carry their halo.

use alloc::vec::Vec;

use bytemuck::{Pod, Zeroable, cast};
use glam::Vec2;
use wide::{f32x4, i32x4, u32x4};

use super::{LANES, marks, paths::BoltPaths, prefetch};

/// A normal is stored as two signed bytes, in which this is a length of 1.
const NORMAL_UNIT: f32 = 63.0;
/// The least that `1 + cos(turn)` counts as. A strip keeps its width round turns of up to 120°, and
/// pinches at sharper ones instead of growing a spike.
const SHARPEST_TURN: f32 = 0.5;

/// How many cache lines ahead the output is fetched: twice, as halos lie between the cores.
const WRITE_AHEAD: [usize; 2] = [96, 120];

/// A segment of no length at each end of the trunk.
const FLARE_JOINTS: usize = 4;

/// One point of a strip, standing for its two vertices at `position ± normal · half width`.
///
/// Read it through its methods. Its bytes are laid out for `bevy_lightning`'s shader, and may change.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Joint {
    x: f32,
    y: f32,
    /// The normal as two signed bytes, below the progress of [`marks`].
    normal_and_progress: u32,
    /// The paint above the low bits of [`marks`].
    paint_and_marks: u32,
}

impl Joint {
    /// How many paints a joint can tell apart.
    pub const MAX_PAINTS: u32 = 1 << (32 - marks::LOW_BITS);

    /// Where it is, in world units.
    pub fn position(&self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    /// The average of its two segments' normals, lengthened to at most 2 so that the strip keeps
    /// its width round the corner.
    pub fn normal(&self) -> Vec2 {
        let [x, y, ..] = self.normal_and_progress.to_le_bytes();
        Vec2::new((x as i8).into(), (y as i8).into()) / NORMAL_UNIT
    }

    /// Its width as a share of the trunk's. Forks taper to 0.
    pub fn width(&self) -> f32 {
        marks::width(self.paint_and_marks)
    }

    /// The [`paint`](field@StripStyle::paint) of its bolt.
    pub fn paint(&self) -> u32 {
        self.paint_and_marks >> marks::LOW_BITS
    }

    /// Whether its strip ends here.
    pub fn is_last(&self) -> bool {
        self.paint_and_marks & marks::LAST != 0
    }

    /// Whether it belongs to a halo or flare instead of a core.
    pub fn is_halo(&self) -> bool {
        self.paint_and_marks & marks::HALO != 0
    }

    #[inline]
    fn marked(mut self, added: u32, removed: u32) -> Self {
        self.paint_and_marks = self.paint_and_marks & !removed | added;
        self
    }
}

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
        let padded: usize = paths.points.next_multiple_of(LANES);
        let needed: usize = self.count + 2 * padded + FLARE_JOINTS;
        if self.storage.len() < needed {
            self.storage.resize(needed + needed / 2, Joint::zeroed());
        }
        let point_marks: &[u32] = &paths.marks[..paths.points];
        let closed: bool = point_marks[0] & marks::CAP == 0;
        let coarse: u32 = point_marks.iter().map(|point| point >> marks::COARSE_SHIFT & 1).sum();
        let halo_joints: usize = if style.halo { coarse as usize } else { 0 };
        let flare_joints: usize = if style.flares && !closed { FLARE_JOINTS } else { 0 };
        let (beneath, core) = self.storage[self.count..].split_at_mut(halo_joints + flare_joints);
        let (halo, flares) = beneath.split_at_mut(halo_joints);

        write_core(paths, style.paint << marks::LOW_BITS, core);
        write_halo(core, point_marks, halo);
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
}

/// Writes a joint for every point, on the averaged normal. Branch ends need no special case: the
/// segment after a last point counts as having no direction.
#[inline]
fn write_core<'a>(paths: &'a BoltPaths, paint: u32, joints: &mut [Joint]) {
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
        for lines in WRITE_AHEAD {
            prefetch(core::ptr::from_ref(quad).wrapping_add(lines));
        }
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

/// Copies the points of the early generations, which are a coarse version of each path for free.
#[inline]
fn write_halo(core: &[Joint], point_marks: &[u32], halo: &mut [Joint]) {
    let added: u32x4 = u32x4::from([0, 0, 0, marks::HALO]);
    let mut written: usize = 0;
    for (joint, point) in core.iter().zip(point_marks) {
        // Every point is written, and the next overwrites it unless it is coarse. A branch on that
        // would be mispredicted at each fork.
        let Some(slot) = halo.get_mut(written) else { break };
        *slot = cast(cast::<Joint, u32x4>(*joint) | added);
        written += (point >> marks::COARSE_SHIFT & 1) as usize;
    }
}

/// Gives both ends of a closed trunk the same averaged normal, so that it has no seam.
#[cold]
fn close_loop(trunk: &mut [Joint]) {
    let [first, .., last] = trunk else { return };
    let (leaving, arriving): (Vec2, Vec2) =
        (first.normal().normalize_or_zero(), last.normal().normalize_or_zero());
    let normal: Vec2 =
        (leaving + arriving) * NORMAL_UNIT / (1.0 + leaving.dot(arriving)).max(SHARPEST_TURN);
    let packed: u32 = u32::from_le_bytes([normal.x as i8 as u8, normal.y as i8 as u8, 0, 0]);
    for joint in [first, last] {
        joint.normal_and_progress = joint.normal_and_progress & marks::PROGRESS | packed;
    }
}
