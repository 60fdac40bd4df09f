//! Lists the lightnings that some camera can see, from back to front.

use bevy::{camera::visibility::RenderLayers, prelude::*};
use lightning_core::{BoltShapes, Joint, internal::Bounds};

use super::{
    LightningSettings, ShapeCache,
    frame::{BatchKey, Frame},
    pixel_art::most_cells,
};
use crate::{
    CastsLight, ReducedFlashing,
    preset::AppliedPreset,
    show::stand_in::StandIn,
    show::view::{Cameras, View},
    state::LightningState,
    style::resolved::ResolvedStyle,
    warnings::Warnings,
};

const MAX_CAMERAS: usize = u64::BITS as usize;
/// A lightning that has been out of view for this many frames gives up its shapes.
const FRAMES_TO_KEEP_SHAPES: u16 = 120;

/// It has each entity at most once, which the `unsafe` in [`build`](super::build) rests on. Only
/// [`list_visible`] can change it.
#[derive(Resource, Default, Deref)]
pub struct DrawList(Vec<Visible>);

#[derive(Clone, Copy)]
pub struct Visible {
    pub entity: Entity,
    pub key: BatchKey,
    /// The size of a pixel in the sharpest view of it, in world units. 0 if that is unknown.
    pub pixel: f32,
    /// The most paints that it can need, and about how many points it has.
    pub paints: u32,
    points: u32,
}

pub fn list_visible(
    cameras: Cameras,
    mut lightnings: Query<(
        Entity,
        (&LightningState, &StandIn),
        &ResolvedStyle,
        &InheritedVisibility,
        Option<&RenderLayers>,
        Option<&AppliedPreset>,
        &mut ShapeCache,
    )>,
    mut views: Local<Vec<View>>,
    mut list: ResMut<DrawList>,
    mut frame: ResMut<Frame>,
    settings: Res<LightningSettings>,
    (reduced, time): (Res<ReducedFlashing>, Option<Res<Time<Real>>>),
    lights: Query<(), With<CastsLight>>,
    warnings: Res<Warnings>,
) {
    frame.has_lights = !lights.is_empty();
    frame.limiter_delta = reduced.0.then(|| time.map(|time| time.delta()).unwrap_or_default());
    views.clear();
    frame.cameras.clear();
    for (entity, view) in View::all(&cameras) {
        if views.len() == MAX_CAMERAS {
            warnings.once(
                "cameras",
                format_args!("lightning is drawn by only {MAX_CAMERAS} active 2D cameras"),
            );
            break;
        }
        views.push(view);
        frame.cameras.push(entity);
    }

    let list: &mut Vec<Visible> = &mut list.0;
    list.clear();
    for (entity, (decided, stand_in), style, visibility, layers, preset, mut cache) in
        &mut lightnings
    {
        let shown = visibility.get() && !preset.is_some_and(|preset| preset.is_loading);
        let cache: &mut ShapeCache = cache.bypass_change_detection();
        let state = stand_in.or(decided);
        cache.spark_trail = style.sparks.as_ref().map(|sparks| {
            let mut trail = cache.spark_trail.take().unwrap_or_default();
            trail.record(state, style, sparks.lifetime);
            trail
        });
        let emitters = cache.spark_trail.as_ref().and_then(|trail| trail.bounds());
        match shown
            .then(|| look_for(entity, state, style, emitters, layers.unwrap_or_default(), &views))
            .flatten()
        {
            Some(visible) => {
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

    // The entity settles ties, so that overlapping alpha-blended bolts keep their order.
    list.sort_unstable_by(|a, b| {
        let rest = |visible: &Visible| {
            (visible.key.blend as u8, visible.key.cameras, visible.entity.index_u32())
        };
        a.key.z.total_cmp(&b.key.z).then_with(|| rest(a).cmp(&rest(b)))
    });
    keep_within_budget(list, settings.max_points, &warnings);
}

#[inline]
fn look_for(
    entity: Entity,
    state: &LightningState,
    style: &ResolvedStyle,
    emitters: Option<Bounds>,
    layers: &RenderLayers,
    views: &[View],
) -> Option<Visible> {
    let (mut low, mut high) = state.course.bounds(&style.recipe)?;
    if let Some((sparks, emitters)) = style.sparks.as_ref().zip(emitters) {
        let range: f32 = sparks.range() * state.course.scale();
        (low, high) = (low.min(emitters.low - range), high.max(emitters.high + range));
    }
    let center: Vec3 = low.midpoint(high).extend(state.z);
    let half_size: Vec2 = (high - low) / 2.0 + style.light_radius * state.course.scale();

    let (mut cameras, mut pixel): (u64, Option<f32>) = (0, None);
    for (index, view) in views.iter().enumerate().filter(|(_, view)| view.layers.intersects(layers))
    {
        // A camera that does not see it still gets it, which splits no batch and costs only clipping.
        cameras |= 1 << index;
        if view.sees(center, half_size) {
            pixel = Some(pixel.map_or(view.pixel, |finest| finest.min(view.pixel)));
        }
    }
    let pixel: f32 = pixel?;
    let scale: f32 = state.course.scale();
    let lengths = state.course.legs().iter().map(|leg| leg.start.distance(leg.end) / scale);
    let mut points: usize = lengths.map(|length| style.recipe.average_points(length)).sum();
    if let Some(pixels) = style.pixels {
        points += most_cells(state.course.way_length(), pixels.size * scale);
    }
    let sparks: u32 = style.sparks.as_ref().map_or(0, |sparks| 5 * sparks.most());
    Some(Visible {
        entity,
        key: BatchKey { z: state.z, blend: style.blend, cameras },
        pixel,
        paints: style.bolts + u32::from(sparks > 0),
        points: points.min(crate::limits::MAX_POINTS) as u32 * style.bolts + sparks,
    })
}

fn keep_within_budget(list: &mut Vec<Visible>, max_points: usize, warnings: &Warnings) {
    // Joints are counted in 32 bits, and a point can become several.
    let max_points: usize = max_points.min(1 << 28);
    let (mut points, mut bolts): (usize, u32) = (0, 0);
    let last_dropped: Option<usize> = list.iter().rposition(|visible| {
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
