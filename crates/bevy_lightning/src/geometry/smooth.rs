//! Builds one lightning's bolts, halos and sparks as strips with soft edges.

use bevy::prelude::*;
use lightning_core::{Bolt, BoltPaths, Joint, StripStyle, Strips, Subject, derive_seed};

use super::{
    flares::MergedFlares,
    frame::Chunk,
    paint::{Paint, TEXELS_PER_RADIUS},
    sparks::{self, Streak},
    strip_writer::{DrawItem, StripWriter},
};
use crate::style::{look::Blend, resolved::widest_factor};

/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// The shortest core segment, in core widths. Points that are closer are hidden within the core.
const CORE_SPACING: f32 = 0.75;
/// The level of detail drops features that are smaller than this many pixels.
const TOLERANCE: f32 = 0.6;
/// The knots along a bolt at which an uneven core's width is chosen. They fall on the points of the
/// first four generations.
const WIDTH_KNOTS: f32 = 16.0;

/// Writes a lightning's strips. Returns its halo radius if the halos are wide enough to be drawn at
/// a lower resolution, and otherwise infinity.
#[inline]
pub fn write_strips(writer: &mut StripWriter, item: DrawItem) -> f32 {
    let DrawItem { state, style, tint, .. } = item;
    // An uneven core needs its points even where it is straight.
    let subject = item.simplified(item.level_of_detail && style.unevenness == 0.0);
    let wide_radius = item.wide_halo_radius();

    // The flares of all bolts lie on one another, so those that add up are drawn as one.
    let mut merged_flares =
        (style.flare > 0.0 && style.bolts > 1 && style.blend == Blend::Additive)
            .then(MergedFlares::default);
    for bolt in state.bolts(&style.recipe) {
        let paint = Paint::of_bolt(style, &bolt, state).tinted(tint);
        let subject = subject
            .with_halo_spacing(halo_spacing(&paint))
            .with_core_spacing(CORE_SPACING * paint.widest_core());
        let index = writer.add_paint(paint);
        let paths = writer.tracer.trace(&subject, &bolt, item.shapes);
        let first = writer.chunk.strips.joints().len();
        let has_own_flares = merged_flares.is_none();
        merged_flares.iter_mut().for_each(|flares| flares.add(&paint, paths));
        extrude_with_halo(
            &mut writer.chunk,
            paths,
            &paint,
            index,
            wide_radius.is_finite(),
            has_own_flares,
        );
        vary_widths(&mut writer.chunk.strips, first, &item, &bolt);
        writer.stats.bolts += 1;
        writer.stats.points += paths.point_count();
    }
    if let Some(flares) = merged_flares.filter(|_| !state.course.is_closed()) {
        flares.write(writer);
    }
    write_sparks(writer, &item);
    wide_radius
}

impl<'a> DrawItem<'a> {
    /// Its subject, without the features that are too small to see if `level_of_detail` is on.
    #[inline]
    fn simplified(&self, level_of_detail: bool) -> Subject<'a> {
        let tolerance = if level_of_detail { TOLERANCE * self.pixel_size } else { 0.0 };
        let half_core = self.style.narrow_core * self.state.width_scale() / 2.0;
        self.subject
            .with_tolerance(tolerance)
            .with_hidden_within(tolerance + tolerance.max(half_core))
    }

    /// Its halo's radius if that is wide enough to be drawn at a lower resolution, and otherwise infinity.
    #[inline]
    pub fn wide_halo_radius(&self) -> f32 {
        let radius = self.style.mean_halo * self.state.width_scale() / 2.0;
        let is_wide = self.pixel_size > 0.0 && radius >= 2.0 * TEXELS_PER_RADIUS * self.pixel_size;
        if is_wide { radius } else { f32::INFINITY }
    }
}

#[inline]
pub fn halo_spacing(paint: &Paint) -> f32 {
    HALO_SPACING * paint.glow_radius
}

/// Writes a bolt's halo and core with the paint at `index`, and its flares if `has_flares`.
#[inline]
pub fn extrude_with_halo(
    chunk: &mut Chunk,
    paths: &BoltPaths,
    paint: &Paint,
    index: u32,
    is_wide: bool,
    has_flares: bool,
) {
    let strip_style = StripStyle::default()
        .with_paint(index)
        .with_halo(paint.glow_radius > 0.0 && !is_wide)
        .with_flares(has_flares && paint.flare_radius > 0.0);
    chunk.strips.extrude(paths, strip_style);
    if is_wide && paint.glow_radius > 0.0 {
        chunk.halos.extrude_halo(paths, index, paint.glow_radius);
    }
}

/// Narrows the core joints from `first` on by a noise along the bolt. The paint is wider to make up for it.
#[inline]
pub fn vary_widths(strips: &mut Strips, first: usize, item: &DrawItem, bolt: &Bolt) {
    let unevenness = item.style.unevenness;
    if unevenness == 0.0 {
        return;
    }
    let seed = derive_seed(!item.state.seed, bolt.number);
    let at_knot =
        |knot: f32| (derive_seed(seed, knot as u64) >> 40) as f32 / (1 << 23) as f32 - 1.0;
    strips.scale_widths(first, |progress| {
        let position = progress * WIDTH_KNOTS;
        let noise =
            at_knot(position.floor()).lerp(at_knot(position.floor() + 1.0), position.fract());
        (1.0 + unevenness * noise) / widest_factor(unevenness)
    });
}

#[inline]
pub fn write_sparks(writer: &mut StripWriter, item: &DrawItem) {
    let DrawItem { state, style, subject, spark_trail, tint, .. } = *item;
    if let Some(settings) = &style.sparks {
        let paint = writer.add_paint(Paint::of_sparks(style, settings, state).tinted(tint));
        sparks::for_each(state, style, spark_trail, subject.obstacles, |streak| {
            add_streak(writer, &streak, paint)
        });
    }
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
