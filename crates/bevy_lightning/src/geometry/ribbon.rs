//! Builds ribbons: strips with hard edges that show an image. They draw textured bolts, flat bolts, and the
//! light inside clouds.
//!
//! They use the same joints as other strips, and their paint says which part of the image to show. The position along
//! the image comes from each joint's progress from the source to the target. Neighbouring quads share that value and a
//! fork takes it from its root, so the image does not tear.
//!
//! Each function returns what [`smooth::write_strips`] does.

use bevy::prelude::*;
use lightning_core::{Bolt, Joint, StripStyle, derive_seed};

use super::{
    impact,
    paint::{Paint, Ribbon},
    smooth,
    strip_writer::{DrawItem, StripWriter},
};
use crate::{
    state::appearance::{BoltTexture, CloudGlow, DrawnImage},
    style::resolved::{ResolvedStyle, widest_factor},
};

/// The shortest segment, in widths of the ribbon. With shorter ones its corners would fold over.
const TEXTURE_SPACING: f32 = 1.0;
const FLAT_SPACING: f32 = 0.9;
/// More tiles than this would be finer than the joints' 14 bits of progress.
const MAX_TILES: f32 = 4096.0;

/// How far a ribbon may reach from its path, in style units. A sharp corner reaches a whole width.
pub fn reach(image: &DrawnImage, style: &ResolvedStyle) -> f32 {
    match image {
        DrawnImage::Bolt(texture) => {
            1.1 * texture.width * style.widest_ramp() * widest_factor(style.unevenness)
        }
        DrawnImage::Cloud(cloud) => cloud.height / 2.0,
    }
}

pub fn write_textured(writer: &mut StripWriter, item: DrawItem, texture: &BoltTexture) -> f32 {
    let DrawItem { state, style, tint, .. } = item;
    let wide_radius = if texture.halo { item.wide_halo_radius() } else { f32::INFINITY };
    let tiles = texture
        .tile_length
        .map_or(1.0, |length| state.course.path_length() / (length * state.width_scale()));
    // On a loop, progress runs to the far side and back.
    let tiles =
        if state.course.is_closed() && texture.tile_length.is_some() { tiles / 2.0 } else { tiles };
    impact::write(writer, &item, wide_radius.is_finite());
    for bolt in state.bolts(style) {
        let halo = writer.paints.of_bolt(&item, &bolt, tint);
        let ribbon = Ribbon {
            colors: [Vec3::splat(style.intensity).extend(bolt.brightness) * tint; 2],
            width: texture.width
                * Paint::width_factor(style, &bolt, state)
                * widest_factor(style.unevenness),
            uv_rect: frame_of(texture, &bolt, state.seed),
            tiles: tiles.min(MAX_TILES),
            offset: (-texture.scrolled.at(bolt.clock)).rem_euclid(1.0) as f32,
            is_vertical: texture.sheet.is_vertical,
            ..default()
        };
        let paint = halo.with_ribbon(ribbon);
        let indices =
            [texture.halo.then(|| writer.paints.add(halo)), Some(writer.paints.add(paint))];
        let subject = item
            .subject
            .with_halo_spacing(smooth::halo_spacing(&halo))
            .with_core_spacing(TEXTURE_SPACING * paint.widest_core());
        let paths = writer.tracer.trace(&subject, &bolt, item.shapes);
        if let [Some(index), _] = indices {
            let mut halo = halo;
            smooth::write_odd_flares(
                &mut writer.paints,
                &mut writer.chunk,
                &item,
                &bolt,
                &mut halo,
                paths,
            );
            let first = writer.chunk.strips.joints().len();
            smooth::extrude_with_halo(
                &mut writer.chunk,
                paths,
                &halo,
                index,
                wide_radius.is_finite(),
            );
            writer.chunk.strips.remove_cores(first);
        }
        let first = writer.chunk.strips.joints().len();
        writer
            .chunk
            .strips
            .extrude(paths, StripStyle::default().with_paint(indices[1].unwrap_or_default()));
        writer.chunk.strips.reverse_order(first);
        smooth::vary_widths(&mut writer.chunk.strips, first, &item, &bolt);
        writer.stats.bolts += 1;
        writer.stats.points += paths.point_count();
    }
    smooth::write_sparks(writer, &item);
    wide_radius
}

/// The corner and the size of a bolt's frame, as fractions of the sheet.
fn frame_of(texture: &BoltTexture, bolt: &Bolt, seed: u64) -> Vec4 {
    let count = texture.sheet.frame_count;
    let frame = if texture.played.is_moving() {
        ((texture.played.at(bolt.clock) + 1e-3).floor() as i64).rem_euclid(count.into()) as u32
    } else {
        (derive_seed(seed, bolt.number) % u64::from(count)) as u32
    };
    let corner = texture.first_cell.min + texture.sheet.cell(frame) * texture.cell_size;
    Vec4::from((corner, texture.first_cell.size()))
}

/// Each bolt is its outline, and then its core over that, so that forks join with no line between them.
pub fn write_flat(writer: &mut StripWriter, item: DrawItem) -> f32 {
    let DrawItem { state, style, tint, .. } = item;
    let outline = (style.glow_width - style.core_width).max(0.0) / 2.0 * state.width_scale();
    impact::write_flat(writer, &item, outline);
    for bolt in state.bolts(style) {
        let undimmed = bolt.with_brightness(1.0).with_fork_brightness(1.0);
        let plain = writer.paints.of_bolt(&item, &undimmed, tint.with_w(1.0));
        let subject = item.subject.with_core_spacing(FLAT_SPACING * plain.widest_core());
        // Its outline would show through a core that faded.
        let thinning = (bolt.brightness * tint.w).sqrt();
        let layers = [
            (outline > 0.0).then(|| plain.flat_outline(thinning, outline * bolt.width.sqrt())),
            Some(plain.flat_core(thinning)),
        ];
        let indices = layers.map(|paint| Some(writer.paints.add(paint?)));
        let paths = writer.tracer.trace(&subject, &bolt, item.shapes);
        let first = writer.chunk.strips.joints().len();
        for index in indices.into_iter().flatten() {
            writer.chunk.strips.extrude(paths, StripStyle::default().with_paint(index));
        }
        smooth::vary_widths(&mut writer.chunk.strips, first, &item, &bolt);
        writer.stats.bolts += 1;
        writer.stats.points += paths.point_count();
    }
    smooth::write_sparks(writer, &item);
    f32::INFINITY
}

/// Draws the cloud's image once for each of its lights.
pub fn write_cloud(writer: &mut StripWriter, item: DrawItem, cloud: &CloudGlow) -> f32 {
    for leg in item.state.course.legs().iter().take(1) {
        let normal = (leg.end - leg.start).normalize_or(Vec2::X).perp();
        for (position, color) in cloud.lights.into_iter().flatten() {
            let ribbon = Ribbon {
                colors: [color.extend(1.0); 2],
                width: cloud.height,
                uv_rect: cloud.uv_rect,
                tiles: 1.0,
                light: Some((position, cloud.radius)),
                ..default()
            };
            let paint = writer.paints.add(Paint::even(item.state.z).with_ribbon(ribbon));
            let ends = [(leg.start, 0.0), (leg.end, 1.0)];
            writer.chunk.strips.push(ends.map(|(end, progress)| {
                Joint::of_streak(end, normal, 1.0, progress, paint).as_trunk()
            }));
        }
    }
    f32::INFINITY
}
