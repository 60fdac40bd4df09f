//! One lightning as strips with soft edges: its bolts, their halos and its sparks.

use bevy::prelude::*;
use lightning_core::{BoltPaths, Joint, StripStyle, Subject};

use super::{
    easel::{Easel, Sitter},
    paint::{Paint, TEXELS_PER_RADIUS},
    sparks::{self, Streak},
};
use crate::Blend;

/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// The shortest core segment, in core widths. What lies between is hidden within the core.
const CORE_SPACING: f32 = 0.75;
/// The level of detail leaves out what is smaller than this many pixels.
const TOLERANCE: f32 = 0.6;

/// The result is the radius of its halos if those are wide, and otherwise infinite.
#[inline]
pub fn draw(easel: &mut Easel, sitter: Sitter) -> f32 {
    let Sitter { state, style, subject, shapes, spark_trail, pixel, level_of_detail } = sitter;
    let scale: f32 = state.course.scale();
    let tolerance: f32 = if level_of_detail { TOLERANCE * pixel } else { 0.0 };
    let subject: Subject = subject
        .with_tolerance(tolerance)
        .with_hidden_within(tolerance + tolerance.max(style.narrow_core * scale / 2.0));
    let radius: f32 = style.narrow_halo * scale / 2.0;
    // Alpha-blended halos cover earlier cores, so they must stay among them.
    let is_wide =
        style.blend != Blend::Alpha && pixel > 0.0 && radius >= 2.0 * TEXELS_PER_RADIUS * pixel;

    for bolt in state.bolts(&style.recipe) {
        let paint = Paint::of_bolt(style, &bolt, state);
        let subject: Subject = subject
            .with_halo_spacing(HALO_SPACING * paint.glow_radius)
            .with_core_spacing(CORE_SPACING * paint.widest_core());
        let strip_style = StripStyle::default()
            .with_paint(easel.add_paint(paint))
            .with_halo(paint.glow_radius > 0.0 && !is_wide)
            .with_flares(paint.flare_radius > 0.0);

        let paths: &BoltPaths = easel.tracer.trace(&subject, &bolt, shapes);
        easel.piece.strips.extrude(paths, strip_style);
        if is_wide && paint.glow_radius > 0.0 {
            easel.piece.halos.extrude_halo(paths, strip_style.paint, paint.glow_radius);
        }
        easel.tally.bolts += 1;
        easel.tally.points += paths.point_count();
    }

    if let Some(settings) = &style.sparks {
        let paint: u32 = easel.add_paint(Paint::of_sparks(style, settings, state));
        sparks::for_each(state, style, spark_trail, subject.obstacles, |streak| {
            add_streak(easel, &streak, paint)
        });
    }
    if is_wide { radius } else { f32::INFINITY }
}

/// It cools along its paint, and dies by growing thinner than a pixel.
fn add_streak(easel: &mut Easel, Streak { points, age, size }: &Streak, paint: u32) {
    let normal: Vec2 = (points[2] - points[0]).normalize_or(Vec2::X).perp();
    let width: f32 = size * (1.0 - age * age);
    let [tail, middle, head] =
        [(0, 0.0, 0.6), (1, 0.75, 0.2), (2, 1.0, 0.0)].map(|(index, share, cooler)| {
            Joint::of_streak(
                points[index],
                normal,
                width * share,
                (3.0 * age + cooler).min(1.0),
                paint,
            )
        });
    easel.piece.strips.push([tail.as_halo(), head.as_halo()]);
    easel.piece.strips.push([tail, middle, head.as_cap()]);
}
