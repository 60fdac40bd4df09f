//! Remembers which parts of a view were recently lit by lightning, and at what z.

use bevy::prelude::*;

use crate::{
    geometry::frame::{Batch, Frame},
    render::coverage::{LAYER_MARGIN, Screen},
};

/// The side of a cell, in pixels.
const CELL_SIZE: f32 = 16.0;
/// How long a cell stays in use after it was lit. By then its pixels' running average has faded,
/// and their history has no more effect.
const MEMORY_SECONDS: f32 = 2.0;
/// A cell's z may decrease only after this long, or its light would flicker between the front and
/// the back of a sprite.
const HOLD_Z_SECONDS: f32 = 1.1;

/// A coarse grid over a view, which gives the z at which to draw each part of the limiter's output.
#[derive(Default)]
pub struct DepthGrid {
    /// Row by row, from the top left.
    cells: Vec<Cell>,
    columns: usize,
    size: Vec2,
    /// The cells in use, joined along rows, each with its z. They are sorted from back to front.
    pub rectangles: Vec<(f32, Rect)>,
}

#[derive(Clone, Copy, Default)]
struct Cell {
    /// The z of the frontmost lightning that lights the cell in this frame.
    new_z: Option<f32>,
    z: Option<f32>,
    seconds_since_z: f32,
    seconds_since_lit: f32,
}

impl DepthGrid {
    /// Adds a frame that comes `seconds` after the previous one. `batches` are from back to front.
    pub fn update<'a>(
        &mut self,
        frame: &Frame,
        batches: impl Iterator<Item = &'a Batch>,
        screen: &Screen,
        seconds: f32,
    ) {
        if self.size != screen.size {
            let count = (screen.size / CELL_SIZE).ceil().as_uvec2();
            (self.size, self.columns) = (screen.size, count.x as usize);
            // The pixels keep their history, and it is not known which of the new cells they are in.
            let in_use = self.cells.iter().filter(|cell| cell.z.is_some());
            let latest = in_use.min_by(|a, b| a.seconds_since_lit.total_cmp(&b.seconds_since_lit));
            let cell =
                Cell { seconds_since_z: HOLD_Z_SECONDS, ..latest.copied().unwrap_or_default() };
            self.cells = vec![cell; count.element_product() as usize];
        }
        for batch in batches {
            for joints in [&batch.joints, &batch.halos.joints] {
                screen.for_each_quad(frame, joints.clone(), LAYER_MARGIN, |quad| {
                    self.mark_lit(quad.bounds, batch.key.z);
                });
            }
        }
        self.cells.iter_mut().for_each(|cell| cell.advance(seconds));
        self.list_rectangles();
    }

    /// Groups the rectangles by z, from back to front.
    pub fn slices(&self) -> impl Iterator<Item = (f32, &[(f32, Rect)])> {
        self.rectangles.chunk_by(|a, b| a.0 == b.0).map(|slice| (slice[0].0, slice))
    }

    fn mark_lit(&mut self, area: Rect, z: f32) {
        let (low, high) =
            ((area.min / CELL_SIZE).as_uvec2(), (area.max / CELL_SIZE).ceil().as_uvec2());
        for row in low.y as usize..high.y as usize {
            let cells = &mut self.cells[row * self.columns..][low.x as usize..high.x as usize];
            cells.iter_mut().for_each(|cell| cell.new_z = Some(z));
        }
    }

    fn list_rectangles(&mut self) {
        self.rectangles.clear();
        for (row, cells) in self.cells.chunks(self.columns.max(1)).enumerate() {
            let mut min = Vec2::new(0.0, row as f32 * CELL_SIZE);
            for same_z in cells.chunk_by(|left, right| left.z == right.z) {
                let max = (min + Vec2::new(same_z.len() as f32, 1.0) * CELL_SIZE).min(self.size);
                self.rectangles.extend(same_z[0].z.map(|z| (z, Rect { min, max })));
                min.x = max.x;
            }
        }
        self.rectangles.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
    }
}

impl Cell {
    fn advance(&mut self, seconds: f32) {
        self.seconds_since_z += seconds;
        self.seconds_since_lit += seconds;
        let Some(new_z) = self.new_z.take() else {
            self.z.take_if(|_| self.seconds_since_lit > MEMORY_SECONDS);
            return;
        };
        self.seconds_since_lit = 0.0;
        if self.z.is_none_or(|z| new_z >= z) || self.seconds_since_z > HOLD_Z_SECONDS {
            (self.z, self.seconds_since_z) = (Some(new_z), 0.0);
        }
    }
}
