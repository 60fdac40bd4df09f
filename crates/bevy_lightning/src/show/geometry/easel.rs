//! What one thread draws lightnings with, and what it is told of each.

use lightning_core::{BoltShapes, Subject, Tracer};

use super::{Tally, frame::Piece, paint::Paint, spark_trail::SparkTrail};
use crate::{state::LightningState, style::resolved::ResolvedStyle};

pub struct Easel<'a> {
    pub tracer: &'a mut Tracer,
    pub piece: Piece,
    /// Its share of the frame's paints, and the index in the frame of the next free one.
    pub paints: &'a mut [Paint],
    pub next_paint: u32,
    pub tally: Tally,
}

impl Easel<'_> {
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
pub struct Sitter<'a> {
    pub state: &'a LightningState,
    pub style: &'a ResolvedStyle,
    pub subject: Subject<'a>,
    pub shapes: &'a mut BoltShapes,
    pub spark_trail: Option<&'a SparkTrail>,
    /// The size of a pixel in the sharpest view of it, in world units. 0 if that is unknown.
    pub pixel: f32,
    pub level_of_detail: bool,
}
