//! Builds one lightning as pixel art.
//!
//! Its shades are painted over one another, from the darkest to the brightest, so that they never
//! mix.
//!
//! Bolts are traced into lines of pixels on the CPU, where doubled corners and small loops can be taken out. Each line
//! is then divided into straight runs, whose pixels the shader fills in.

use core::ops::Range;

use bevy::prelude::*;
use lightning_core::{Bolt, BoltPath, Joint, Leg};

use super::{
    flares::flare_centers,
    impact::{Burst, RING_SEGMENTS},
    paint::Paint,
    pixel_line::{add_line, cell_at, spaced_out, straight_runs},
    sparks,
    strip_writer::{DrawItem, StripWriter},
};
use crate::style::{
    pixels::Pixels,
    resolved::{ResolvedStyle, linear},
};

/// The radius that draws a line one pixel wide. A diagonal line's nearest neighbours are 0.7 away.
const THIN_RADIUS: f32 = 0.25;
/// The longest course, in art pixels. A longer one gets larger pixels, so that no pixel size can
/// exhaust memory.
const MAX_LENGTH: f32 = 8192.0;
const MAX_CELLS: usize = 1 << 15;
/// The limit on a bolt's length, forks included, as a multiple of its course's length.
const CELLS_PER_LENGTH: f32 = 12.0;
/// The largest radius of a line, in art pixels.
const MAX_RADIUS: f32 = 60.0;
/// A fork with fewer pixels than this is skipped, because it would look like a clump on its parent.
const MIN_FORK_CELLS: usize = 4;

/// Scratch memory for the lines of one lightning.
#[derive(Default)]
pub struct PixelBuffer {
    cells: Vec<IVec2>,
    /// The ends of the straight runs that those cells make up.
    run_ends: Vec<IVec2>,
    /// The cells that were divided into runs last, and the ends of those runs.
    divided: (Range<usize>, Range<usize>),
    lines: Vec<PixelLine>,
    /// The limit on this lightning's cells, which the `max_points` budget relies on.
    cell_limit: usize,
}

/// A line of one colour.
struct PixelLine {
    run_ends: Range<usize>,
    /// The index in the palette, where 0 is the brightest.
    shade: u32,
    /// The radius in art pixels.
    radius: f32,
    is_dithered: bool,
    is_spark: bool,
}

/// The limit on art pixels of `size` in one bolt whose path is `length` long.
pub fn max_cells(length: f32, size: f32) -> usize {
    ((CELLS_PER_LENGTH * length / size) as usize).min(MAX_CELLS) + 256
}

