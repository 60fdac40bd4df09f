//! Builds one lightning's bolts, halos and sparks as strips with soft edges.

use bevy::prelude::*;
use lightning_core::{Joint, StripStyle};

use super::{
    paint::{Paint, TEXELS_PER_RADIUS},
    sparks::{self, Streak},
    strip_writer::{DrawItem, StripWriter},
};
use crate::style::look::Blend;

/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// The shortest core segment, in core widths. Points that are closer are hidden within the core.
const CORE_SPACING: f32 = 0.75;
/// The level of detail drops features that are smaller than this many pixels.
const TOLERANCE: f32 = 0.6;

/// Writes a lightning's strips. Returns its halo radius if the halos are wide enough to be drawn at
/// a lower resolution, and otherwise infinity.
#[inline]
pub fn write_strips(writer: &mut StripWriter, item: DrawItem) -> f32 {
    let DrawItem { state, style, subject, shapes, spark_trail, pixel_size, level_of_detail } = item;
    let scale = state.width_scale();
    let tolerance = if level_of_detail { TOLERANCE * pixel_size } else { 0.0 };
    let subject = subject
        .with_tolerance(tolerance)
        .with_hidden_within(tolerance + tolerance.max(style.narrow_core * scale / 2.0));
    let radius = style.narrow_halo * scale / 2.0;
    // Alpha-blended halos cover earlier cores, so they must stay in order among the strips.
    let is_wide = style.blend != Blend::Alpha
        && pixel_size > 0.0
        && radius >= 2.0 * TEXELS_PER_RADIUS * pixel_size;

    for bolt in state.bolts(&style.recipe) {
        let paint = Paint::of_bolt(style, &bolt, state);
        let subject = subject
            .with_halo_spacing(HALO_SPACING * paint.glow_radius)
            .with_core_spacing(CORE_SPACING * paint.widest_core());
        let strip_style = StripStyle::default()
            .with_paint(writer.add_paint(paint))
            .with_halo(paint.glow_radius > 0.0 && !is_wide)
            .with_flares(paint.flare_radius > 0.0);

        let paths = writer.tracer.trace(&subject, &bolt, shapes);
        writer.chunk.strips.extrude(paths, strip_style);
        if is_wide && paint.glow_radius > 0.0 {
            writer.chunk.halos.extrude_halo(paths, strip_style.paint, paint.glow_radius);
        }
        writer.stats.bolts += 1;
        writer.stats.points += paths.point_count();
    }

    if let Some(settings) = &style.sparks {
        let paint = writer.add_paint(Paint::of_sparks(style, settings, state));
        sparks::for_each(state, style, spark_trail, subject.obstacles, |streak| {
            add_streak(writer, &streak, paint)
        });
    }
    if is_wide { radius } else { f32::INFINITY }
}

/// Writes one spark. With age it cools to its paint's target colour, and fades by growing thinner
/// than a pixel.
fn add_streak(writer: &mut StripWriter, Streak { points, age, size }: &Streak, paint: u32) {
    let normal = (points[2] - points[0]).normalize_or(Vec2::X).perp();
    let width = size * (1.0 - age * age);
    let [tail, middle, head] =
        [(0, 0.0, 0.6), (1, 0.75, 0.2), (2, 1.0, 0.0)].map(|(index, fraction, cooler)| {
            Joint::of_streak(
                points[index],
                normal,
                width * fraction,
                (3.0 * age + cooler).min(1.0),
                paint,
            )
        });
    writer.chunk.strips.push([tail.as_halo(), head.as_halo()]);
    writer.chunk.strips.push([tail, middle, head.as_cap()]);
}
