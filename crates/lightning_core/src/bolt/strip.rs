//! Extrude: paths into triangle strips, and the coarser segments that carry their halo.

use alloc::vec::Vec;

use bytemuck::{Pod, Zeroable, cast};
use glam::Vec2;
use wide::{f32x4, i32x4, u32x4};

use super::{
    LANES, marks,
    paths::{BoltPaths, Run},
};

/// A normal is stored as two signed bytes, in which this is a length of 1.
const NORMAL_UNIT: f32 = 63.0;
/// The least that `1 + cos(turn)` counts as. A strip keeps its width round turns of up to 120°, and
/// pinches at sharper ones instead of growing a spike.
const SHARPEST_TURN: f32 = 0.5;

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
        (self.paint_and_marks & marks::WIDTH) as f32 / marks::WIDTH as f32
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
    /// The longest segment of the halo's path, in world units. The default of 0 builds no halo.
    pub halo_spacing: f32,
    /// Whether the trunk's two ends get a flare. Default false.
    pub flares: bool,
}

crate::setters!(StripStyle {
    with_paint => paint: u32,
    with_halo_spacing => halo_spacing: f32,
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

    /// Adds a bolt: its halo, then one strip for each branch over it.
    #[inline]
    pub fn extrude(&mut self, paths: &BoltPaths, style: StripStyle) {
        let Some(trunk) = paths.trunk() else { return };
        let needed: usize = self.count + 2 * paths.points + paths.trunk_runs + 2 * LANES;
        if self.storage.len() < needed {
            self.storage.resize(needed + needed / 2, Joint::zeroed());
        }
        let free: &mut [Joint] = &mut self.storage[self.count..];
        let paint: u32 = style.paint << marks::LOW_BITS;
        let bare = |index: usize| -> Joint {
            Joint {
                x: paths.x[index],
                y: paths.y[index],
                normal_and_progress: paths.marks[index] & marks::PROGRESS,
                paint_and_marks: paint | paths.marks[index] & marks::LOW,
            }
        };

        let mut written: usize = 0;
        if style.halo_spacing > 0.0 {
            written += write_halo(&paths.runs, style.halo_spacing, bare, free);
        }
        let closed: bool = paths.marks[0] & marks::CAP == 0;
        if style.flares && !closed {
            for end in [bare(0), bare(trunk.end - 1)] {
                free[written] = end.marked(marks::FLARE, marks::LAST);
                free[written + 1] = end.marked(marks::FLARE | marks::LAST, 0);
                written += 2;
            }
        }
        let core: &mut [Joint] = &mut free[written..];
        write_core(paths, paint, core);
        if closed {
            close_loop(&mut core[trunk]);
        }
        self.count += written + paths.points;
    }
}

/// Writes a joint for every point, on the averaged normal. Branch ends need no special case: the
/// segment after a last point counts as having no direction.
#[inline]
fn write_core(paths: &BoltPaths, paint: u32, joints: &mut [Joint]) {
    let padded: usize = paths.points.next_multiple_of(LANES);
    let lanes =
        |values: &'_ [f32]| -> [f32; LANES] { [values[0], values[1], values[2], values[3]] };
    let (xs, ys): (&[f32], &[f32]) = (&paths.x[..=padded], &paths.y[..=padded]);
    let (all_marks, _) = paths.marks[..padded].as_chunks::<LANES>();
    let (quads, _) = joints[..padded].as_chunks_mut::<LANES>();
    let (mut earlier_x, mut earlier_y): (f32x4, f32x4) = (f32x4::ZERO, f32x4::ZERO);

    for (block, (quad, point_marks)) in quads.iter_mut().zip(all_marks).enumerate() {
        let (x_window, y_window) = (&xs[block * LANES..][..=LANES], &ys[block * LANES..][..=LANES]);
        let (x, y): (f32x4, f32x4) = (lanes(x_window).into(), lanes(y_window).into());
        let point_marks: u32x4 = (*point_marks).into();
        let continues: f32x4 = cast((point_marks & u32x4::splat(marks::LAST)).simd_eq(u32x4::ZERO));

        let step_x: f32x4 = (f32x4::from(lanes(&x_window[1..])) - x) & continues;
        let step_y: f32x4 = (f32x4::from(lanes(&y_window[1..])) - y) & continues;
        let per_length: f32x4 = (step_x * step_x + step_y * step_y + 1e-30).recip_sqrt();
        let (out_x, out_y): (f32x4, f32x4) = (step_x * per_length, step_y * per_length);
        let (in_x, in_y): (f32x4, f32x4) = (shift_in(earlier_x, out_x), shift_in(earlier_y, out_y));
        (earlier_x, earlier_y) = (out_x, out_y);

        let turn: f32x4 = (in_x * out_x + in_y * out_y + 1.0).fast_max(f32x4::splat(SHARPEST_TURN));
        let stretch: f32x4 = NORMAL_UNIT / turn;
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

/// Writes the points of the early generations, which are a coarse copy of each path for free.
#[inline]
fn write_halo(
    runs: &[Run],
    spacing: f32,
    joint: impl Fn(usize) -> Joint,
    joints: &mut [Joint],
) -> usize {
    let mut written: usize = 0;
    for run in runs {
        let stride: usize = 1 << ((spacing / run.pitch) as u16).max(1).ilog2();
        let range = run.range();
        let last: usize = range.end - 1;
        // A fork shorter than a halo segment lies within its parent's halo.
        if run.depth > 0 && last - range.start < stride {
            continue;
        }
        let mut index: usize = range.start;
        while index < last {
            joints[written] = joint(index).marked(marks::HALO, 0);
            written += 1;
            index += stride;
        }
        joints[written] = joint(last).marked(marks::HALO | marks::LAST, 0);
        written += 1;
    }
    written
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