/// Writes a lightning's bolts and sparks as lines of art pixels.
pub fn write_strips(
    writer: &mut StripWriter,
    item: DrawItem,
    pixels: Pixels,
    buffer: &mut PixelBuffer,
) {
    let DrawItem { state, style, subject, shapes, spark_trail, pixel_size, tint, .. } = item;
    // Art pixels are opaque, so a tint fades them down the palette.
    let color_tint = tint.with_w(1.0);
    let scale = state.course.scale();
    let length = state.course.path_length();
    // Art pixels are no smaller than the camera's. The 0.99 allows for error in the camera's pixel
    // size, because a low-resolution canvas must keep the style's exact size.
    let size =
        if pixels.size * scale < 0.99 * pixel_size { pixel_size } else { pixels.size * scale };
    let size = size.max(length / MAX_LENGTH).max(f32::MIN_POSITIVE);
    let subject = subject.with_tolerance(0.5 * size);
    buffer.cell_limit = max_cells(length, size) * style.bolts as usize;
    buffer.cells.clear();
    buffer.cells.reserve(buffer.cell_limit);
    buffer.run_ends.clear();
    buffer.divided = default();
    buffer.run_ends.reserve(buffer.cell_limit / 2);
    buffer.lines.clear();
    buffer.lines.reserve(buffer.cell_limit / 8);

    for bolt in state.bolts(style) {
        let bolt = bolt.with_brightness(bolt.brightness * tint.w);
        let paint = Paint::of_bolt(style, &bolt, state);
        let widths = BoltWidths {
            pixels,
            size,
            core: if paint.widest_core() > 0.0 {
                (style.narrow_core * state.width_scale() * bolt.width / size).round().max(1.0)
            } else {
                0.0
            },
            halo: paint.glow_radius / size,
            legs: state.course.legs(),
            has_free_end: state.has_free_end,
        };
        let paths = writer.tracer.trace(&subject, &bolt, shapes);
        if let Some(centers) = flare_centers(state, &bolt, paths) {
            for (center, radius) in centers.into_iter().zip(Paint::flare_radii(style, &bolt, state))
            {
                widths.add_disc(buffer, center, radius * bolt.brightness, bolt.brightness);
            }
        }
        paths.iter().for_each(|path| widths.add_path(buffer, path, &bolt, style));
        writer.stats.bolts += 1;
        writer.stats.points += paths.point_count();
    }
    if let Some(burst) = Burst::of(style, state) {
        let core = (burst.ring_thickness / size).round().max(1.0);
        let widths = BoltWidths { pixels, size, core, halo: 0.0, legs: &[], has_free_end: false };
        widths.add_impact(buffer, &burst, tint.w);
    }
    buffer.cell_limit = usize::MAX;
    sparks::for_each(state, style, spark_trail, subject.obstacles, |streak| {
        let last = pixels.colors - 1;
        // Sparks skip the brightest shade, because one beside the core would make the core look
        // thicker.
        if streak.age >= tint.w {
            return;
        }
        let shade = 1 + (streak.age * last as f32) as u32;
        let [_, tail, head] = streak.points;
        let tail = head + (tail - head).clamp_length_max(3.0 * size);
        let cells = buffer.add_line([tail, head].into_iter(), &[], size);
        let run_ends = buffer.add_runs(cells);
        buffer.lines.push(PixelLine {
            run_ends,
            shade: shade.min(last),
            radius: THIN_RADIUS,
            is_dithered: false,
            is_spark: true,
        });
    });

    let paint = writer
        .paints
        .add(Paint::of_pixels(style, style.glow.at_source, size, state.z).tinted(color_tint));
    let spark_paint = style.sparks.as_ref().map_or(paint, |sparks| {
        writer
            .paints
            .add(Paint::of_pixels(style, linear(sparks.color), size, state.z).tinted(color_tint))
    });
    for shade in (0..pixels.colors).rev() {
        let palette_position = shade as f32 / (pixels.colors - 1).max(1) as f32;
        for line in buffer.lines.iter().filter(|line| line.shade == shade) {
            let paint = if line.is_spark { spark_paint } else { paint };
            // A wide band hides the small turns of its line.
            let turns = spaced_out(&buffer.run_ends[line.run_ends.clone()], line.radius as u32);
            writer.chunk.strips.push(turns.map(|cell| {
                Joint::of_pixel(cell, size, line.radius, palette_position, line.is_dithered, paint)
            }));
        }
    }
}

impl PixelBuffer {
    /// Rasterises a line through `points`, and returns its range of cells. The ends of `legs` that
    /// it passes through are never cut off.
    fn add_line(
        &mut self,
        points: impl Iterator<Item = Vec2>,
        legs: &[Leg],
        size: f32,
    ) -> Range<usize> {
        let first = self.cells.len();
        let mut cells_left = self.cell_limit.saturating_sub(first);
        let mut previous: Option<IVec2> = None;
        let mut waypoints = legs.iter().map(|leg| leg.end).peekable();
        let cells =
            points.map(|point| (cell_at(point, size), waypoints.next_if_eq(&point).is_some()));
        let cells = cells.take_while(|(cell, _)| {
            let distance = previous.replace(*cell).map_or(1, |from| from.chebyshev_distance(*cell));
            cells_left = cells_left.saturating_sub(distance as usize);
            cells_left > 0
        });
        add_line(cells, &mut self.cells);
        first..self.cells.len()
    }

    /// Divides a range of cells into straight runs, and returns the range of their ends.
    fn add_runs(&mut self, cells: Range<usize>) -> Range<usize> {
        let first = self.run_ends.len();
        let (previous_cells, mut ends) = self.divided.clone();
        let mut start = cells.start;
        // The first part of a line has the same runs as all of it, except for the last.
        if cells.start == previous_cells.start && cells.end <= previous_cells.end {
            while let [from, to, ..] = self.run_ends[ends.clone()]
                && let next = start + from.chebyshev_distance(to) as usize
                && next + 1 < cells.end
            {
                self.run_ends.push(from);
                (start, ends.start) = (next, ends.start + 1);
            }
        }
        self.run_ends.extend(straight_runs(&self.cells[start..cells.end]));
        self.divided = (cells, first..self.run_ends.len());
        first..self.run_ends.len()
    }
}

/// One bolt's sizes in art pixels: the core's full width, and the halo's radius.
struct BoltWidths<'a> {
    pixels: Pixels,
    size: f32,
    core: f32,
    halo: f32,
    legs: &'a [Leg],
    has_free_end: bool,
}

