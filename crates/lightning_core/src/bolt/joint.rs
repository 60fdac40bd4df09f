//! What the renderer is given for each point.

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

use super::marks;

/// A normal is stored as two signed bytes, in which this is a length of 1.
pub const NORMAL_UNIT: f32 = 63.0;
/// So is a bend's offset from the middle of its chord, and this is the chord's length.
pub const BEND_UNIT: f32 = 127.0;
/// The least that `1 + cos(turn)` counts as. A strip keeps its width round turns of up to 120°, and
/// pinches at sharper ones instead of growing a spike.
pub const SHARPEST_TURN: f32 = 0.5;

/// One point of a strip, standing for its two vertices at `position ± normal · half width`.
///
/// Read it through its methods. Its bytes are laid out for `bevy_lightning`'s shader, and may change.
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
#[repr(C)]
pub struct Joint {
    pub(crate) x: f32,
    pub(crate) y: f32,
    /// The normal as two signed bytes, below the progress of [`marks`].
    pub(crate) normal_and_progress: u32,
    /// The paint above the low bits of [`marks`].
    pub(crate) paint_and_marks: u32,
}

impl Joint {
    /// How many paints a joint can tell apart.
    pub const MAX_PAINTS: u32 = 1 << (32 - marks::LOW_BITS);

    /// Where it is, in world units.
    #[inline]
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
    #[inline]
    pub fn width(&self) -> f32 {
        marks::width(self.paint_and_marks)
    }

    /// The [`paint`](field@StripStyle::paint) of its bolt.
    #[inline]
    pub fn paint(&self) -> u32 {
        self.paint_and_marks >> marks::LOW_BITS
    }

    /// Whether its strip ends here.
    #[inline]
    pub fn is_last(&self) -> bool {
        self.paint_and_marks & marks::LAST != 0
    }

    /// Whether it belongs to a halo or flare instead of a core.
    #[inline]
    pub fn is_halo(&self) -> bool {
        self.paint_and_marks & marks::HALO != 0
    }

    /// Whether it belongs to a flare.
    #[doc(hidden)]
    #[inline]
    pub fn is_flare(&self) -> bool {
        self.paint_and_marks & marks::FLARE == marks::FLARE
    }

    /// Where a halo bends on its way to the `next` joint, or else the point halfway.
    #[doc(hidden)]
    #[inline]
    pub fn middle(&self, next: &Self) -> Vec2 {
        let [along, across, ..] = self.normal_and_progress.to_le_bytes();
        let is_bent: bool = self.is_halo() && self.paint_and_marks & marks::BENT != 0;
        let bend = Vec2::new((along as i8).into(), (across as i8).into()) / BEND_UNIT;
        let chord: Vec2 = next.position() - self.position();
        self.position() + 0.5 * chord + if is_bent { chord.rotate(bend) } else { Vec2::ZERO }
    }

    #[inline]
    pub(crate) fn marked(mut self, added: u32, removed: u32) -> Self {
        self.paint_and_marks = self.paint_and_marks & !removed | added;
        self
    }
}
