//! One lightning as pixel art. Its shades are painted over one another, from the darkest to the
//! brightest, so that no two are ever mixed.

use core::ops::Range;

use bevy::prelude::*;
use lightning_core::{Bolt, BoltPath, Joint, Leg};

use super::{
    easel::{Easel, Sitter},
    paint::Paint,
    pixel_line::{add_line, cell_at, corners},
    sparks,
};
use crate::{
    Pixels,
    style::resolved::{ResolvedStyle, linear},
};

/// The radius of a line of one pixel. The nearest pixels beside a diagonal one are 0.7 away.
const THIN: f32 = 0.25;
/// In pixels. A longer lightning gets larger ones, so that no size can exhaust memory.
const LONGEST: f32 = 8192.0;
const MAX_CELLS: usize = 1 << 15;
/// How many times as long as its course a bolt may be, with its forks.
const CELLS_PER_LENGTH: f32 = 12.0;
const WIDEST: f32 = 60.0;
/// A fork with fewer pixels than this would be a clump on its parent.
const SHORTEST_FORK: usize = 4;

/// Scratch memory.
#[derive(Default)]
pub struct Sketch {
    cells: Vec<IVec2>,
    strokes: Vec<Stroke>,
    /// The most cells that this lightning may have, which the budget of points counts on.
    room: usize,
}

/// A line of one colour.
struct Stroke {
    cells: Range<usize>,
    /// Its place in the palette, from 0 for the brightest.
    shade: u32,
    /// In pixels.
    radius: f32,
    is_dithered: bool,
    is_spark: bool,
}

/// The most art pixels of `size` in one bolt whose way is `length` long.
pub fn most_cells(length: f32, size: f32) -> usize {
    ((CELLS_PER_LENGTH * length / size) as usize).min(MAX_CELLS) + 256
}

pub fn draw(easel: &mut Easel, sitter: Sitter, pixels: Pixels, sketch: &mut Sketch) {
    let Sitter { state, style, subject, shapes, spark_trail, pixel, .. } = sitter;
    let scale: f32 = state.course.scale();
    let length: f32 = state.course.way_length();
    // A camera's pixel is only known roughly, and a canvas must keep the exact size.
    let size: f32 = if pixels.size * scale < 0.99 * pixel { pixel } else { pixels.size * scale };
    let size: f32 = size.max(length / LONGEST).max(f32::MIN_POSITIVE);
    let subject = subject.with_tolerance(0.5 * size);
    sketch.room = most_cells(length, size) * style.bolts as usize;
    sketch.cells.clear();
    sketch.cells.reserve(sketch.room);
    sketch.strokes.clear();
    sketch.strokes.reserve(sketch.room / 8);

    for bolt in state.bolts(&style.recipe) {
        let paint = Paint::of_bolt(style, &bolt, state);
        let brush = Brush {
            pixels,
            size,
            core: if paint.widest_core() > 0.0 {
                (style.narrow_core * scale / size).round().max(1.0)
            } else {
                0.0
            },
            halo: paint.glow_radius / size,
            flare: if state.course.is_closed() { 0.0 } else { paint.flare_radius / size },
            legs: state.course.legs(),
            has_free_end: state.has_free_end,
        };
        let paths = easel.tracer.trace(&subject, &bolt, shapes);
        paths.iter().for_each(|path| brush.add_path(sketch, path, &bolt, style));
        easel.tally.bolts += 1;
        easel.tally.points += paths.point_count();
    }
    sketch.room = usize::MAX;
    sparks::for_each(state, style, spark_trail, subject.obstacles, |streak| {
        let last: u32 = pixels.colors - 1;
        // The brightest shade is left to the core, which a spark beside it would thicken.
        let shade = 1 + (streak.age * last as f32) as u32;
        let [_, tail, head] = streak.points;
        let tail: Vec2 = head + (tail - head).clamp_length_max(3.0 * size);
        let cells: Range<usize> = sketch.add_line([tail, head].into_iter(), &[], size);
        sketch.strokes.push(Stroke {
            cells,
            shade: shade.min(last),
            radius: THIN,
            is_dithered: false,
            is_spark: true,
        });
    });

    let paint: u32 = easel.add_paint(Paint::of_pixels(style, style.glow.at_source, size, state.z));
    let spark_paint: u32 = style.sparks.as_ref().map_or(paint, |sparks| {
        easel.add_paint(Paint::of_pixels(style, linear(sparks.color), size, state.z))
    });
    for shade in (0..pixels.colors).rev() {
        let place = shade as f32 / (pixels.colors - 1).max(1) as f32;
        for stroke in sketch.strokes.iter().filter(|stroke| stroke.shade == shade) {
            let paint: u32 = if stroke.is_spark { spark_paint } else { paint };
            // A wide band hides the small turns of its line.
            let turns = corners(&sketch.cells[stroke.cells.clone()], stroke.radius as usize);
            easel.piece.strips.push(turns.map(|cell| {
                Joint::of_pixel(cell, size, stroke.radius, place, stroke.is_dithered, paint)
            }));
        }
    }
}

