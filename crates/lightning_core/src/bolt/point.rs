//! The points and branches of a shape, in local space.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

/// The trunk or one fork, as a range of a shape's points.
#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub start: u16,
    pub segments: u16,
    /// The index of the parent's point that the branch grows from.
    pub parent: u16,
    pub depth: u8,
    /// The generation that made its newest points.
    pub generation: u8,
}

impl Branch {
    #[inline]
    pub fn range(&self) -> Range<usize> {
        self.start.into()..usize::from(self.start) + usize::from(self.segments) + 1
    }
}

/// A point of a shape. `along` and `across` are its position, in units of the leg's length.
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    along: f32,
    across: f32,
    /// The normal that the point was displaced along, times its generation's amplitude.
    jitter_axis: u32,
    pub attributes: u32,
}

impl Point {
    #[inline]
    pub fn new(position: Vec2, jitter_axis: Vec2, attributes: u32) -> Self {
        Self {
            along: position.x,
            across: position.y,
            // The top half of an `f32` is a bfloat16, accurate to 0.8%, which is plenty for jitter.
            jitter_axis: (jitter_axis.x.to_bits() >> 16) | (jitter_axis.y.to_bits() & 0xffff_0000),
            attributes,
        }
    }

    #[inline]
    pub fn position(self) -> Vec2 {
        Vec2::new(self.along, self.across)
    }

    #[inline]
    pub fn jitter_axis(self) -> Vec2 {
        Vec2::new(
            f32::from_bits(self.jitter_axis << 16),
            f32::from_bits(self.jitter_axis & 0xffff_0000),
        )
    }

    #[inline]
    pub fn with_attributes(self, attributes: u32) -> Self {
        Self { attributes, ..self }
    }
}
