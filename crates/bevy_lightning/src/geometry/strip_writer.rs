//! The input and output of building one lightning's strips.

use bevy::prelude::*;
use lightning_core::{Bolt, BoltShapes, Subject, Tracer};

use super::{
    frame::{Chunk, FrameStats},
    paint::Paint,
};
use crate::{
    state::{lightning_state::LightningState, spark_trail::SparkTrail},
    style::resolved::ResolvedStyle,
};

/// Collects the strips, paints and statistics of one chunk of the frame.
pub struct StripWriter<'a> {
    pub tracer: &'a mut Tracer,
    pub chunk: Chunk,
    pub paints: PaintWriter<'a>,
    pub stats: FrameStats,
}

/// Fills one chunk's slice of the frame's paint table.
pub struct PaintWriter<'a> {
    /// The part of the slice that is still unused.
    pub free: &'a mut [Paint],
    /// The index of the next free paint in the frame's table.
    pub next: u32,
}

impl PaintWriter<'_> {
    /// Stores `paint`, and returns its index in the frame's table.
    #[inline]
    pub fn add(&mut self, paint: Paint) -> u32 {
        debug_assert!(!self.free.is_empty(), "`cull` has counted too few paints");
        if let Some(slot) = self.free.split_off_first_mut() {
            *slot = paint;
        }
        self.next += 1;
        self.next - 1
    }

    /// Returns the paint for `bolt`, which is not stored yet. The keys along the bolt are stored, if it has any.
    #[inline]
    pub fn of_bolt(&mut self, item: &DrawItem, bolt: &Bolt, tint: Vec4) -> Paint {
        let paint = Paint::of_bolt(item.style, bolt, item.state).tinted(tint);
        match item.style.curves.as_ref().and_then(|curves| curves.along.as_ref()) {
            None => paint,
            Some(samples) => {
                let entries = Paint::of_curve(samples, item.style, bolt, tint);
                paint.with_curve(entries.map(|entry| self.add(entry))[0])
            }
        }
    }
}

/// A lightning that is about to be drawn.
pub struct DrawItem<'a> {
    pub state: &'a LightningState,
    pub style: &'a ResolvedStyle,
    pub subject: Subject<'a>,
    pub shapes: &'a mut BoltShapes,
    pub spark_trail: Option<&'a SparkTrail>,
    /// The size of a pixel in world units, for the most zoomed-in camera that sees it. 0 if
    /// unknown.
    pub pixel_size: f32,
    pub level_of_detail: bool,
    /// Linear factors on colour and alpha.
    pub tint: Vec4,
}
