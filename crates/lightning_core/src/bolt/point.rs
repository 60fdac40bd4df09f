//! The points and branches of a shape, in its own frame.

use core::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::Vec2;

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub start: u16,
    pub segments: u16,
    /// The point of the parent that the branch grows from.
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

#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
#[repr(C)]
pub struct Point {
    along: f32,
    across: f32,
    /// The normal that the point was moved along, times its generation's amplitude.
    sway: u32,
    pub marks: u32,
}

impl Point {
    #[inline]
    pub fn new(position: Vec2, sway: Vec2, marks: u32) -> Self {
        Self {
            along: position.x,
            across: position.y,
            // The top half of an `f32` is a float of its own, good to 0.8%: plenty for a tremble.
            sway: (sway.x.to_bits() >> 16) | (sway.y.to_bits() & 0xffff_0000),
            marks,
        }
    }

    #[inline]
    pub fn position(self) -> Vec2 {
        Vec2::new(self.along, self.across)
    }

    #[inline]
    pub fn sway(self) -> Vec2 {
        Vec2::new(f32::from_bits(self.sway << 16), f32::from_bits(self.sway & 0xffff_0000))
    }

    #[inline]
    pub fn with_marks(self, marks: u32) -> Self {
        Self { marks, ..self }
    }
}
