//! The attributes of a point besides its position, packed in 32 bits. The shader reads the same
//! layout.
//!
//! Some bits mean different things in a `BoltShape`, in `BoltPaths` and in a `Joint`.

/// No segment follows this point.
pub const LAST: u32 = 1;
/// The strip has a round end here.
pub const CAP: u32 = 1 << 1;
/// The point belongs to a halo.
pub const HALO: u32 = 1 << 2;
/// Three bits: 0 on the trunk, 1 on its forks, and so on.
pub const DEPTH_SHIFT: u32 = 3;
pub const DEPTH: u32 = 0b111 << DEPTH_SHIFT;
/// A flare is encoded as a halo at a depth that no fork has.
pub const FLARE: u32 = HALO | DEPTH;
/// A run of art pixels is encoded as a core at that depth. Its normal holds the pixel's parity.
pub const PIXELS: u32 = DEPTH;
/// In a run of art pixels only: every other pixel is left out.
pub const DITHERED: u32 = CAP;
/// Eight bits: the width, where 255 is the trunk's.
pub const WIDTH_SHIFT: u32 = 6;
pub const WIDTH: u32 = 0xff << WIDTH_SHIFT;
/// Four bits, in a shape only: the generation that made the point.
pub const GENERATION_SHIFT: u32 = 14;
pub const GENERATION: u32 = 0xf << GENERATION_SHIFT;
/// In paths only: the point was cut off, so any fork that grows from it is removed too.
pub const CUT: u32 = 1 << 14;
/// In paths only: the halo passes through the point.
pub const COARSE_SHIFT: u32 = 15;
pub const COARSE: u32 = 1 << COARSE_SHIFT;
/// In paths only: two legs meet at the point.
pub const LEG_JOIN: u32 = 1 << 16;
/// In paths only: simplification drops the point when its path is joined to the others.
pub const REDUNDANT: u32 = 1 << 17;
/// Two bits beside the normal, in a core's joint only: how many thirds of its opacity a fork has lost.
pub const FADED_SHIFT: u32 = 16;
pub const FADED: u32 = 0b11 << FADED_SHIFT;
/// In a halo's joint only: the segment to the next joint has a bend, stored in place of the normal.
pub const BENT: u32 = CAP;
/// Fourteen bits: how far from the source the point is, where all ones is the target.
pub const PROGRESS_SHIFT: u32 = 18;
pub const PROGRESS: u32 = u32::MAX << PROGRESS_SHIFT;
const FULL_PROGRESS: f32 = (PROGRESS >> PROGRESS_SHIFT) as f32;
/// The flags, depth and width, which share a word with the paint's index in a joint.
pub const LOW_BITS: u32 = 14;
pub const LOW: u32 = (1 << LOW_BITS) - 1;

#[inline]
pub fn width(attributes: u32) -> f32 {
    (attributes & WIDTH) as f32 / WIDTH as f32
}

#[inline]
pub fn progress(attributes: u32) -> f32 {
    (attributes >> PROGRESS_SHIFT) as f32 / FULL_PROGRESS
}

#[inline]
pub fn with_progress(attributes: u32, progress: f32) -> u32 {
    attributes & !PROGRESS
        | ((progress * FULL_PROGRESS + 0.5).min(FULL_PROGRESS) as u32) << PROGRESS_SHIFT
}

/// The attributes halfway between two points of one branch.
#[inline]
pub fn midpoint(left: u32, right: u32) -> u32 {
    // Each field has an unused bit beside it, so both can be averaged in one sum.
    const FIELDS: u32 = PROGRESS | WIDTH;
    ((((left & FIELDS) >> 1) + ((right & FIELDS) >> 1)) & FIELDS) | (left & DEPTH)
}
