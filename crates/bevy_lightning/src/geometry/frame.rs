//! The geometry that the main world hands to the render world.

use core::{ops::Range, time::Duration};

use bevy::prelude::*;
use lightning_core::{Joint, Strips};

use super::paint::Paint;
use crate::style::look::Blend;

/// One frame's joints, paints and batches. The main and render worlds each own one, and extraction
/// swaps them, so nothing is copied.
#[derive(Resource, Default)]
pub struct Frame {
    /// The joints from back to front, in chunks that threads fill in parallel.
    pub chunks: Vec<Chunk>,
    pub paints: Vec<Paint>,
    pub batches: Vec<Batch>,
    /// The cameras that the bits of [`BatchKey::cameras`] stand for.
    pub cameras: Vec<Entity>,
    /// The images that [`BatchKey::image`] refers to.
    pub images: Vec<AssetId<Image>>,
    /// The real time since the previous frame, for the flash limiter. `None` without reduced
    /// flashing.
    pub limiter_delta: Option<Duration>,
    /// Whether any entity has `CastsLight`. A lighting crate multiplies the bolts by that light
    /// too, so the flash limiter must be stricter.
    pub has_lights: bool,
    /// Whether this frame has been built and not yet extracted.
    pub is_built: bool,
}

/// The joints of consecutive lightnings, which one thread builds.
#[derive(Default)]
pub struct Chunk {
    pub strips: Strips,
    /// Halos that are wide enough to be drawn at a lower resolution. Narrower ones are in `strips`.
    pub halos: Strips,
}

impl Frame {
    /// The batches that a camera draws, each with its index.
    pub fn batches_for(&self, camera: Entity) -> impl Iterator<Item = (u32, &Batch)> {
        let mask = self.cameras.iter().position(|other| *other == camera).map_or(0, |bit| 1 << bit);
        (0..).zip(&self.batches).filter(move |(_, batch)| batch.key.cameras & mask != 0)
    }

    /// The joints in vertex buffer order: all strips, and then all wide halos.
    pub fn slices(&self) -> impl Iterator<Item = &[Joint]> + Clone {
        let strips = self.chunks.iter().map(|chunk| chunk.strips.joints());
        strips.chain(self.chunks.iter().map(|chunk| chunk.halos.joints()))
    }

    /// The pair of joints of each quad in a range of the vertex buffer.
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

/// What consecutive lightnings must have in common to share a [`Batch`].
#[derive(Clone, Copy, PartialEq)]
pub struct BatchKey {
    pub z: f32,
    pub blend: Blend,
    /// One bit for each camera that shares a render layer with them.
    pub cameras: u64,
    /// For lightnings that are drawn as ribbons, the index of their image in [`Frame::images`].
    pub image: Option<u32>,
    /// Alpha-blended lightnings are divided into a few groups, from back to front. Wide halos cover the cores
    /// of earlier groups, and lie under those of their own. It is 0 for other blends, where order does not matter.
    pub alpha_group: u8,
}

/// Consecutive lightnings with the same [`BatchKey`]. Nothing else is drawn between them.
#[derive(Clone)]
pub struct Batch {
    pub key: BatchKey,
    pub joints: Range<u32>,
    pub halos: Halos,
    /// Whether a mesh lies in z between this batch and the previous one, and so may hide only that
    /// one.
    pub follows_a_mesh: bool,
}

/// A contiguous range of wide halos in the vertex buffer.
#[derive(Clone)]
pub struct Halos {
    pub joints: Range<u32>,
    /// The radius of the narrowest halo, in world units. Infinite if there is none.
    pub radius: f32,
}

impl Halos {
    #[inline]
    pub fn extend(&mut self, next: &Self) {
        (self.joints.end, self.radius) = (next.joints.end, self.radius.min(next.radius));
    }
}

impl Batch {
    /// Appends this batch to `batches`, or extends their last one if it has the same key.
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

/// What the latest frame drew, and how long that took to build.
#[derive(Resource, Clone, Copy, Default)]
pub struct FrameStats {
    pub bolts: usize,
    pub points: usize,
    pub bytes: usize,
    pub time: Duration,
}
