//! Lists the lightnings that some camera can see, from back to front.

use bevy::{camera::visibility::RenderLayers, platform::collections::HashMap, prelude::*};
use lightning_core::{BoltShapes, Growth, Joint, internal::Bounds, limits::MAX_POINTS};

use super::{
    appearance::{AppearanceInputs, Appearances},
    camera_view::{CameraView, Cameras},
    frame::{BatchKey, Frame},
    impact,
    paint::PAINTS_PER_CURVE,
    pixel_art::max_cells,
    ribbon,
    settings::LightningSettings,
};
use crate::{
    light::CastsLight,
    preset::component::AppliedPreset,
    reduced_flashing::setting::ReducedFlashing,
    state::{
        appearance::{DrawnImage, MAX_CLOUD_LIGHTS},
        caches::ShapeCache,
        display::DisplayState,
        layer::Role,
        lightning_state::LightningState,
    },
    style::{look::Blend, resolved::ResolvedStyle},
    util::warnings::Warnings,
};

const MAX_CAMERAS: usize = u64::BITS as usize;
/// A lightning frees its cached shapes after this many frames out of view.
const FRAMES_TO_KEEP_SHAPES: u16 = 120;

/// Each [group](BatchKey::alpha_group) has a halo tile, which can cost a screen of pixels to upscale.
const ALPHA_GROUPS: usize = 5;

/// The lightnings to draw in this frame, from back to front.
///
/// Each entity is listed at most once, which the `unsafe` in [`build`](super::build) relies on.
/// Only [`list_visible`] can change the list.
#[derive(Resource, Default, Deref)]
pub struct DrawList(Vec<VisibleLightning>);

#[derive(Clone, Copy)]
pub struct VisibleLightning {
    pub entity: Entity,
    pub key: BatchKey,
    /// The size of a pixel in world units, for the most zoomed-in camera that sees it. 0 if
    /// unknown.
    pub pixel_size: f32,
    /// The largest number of paints that the lightning can need.
    pub paints: u32,
    /// See [`LightningState::order`].
    order: u8,
    /// An estimate of its number of points.
    points: u32,
}

/// Fills the [`DrawList`] and the [`Frame`]'s list of cameras, and updates the spark trails.
pub fn list_visible(
    cameras: Cameras,
    mut lightnings: Query<(
        Entity,
        (&LightningState, &DisplayState),
        &ResolvedStyle,
        &InheritedVisibility,
        Option<&RenderLayers>,
        Option<&AppliedPreset>,
        AppearanceInputs,
        &mut ShapeCache,
    )>,
    mut views: Local<Vec<CameraView>>,
    mut list: ResMut<DrawList>,
    mut frame: ResMut<Frame>,
    settings: Res<LightningSettings>,
    (reduced, time): (Res<ReducedFlashing>, Option<Res<Time<Real>>>),
    lights: Query<(), With<CastsLight>>,
    (mut appearances, warnings): (Appearances, Res<Warnings>),
    mut image_indices: Local<HashMap<AssetId<Image>, u32>>,
) {
    frame.has_lights = !lights.is_empty();
    frame.limiter_delta =
        reduced.rules().limits_pixels.then(|| time.map(|time| time.delta()).unwrap_or_default());
    views.clear();
    frame.cameras.clear();
    frame.images.clear();
    image_indices.clear();
    for (entity, view) in CameraView::all(&cameras) {
        if views.len() == MAX_CAMERAS {
            warnings.once(
                "cameras",
                format_args!("lightning is drawn by only {MAX_CAMERAS} active 2D cameras; deactivate the cameras that you do not need"),
            );
            break;
        }
        views.push(view);
        frame.cameras.push(entity);
    }

    let list = &mut list.0;
    list.clear();
    for (entity, (simulated, display), style, visibility, layers, preset, inputs, mut cache) in
        &mut lightnings
    {
        let cache = cache.bypass_change_detection();
        let state = display.or(simulated);
        let is_shown = visibility.get()
            && state.role != Role::Invisible
            && !preset.is_some_and(|preset| preset.is_loading);
        cache.spark_trail = style.sparks.as_ref().map(|sparks| {
            let mut trail = cache.spark_trail.take().unwrap_or_default();
            trail.record(state, style, sparks);
            trail
        });
        let emitters = cache.spark_trail.as_ref().and_then(|trail| trail.bounds());
        appearances.update(entity, &inputs, (state, style), &mut cache.appearance);
        let appearance = cache.appearance.as_deref();
        let image = appearance.and_then(|appearance| appearance.image.as_ref());
        match (is_shown && appearance.is_none_or(|appearance| appearance.tint.w > 0.0))
            .then(|| {
                check_visibility(
                    entity,
                    state,
                    style,
                    image,
                    emitters,
                    layers.unwrap_or_default(),
                    &views,
                )
            })
            .flatten()
        {
            Some(mut visible) => {
                // A flat bolt is a ribbon with Bevy's default image, which is white.
                let id = image.map(DrawnImage::id).or(style.is_flat.then(AssetId::default));
                visible.key.image = id.map(|id| {
                    *image_indices.entry(id).or_insert_with(|| {
                        frame.images.push(id);
                        frame.images.len() as u32 - 1
                    })
                });
                cache.frames_unseen = 0;
                list.push(visible);
            }
            None if cache.frames_unseen < FRAMES_TO_KEEP_SHAPES => {
                cache.frames_unseen += 1;
                if cache.frames_unseen == FRAMES_TO_KEEP_SHAPES {
                    cache.shapes = BoltShapes::default();
                }
            }
            None => {}
        }
    }

    // The entity index breaks ties, so that overlapping alpha-blended bolts keep their order.
    list.sort_unstable_by(|a, b| {
        let tie_breaker = |visible: &VisibleLightning| {
            let BatchKey { blend, cameras, image, .. } = visible.key;
            (
                visible.order,
                blend as u8,
                cameras,
                image.map(|index| frame.images[index as usize]),
                visible.entity.index_u32(),
            )
        };
        a.key.z.total_cmp(&b.key.z).then_with(|| tie_breaker(a).cmp(&tie_breaker(b)))
    });
    keep_within_budget(list, settings.max_points, &warnings);
    assign_alpha_groups(list);
}

