//! What the main world hands to the render world.

use core::ops::Range;

use bevy::prelude::*;
use lightning_core::Strips;

use super::paint::Paint;
use crate::Blend;

/// Each world owns one of these, and extraction swaps them, so nothing is copied.
#[derive(Resource, Default)]
pub struct Frame {
    /// The joints from back to front, in pieces that threads fill side by side.
    pub pieces: Vec<Strips>,
    pub paints: Vec<Paint>,
    pub batches: Vec<Batch>,
    /// The cameras that the bits of [`BatchKey::cameras`] stand for.
    pub cameras: Vec<Entity>,
    /// It is newer than the one that the render world has.
    pub is_built: bool,
}

/// What lightnings must have in common for nothing else to be drawn between them.
#[derive(Clone, Copy, PartialEq)]
pub struct BatchKey {
    pub z: f32,
    pub blend: Blend,
    /// One bit for each camera that shares a render layer with them.
    pub cameras: u64,
}

#[derive(Clone)]
pub struct Batch {
    pub key: BatchKey,
    pub joints: Range<u32>,
}

impl Batch {
    /// Appends this batch to `batches`, or extends their last one if it is of the same kind.
    #[inline]
    pub fn add_to(self, batches: &mut Vec<Batch>) {
        match batches.last_mut() {
            _ if self.joints.is_empty() => {}
            Some(last) if last.key == self.key => last.joints.end = self.joints.end,
            _ => batches.push(self),
        }
    }
}
