//! What the main world hands to the render world.

use core::{ops::Range, time::Duration};

use bevy::prelude::*;
use lightning_core::{Joint, Strips};

use super::paint::Paint;
use crate::Blend;

/// Each world owns one of these, and extraction swaps them, so nothing is copied.
#[derive(Resource, Default)]
pub struct Frame {
    /// The joints from back to front, in pieces that threads fill side by side.
    pub pieces: Vec<Piece>,
    pub paints: Vec<Paint>,
    pub batches: Vec<Batch>,
    /// The cameras that the bits of [`BatchKey::cameras`] stand for.
    pub cameras: Vec<Entity>,
    /// With reduced flashing, the real time since the previous frame.
    pub limiter_delta: Option<Duration>,
    /// Some lightning casts light, which a lighting crate multiplies the bolts by too.
    pub has_lights: bool,
    /// It is newer than the one that the render world has.
    pub is_built: bool,
}

#[derive(Default)]
pub struct Piece {
    pub strips: Strips,
    /// Halos that are wide enough to be drawn at a lower resolution. Others are among the strips.
    pub halos: Strips,
}

impl Frame {
    /// The batches that a camera draws, each with its index.
    pub fn batches_for(&self, camera: Entity) -> impl Iterator<Item = (u32, &Batch)> {
        let mask = self.cameras.iter().position(|other| *other == camera).map_or(0, |bit| 1 << bit);
        (0..).zip(&self.batches).filter(move |(_, batch)| batch.key.cameras & mask != 0)
    }

    /// The joints as they lie in the vertex buffer: all strips, and then all wide halos.
    pub fn slices(&self) -> impl Iterator<Item = &[Joint]> + Clone {
        let strips = self.pieces.iter().map(|piece| piece.strips.joints());
        strips.chain(self.pieces.iter().map(|piece| piece.halos.joints()))
    }

    /// The two ends of each quad in a part of the vertex buffer.
    pub fn quads(&self, joints: Range<u32>) -> impl Iterator<Item = &[Joint; 2]> {
        let parts = self.slices().scan(0, move |offset: &mut u32, slice| {
            let within = |index: u32| (index.saturating_sub(*offset) as usize).min(slice.len());
            let part: &[Joint] = &slice[within(joints.start)..within(joints.end)];
            *offset += slice.len() as u32;
            Some(part)
        });
        parts.flat_map(<[Joint]>::array_windows).filter(|[start, _]| !start.is_last())
    }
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
    pub halos: Halos,
    /// A mesh lies between it and the batch before, and may hide that one alone.
    pub follows_a_mesh: bool,
}

/// Wide halos that lie side by side in the vertex buffer.
#[derive(Clone)]
pub struct Halos {
    pub joints: Range<u32>,
    /// The radius of the narrowest, in world units. Infinite if there is none.
    pub radius: f32,
}

impl Halos {
    #[inline]
    pub fn extend(&mut self, next: &Self) {
        (self.joints.end, self.radius) = (next.joints.end, self.radius.min(next.radius));
    }
}

impl Batch {
    /// Appends this batch to `batches`, or extends their last one if it is of the same kind.
    #[inline]
    pub fn add_to(self, batches: &mut Vec<Batch>) {
        match batches.last_mut() {
            _ if self.joints.is_empty() => {}
            Some(last) if last.key == self.key => {
                last.joints.end = self.joints.end;
                last.halos.extend(&self.halos);
            }
            _ => batches.push(self),
        }
    }
}
