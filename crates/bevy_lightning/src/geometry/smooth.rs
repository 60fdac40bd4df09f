//! Builds one lightning's bolts, halos and sparks as strips with soft edges.
//!
//! Where a core is wider than its segments are long, its strip would fold and sparkle. So points that are closer
//! together than three quarters of the core's width are left out. They lie inside the core anyway. With alpha blending,
//! hard cores are drawn once more without their rims, which leaves one outline around the trunk, forks and impact.
//!
//! A halo is nearly always wider than the segments are long, so a strip through the same points would fold and show
//! streaks. Instead, every point of a coarser path gives off a round spot of light, and each segment draws the exact
//! integral of those spots on a quad of its own. The segments add up to a smooth glow with no visible joints, also
//! across legs and around loops. Max blending draws the same quads, with brightness taken from the plain distance.

use bevy::prelude::*;
use lightning_core::{Bolt, BoltPaths, Joint, StripStyle, Strips, Subject, derive_seed};

use super::{
    flares::Flares,
    frame::Chunk,
    impact,
    paint::{Paint, TEXELS_PER_RADIUS},
    sparks::{self, Streak},
    strip_writer::{DrawItem, PaintWriter, StripWriter},
};
use crate::style::{look::Blend, resolved::widest_factor};

/// The longest halo segment, in halo radii. Longer ones overlap less, but stray from the core.
const HALO_SPACING: f32 = 0.7;
/// The shortest core segment, in core widths. Points that are closer are hidden within the core.
const CORE_SPACING: f32 = 0.75;
/// Forks would show inside a core that is this wide, in style units or in pixels.
const FAT_CORE: f32 = 8.0;
/// The level of detail drops features that are smaller than this many pixels.
const TOLERANCE: f32 = 0.6;
/// The knots along a bolt at which an uneven core's width is chosen. They fall on the points of the
/// first four generations.
const WIDTH_KNOTS: usize = 16;

/// Writes a lightning's strips. Returns its halo radius if the halos are wide enough to be drawn at
/// a lower resolution, and otherwise infinity.
#[inline]
pub fn write_strips(writer: &mut StripWriter, item: DrawItem) -> f32 {
    let DrawItem { state, style, tint, .. } = item;
    // An uneven core needs its points even where it is straight, and so do keys.
    let is_plain = style.unevenness == 0.0 && !style.has_keys_along();
    let subject = item.simplified(item.level_of_detail && is_plain);
    let (wide_radius, is_fat) = (item.wide_halo_radius(), item.has_fat_core());
    impact::write(writer, &item, wide_radius.is_finite());
    // Sparks would scratch a fat core that is under them.
    if is_fat {
        write_sparks(writer, &item);
    }

    // The flares of all bolts lie on one another, so those that add up are drawn as one.
    let mut merged_flares =
        (style.flares != [0.0; 2] && style.bolts > 1 && style.blend == Blend::Additive)
            .then(Flares::default);
    for bolt in state.bolts(style) {
        let mut paint = writer.paints.of_bolt(&item, &bolt, tint);
        let subject = subject
            .with_halo_spacing(halo_spacing(&paint))
            .with_core_spacing(CORE_SPACING * paint.widest_core());
        let StripWriter { tracer, chunk, paints, stats } = writer;
        let paths = tracer.trace(&subject, &bolt, item.shapes);
        match &mut merged_flares {
            Some(flares) => {
                flares.add((style, state), &bolt, &paint, paths);
                paint.flare_radius = 0.0;
            }
            None => write_odd_flares(paints, chunk, &item, &bolt, &mut paint, paths),
        }
        let (index, first) = (paints.add(paint), chunk.strips.joints().len());
        extrude_with_halo(chunk, paths, &paint, index, wide_radius.is_finite());
        vary_widths(&mut chunk.strips, first, &item, &bolt);
        if style.has_opaque_rim() && style.hardness == 1.0 && paint.is_opaque() {
            // The trunk hides the forks, and fading them would leave gaps in the outline.
            chunk.strips.reverse_order(first);
        } else if is_fat {
            chunk.strips.fade_covered_forks(first, &|progress| paint.core_radius(style, progress));
        }
        if style.has_opaque_rim() {
            let (index, first) = (paints.add(paint.without_rim()), chunk.strips.joints().len());
            chunk.strips.extrude(paths, StripStyle::default().with_paint(index));
            chunk.strips.reverse_order(first);
            vary_widths(&mut chunk.strips, first, &item, &bolt);
        }
        stats.bolts += 1;
        stats.points += paths.point_count();
    }
    if style.has_opaque_rim() {
        impact::write_without_rim(writer, &item);
    }
    if let Some(flares) = merged_flares {
        flares.write(&mut writer.paints, &mut writer.chunk.strips);
    }
    if !is_fat {
        write_sparks(writer, &item);
    }
    wide_radius
}

/// Writes a bolt's flares if they cannot be extruded with its trunk. It then takes them out of `paint`.
#[inline]
pub fn write_odd_flares(
    paints: &mut PaintWriter,
    chunk: &mut Chunk,
    &DrawItem { style, state, .. }: &DrawItem,
    bolt: &Bolt,
    paint: &mut Paint,
    paths: &BoltPaths,
) {
    let is_odd =
        style.flares[0] != style.flares[1] || bolt.eroded > 0.0 || state.course.figure().is_some();
    if is_odd {
        let mut flares = Flares::default();
        flares.add((style, state), bolt, paint, paths);
        flares.write(paints, &mut chunk.strips);
        paint.flare_radius = 0.0;
    }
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

    #[inline]
    fn has_fat_core(&self) -> bool {
        let width = self.style.widest_core;
        width >= FAT_CORE
            || self.pixel_size > 0.0
                && width * self.state.width_scale() >= FAT_CORE * self.pixel_size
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

/// Writes a bolt's halo, core and flares with the paint at `index`.
#[inline]
pub fn extrude_with_halo(
    chunk: &mut Chunk,
    paths: &BoltPaths,
    paint: &Paint,
    index: u32,
    is_wide: bool,
) {
    let strip_style = StripStyle::default()
        .with_paint(index)
        .with_halo(paint.glow_radius > 0.0 && !is_wide)
        .with_flares(paint.flare_radius > 0.0);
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
    let knots: [f32; WIDTH_KNOTS + 2] = core::array::from_fn(|knot| {
        (derive_seed(seed, knot as u64) >> 40) as f32 / (1 << 23) as f32 - 1.0
    });
    strips.scale_widths(first, |progress| {
        let position = progress * WIDTH_KNOTS as f32;
        let knot = (position as usize).min(WIDTH_KNOTS);
        let noise = knots[knot].lerp(knots[knot + 1], position - knot as f32);
        (1.0 + unevenness * noise) / widest_factor(unevenness)
    });
}

#[inline]
pub fn write_sparks(writer: &mut StripWriter, item: &DrawItem) {
    let DrawItem { state, style, subject, spark_trail, tint, .. } = *item;
    if let Some(settings) = &style.sparks {
        let paint = writer.paints.add(Paint::of_sparks(style, settings, state).tinted(tint));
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
