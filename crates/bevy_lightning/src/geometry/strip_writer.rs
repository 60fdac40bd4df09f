//! The input and output of building one lightning's strips.

use bevy::prelude::*;
use lightning_core::{BoltShapes, Subject, Tracer};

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
    /// The unused part of this chunk's slice of the frame's paint table.
    pub paints: &'a mut [Paint],
    /// The index of the next free paint in the frame's table.
    pub next_paint: u32,
    pub stats: FrameStats,
}

impl StripWriter<'_> {
    /// Stores `paint`, and returns its index in the frame's table.
    #[inline]
    pub fn add_paint(&mut self, paint: Paint) -> u32 {
        if let Some(slot) = self.paints.split_off_first_mut() {
            *slot = paint;
        }
        self.next_paint += 1;
        self.next_paint - 1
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