impl Sketch {
    /// The line keeps to the ends of `legs`, where it passes them.
    fn add_line(
        &mut self,
        points: impl Iterator<Item = Vec2>,
        legs: &[Leg],
        size: f32,
    ) -> Range<usize> {
        let first = self.cells.len();
        let mut room: usize = self.room.saturating_sub(first);
        let mut previous: Option<IVec2> = None;
        let mut stops = legs.iter().map(|leg| leg.end).peekable();
        let cells = points.map(|point| (cell_at(point, size), stops.next_if_eq(&point).is_some()));
        let cells = cells.take_while(|(cell, _)| {
            let steps: u32 =
                previous.replace(*cell).map_or(1, |from| from.chebyshev_distance(*cell));
            room = room.saturating_sub(steps as usize);
            room > 0
        });
        add_line(cells, &mut self.cells);
        first..self.cells.len()
    }
}

/// One bolt's widths, in pixels: the core's whole, and the radii of the halo and the flares.
struct Brush<'a> {
    pixels: Pixels,
    size: f32,
    core: f32,
    halo: f32,
    flare: f32,
    legs: &'a [Leg],
    has_free_end: bool,
}

impl Brush<'_> {
    fn add_path(&self, sketch: &mut Sketch, path: BoltPath, bolt: &Bolt, style: &ResolvedStyle) {
        let cells: Range<usize> = sketch.add_line(path.points(), self.legs, self.size);
        let faded: f32 = 1.0 - bolt.brightness;
        let shade = (faded * faded * (self.pixels.colors as f32 + 1.0)) as u32;
        let near_half: Range<usize> = cells.start..cells.end - cells.len() / 2;
        if path.depth() > 0 {
            if cells.len() >= SHORTEST_FORK {
                let brightness: f32 =
                    bolt.fork_brightness * style.fork_brightness.powi(path.depth() as i32);
                let dimmer = ((1.0 - brightness) * self.pixels.colors as f32) as u32;
                let (shade, core) = (shade + dimmer.max(1), self.core.min(1.0));
                self.add_bands(sketch, near_half, shade, core, 0.3 * self.halo * bolt.brightness);
                self.add_bands(sketch, cells, shade + 1, core, 0.0);
            }
            return;
        }

        let halo: f32 = self.halo * bolt.brightness.sqrt();
        if self.has_free_end {
            let most: Range<usize> = cells.start..cells.end - cells.len() / 4;
            self.add_bands(sketch, near_half, shade, self.core, halo);
            self.add_bands(sketch, most, shade + 1, self.core.min(1.0), 0.4 * halo);
            self.add_bands(sketch, cells, shade + 2, self.core.min(1.0), 0.0);
        } else if !cells.is_empty() {
            for end in [cells.start, cells.end - 1] {
                self.add_bands(sketch, end..end + 1, shade, 0.0, self.flare * bolt.brightness);
            }
            self.add_bands(sketch, cells, shade, self.core, halo);
        }
    }

    /// A core in `shade`, and round it up to three darker bands out to `halo`.
    fn add_bands(
        &self,
        sketch: &mut Sketch,
        cells: Range<usize>,
        shade: u32,
        core: f32,
        halo: f32,
    ) {
        let mut add = |shade: u32, radius: f32, is_dithered: bool| {
            if shade < self.pixels.colors {
                let (cells, radius) = (cells.clone(), radius.min(WIDEST));
                sketch.strokes.push(Stroke { cells, shade, radius, is_dithered, is_spark: false });
            }
        };
        let inner: f32 = (core.max(1.0) - 1.0) / 2.0;
        if core > 0.0 {
            add(shade, inner + THIN, false);
        }
        let last: u32 = self.pixels.colors - 1;
        let room: f32 = halo - inner;
        let bands: u32 = (room as u32).min(3).min(last.saturating_sub(shade));
        for band in 1..=bands {
            let radius: f32 = inner + (room * band as f32 / bands as f32).floor() + 0.1;
            // The bands share the darker half of the palette, and leave the pale shades to cores.
            let darkness: f32 =
                if bands > 1 { (band - 1) as f32 / (bands - 1) as f32 } else { 0.5 };
            let darker = (last as f32 * 0.5.lerp(1.0, darkness)).round() as u32;
            add(darker.max(shade + band), radius, self.pixels.dither && band == bands && bands > 1);
        }
    }
}