impl BoltWidths<'_> {
    /// The index in the palette for a brightness. It is past the end for one that is too dim to show.
    fn shade(&self, brightness: f32) -> u32 {
        let faded = 1.0 - brightness;
        (faded * faded * (self.pixels.colors as f32 + 1.0)) as u32
    }

    /// Adds a flare or a flash, whose `radius` is in world units.
    fn add_disc(&self, buffer: &mut PixelBuffer, center: Vec2, radius: f32, brightness: f32) {
        if radius > 0.0 {
            let first = buffer.cells.len();
            buffer.cells.push(cell_at(center, self.size));
            self.add_bands(
                buffer,
                first..first + 1,
                self.shade(brightness),
                0.0,
                radius / self.size,
            );
        }
    }

    fn add_impact(&self, buffer: &mut PixelBuffer, burst: &Burst, opacity: f32) {
        // Most of a smooth flash is too faint to be an opaque pixel.
        let brightness = burst.flash_brightness * opacity;
        self.add_disc(buffer, burst.center, 0.5 * burst.flash_radius * brightness, brightness);
        buffer.cell_limit = buffer.cells.len() + MAX_CELLS;
        // It is added in two halves, because a line loses its loops.
        let half = RING_SEGMENTS as usize / 2;
        for first in [0, half].into_iter().filter(|_| burst.ring_thickness > 0.0) {
            let points = burst.ring().skip(first).take(half + 1).map(|(position, ..)| position);
            let cells = buffer.add_line(points, &[], self.size);
            if !cells.is_empty() {
                self.add_bands(
                    buffer,
                    cells,
                    self.shade(burst.ring_brightness * opacity),
                    self.core,
                    0.0,
                );
            }
        }
    }

    fn add_path(
        &self,
        buffer: &mut PixelBuffer,
        path: BoltPath,
        bolt: &Bolt,
        style: &ResolvedStyle,
    ) {
        let mut shade = self.shade(bolt.brightness);
        if path.depth() > 0 {
            let brightness = bolt.fork_brightness * style.fork_brightness.powi(path.depth() as i32);
            shade += (((1.0 - brightness) * self.pixels.colors as f32) as u32).max(1);
        }
        if shade >= self.pixels.colors {
            return;
        }
        let cells = buffer.add_line(path.points(), self.legs, self.size);
        let near_half = cells.start..cells.end - cells.len() / 2;
        if path.depth() > 0 {
            if cells.len() >= MIN_FORK_CELLS {
                let core = self.core.min(1.0);
                self.add_bands(buffer, cells, shade + 1, core, 0.0);
                self.add_bands(buffer, near_half, shade, core, 0.3 * self.halo * bolt.brightness);
            }
            return;
        }

        let halo = self.halo * bolt.brightness.sqrt();
        if self.has_free_end {
            let three_quarters = cells.start..cells.end - cells.len() / 4;
            self.add_bands(buffer, cells, shade + 2, self.core.min(1.0), 0.0);
            self.add_bands(buffer, three_quarters, shade + 1, self.core.min(1.0), 0.4 * halo);
            self.add_bands(buffer, near_half, shade, self.core, halo);
        } else if !cells.is_empty() {
            self.add_bands(buffer, cells, shade, self.core, halo);
        }
    }

    /// Adds a core in `shade`, and around it up to three darker bands out to the radius `halo`.
    fn add_bands(
        &self,
        buffer: &mut PixelBuffer,
        cells: Range<usize>,
        shade: u32,
        core: f32,
        halo: f32,
    ) {
        if shade >= self.pixels.colors {
            return;
        }
        let run_ends = buffer.add_runs(cells);
        let mut add = |shade: u32, radius: f32, is_dithered: bool| {
            if shade < self.pixels.colors {
                let (run_ends, radius) = (run_ends.clone(), radius.min(MAX_RADIUS));
                buffer.lines.push(PixelLine {
                    run_ends,
                    shade,
                    radius,
                    is_dithered,
                    is_spark: false,
                });
            }
        };
        let inner = (core.max(1.0) - 1.0) / 2.0;
        if core > 0.0 {
            add(shade, inner + THIN_RADIUS, false);
        }
        let last = self.pixels.colors - 1;
        let halo_width = halo - inner;
        let bands = (halo_width as u32).min(3).min(last.saturating_sub(shade));
        for band in 1..=bands {
            let radius = inner + (halo_width * band as f32 / bands as f32).floor() + 0.1;
            // The bands share the darker half of the palette, and leave the pale shades to cores.
            let darkness = if bands > 1 { (band - 1) as f32 / (bands - 1) as f32 } else { 0.5 };
            let darker = (last as f32 * 0.5.lerp(1.0, darkness)).round() as u32;
            add(darker.max(shade + band), radius, self.pixels.dither && band == bands && bands > 1);
        }
    }
}