fn assign_alpha_groups(list: &mut [VisibleLightning]) {
    let count = list.iter().filter(|visible| visible.key.blend == Blend::Alpha).count();
    let alpha_blended = list.iter_mut().filter(|visible| visible.key.blend == Blend::Alpha);
    for (rank, visible) in alpha_blended.take(count).enumerate() {
        visible.key.alpha_group = (rank * ALPHA_GROUPS / count) as u8;
    }
}

/// Returns a lightning's entry for the [`DrawList`], or `None` if no camera sees it.
#[inline]
fn check_visibility(
    entity: Entity,
    state: &LightningState,
    style: &ResolvedStyle,
    image: Option<&DrawnImage>,
    emitters: Option<Bounds>,
    layers: &RenderLayers,
    views: &[CameraView],
) -> Option<VisibleLightning> {
    let (mut low, mut high) = state.course.bounds(&style.recipe)?;
    if let Some((sparks, emitters)) = style.sparks.as_ref().zip(emitters) {
        let range = sparks.range() * state.course.scale();
        (low, high) = (low.min(emitters.low - range), high.max(emitters.high + range));
    }
    let center = low.midpoint(high).extend(state.z);
    let reach = style.glow_reach.max(image.map_or(0.0, |image| ribbon::reach(image, style)));
    let half_size = (high - low) / 2.0 + reach * state.course.scale();

    let (mut cameras, mut pixel_size): (u64, Option<f32>) = (0, None);
    for (index, view) in views.iter().enumerate().filter(|(_, view)| view.layers.intersects(layers))
    {
        // Every camera on the lightning's layers draws it, even one that cannot see it. That avoids
        // splitting batches, and costs only clipping.
        cameras |= 1 << index;
        if view.sees(center, half_size) {
            pixel_size =
                Some(pixel_size.map_or(view.pixel_size, |finest| finest.min(view.pixel_size)));
        }
    }
    let pixel_size = pixel_size?;
    let scale = state.course.scale();
    let lengths = state.course.legs().iter().map(|leg| leg.start.distance(leg.end) / scale);
    let mut points: usize = lengths.map(|length| style.recipe.average_points(length)).sum();
    if state.course.figure().is_some() {
        points = points.max(Growth::default().points as usize);
    }
    if let Some(pixels) = style.pixels {
        points += max_cells(state.course.path_length(), pixels.size * scale);
    }
    let layers_per_bolt = match image {
        Some(DrawnImage::Cloud(_)) => MAX_CLOUD_LIGHTS as u32,
        _ => 1 + u32::from(image.is_some() || style.is_flat || style.has_opaque_rim()),
    };
    let sparks = style.sparks.as_ref().map_or(0, |sparks| 5 * sparks.max_alive());
    let curve = if style.has_keys_along() { PAINTS_PER_CURVE as u32 } else { 0 };
    let flares = match style.flares {
        [0.0, 0.0] => 0,
        [source, target] if source == target => 1,
        _ => 2 * style.bolts,
    };
    let impact_paints = if style.impact.is_some() { impact::MAX_PAINTS } else { 0 };
    Some(VisibleLightning {
        entity,
        key: BatchKey { z: state.z, blend: style.blend, cameras, image: None, alpha_group: 0 },
        pixel_size,
        order: state.order,
        paints: style.bolts * (layers_per_bolt + curve)
            + u32::from(sparks > 0)
            + flares
            + impact_paints,
        points: points.min(MAX_POINTS) as u32 * style.bolts * layers_per_bolt
            + sparks
            + impact_paints * impact::RING_SEGMENTS,
    })
}

/// Drops the lightnings that are furthest back until the rest fit the limits on points and paints.
fn keep_within_budget(list: &mut Vec<VisibleLightning>, max_points: usize, warnings: &Warnings) {
    // Joint indices have 32 bits, and one point can become several joints.
    let max_points = max_points.min(1 << 28);
    let (mut points, mut bolts): (usize, u32) = (0, 0);
    let last_dropped = list.iter().rposition(|visible| {
        points += visible.points as usize;
        bolts += visible.paints;
        points > max_points || bolts > Joint::MAX_PAINTS
    });
    if let Some(last_dropped) = last_dropped {
        list.drain(..=last_dropped);
        warnings.once(
            "LightningSettings::max_points",
            format_args!(
                "some lightnings are not drawn: there are more than `LightningSettings::max_points` \
                 ({max_points}) points or {} bolts in view",
                Joint::MAX_PAINTS
            ),
        );
    }
}
