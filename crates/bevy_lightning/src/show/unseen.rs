//! Says why nothing is seen.

use bevy::{
    camera::visibility::RenderLayers, ecs::entity_disabling::Disabled, ecs::system::SystemParam,
    prelude::*,
};

use super::view::{Cameras, View};
use crate::{
    DrawnBolt, Lightning, LightningQuery, decide::strike::Striking, preset::AppliedPreset,
    show::render::status::RenderStatus, state::LightningState, style::resolved::ResolvedStyle,
    warnings::Warnings,
};

/// A game may have no camera at all for a moment, as when it changes levels.
const FRAMES_WITHOUT_A_CAMERA: u32 = 300;

/// What keeps a lightning, storm or chain from being seen, or from being seen whole.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum Unseen {
    #[error("Disabled: its entity has `Disabled`.")]
    Disabled,
    #[error("Hidden: its `Visibility`, or that of a parent, hides it.")]
    Hidden,
    #[error("Still loading: its preset file is on its way.")]
    Loading,
    #[error("Still loading: its shaders are compiling.")]
    Compiling,
    #[error("Its start is blocked, inside the obstacle {0}.")]
    BlockedAtStart(Entity),
    #[error("It is blocked: it stops at the obstacle {0}.")]
    Blocked(Entity),
    #[error("Switched off: `enabled` is false.")]
    SwitchedOff,
    #[error("Resting: it is `Reusable`, and waits to be fired.")]
    Resting,
    #[error("Nowhere: an end is gone, or has no finite `Transform`.")]
    Nowhere,
    #[error("No camera: lightning needs an active `Camera2d`.")]
    NoCamera,
    #[error("No camera shares one of its `RenderLayers`.")]
    OnOtherLayers,
    #[error("Its z is out of view: past the camera's near or far plane.")]
    OutOfDepth,
    #[error("It is out of view of every camera.")]
    OutOfView,
}

/// What [`why_unseen`] looks at.
#[derive(SystemParam)]
pub struct Evidence<'w, 's> {
    entities: Query<
        'w,
        's,
        (
            Has<Disabled>,
            &'static InheritedVisibility,
            Option<&'static AppliedPreset>,
            Option<&'static RenderLayers>,
        ),
        Allow<Disabled>,
    >,
    states: Query<
        'w,
        's,
        (&'static Lightning, &'static LightningState, &'static ResolvedStyle, Striking),
    >,
    lightnings: LightningQuery<'w, 's>,
    cameras: Cameras<'w, 's>,
    renderer: Option<Res<'w, RenderStatus>>,
}

/// A system that gives the first reason why an entity is not seen.
pub fn why_unseen(In(entity): In<Entity>, evidence: Evidence) -> Option<Unseen> {
    let Evidence { entities, states, lightnings, cameras, renderer } = evidence;
    let (disabled, visibility, preset, layers) = entities.get(entity).ok()?;
    let lightning = states.get(entity).ok();
    let bolts: Vec<DrawnBolt> = lightnings.bolts(entity);

    let mut views: Vec<View> = View::all(&cameras).map(|(_, view)| view).collect();
    let has_camera = !views.is_empty();
    views.retain(|view| view.layers.intersects(layers.unwrap_or_default()));

    let no_bolts = lightning.as_ref().and_then(|(lightning, state, _, striking)| match lightnings
        .blocked_by(entity)
    {
        _ if !bolts.is_empty() => None,
        _ if striking.rests() => Some(Unseen::Resting),
        Some(obstacle) if state.end().is_none() => Some(Unseen::BlockedAtStart(obstacle)),
        _ if !lightning.enabled => Some(Unseen::SwitchedOff),
        _ => state.end().is_none().then_some(Unseen::Nowhere),
    });
    [
        disabled.then_some(Unseen::Disabled),
        (renderer.is_some() && !visibility.get()).then_some(Unseen::Hidden),
        preset.is_some_and(|preset| preset.is_loading).then_some(Unseen::Loading),
        no_bolts,
        (!has_camera).then_some(Unseen::NoCamera),
        views.is_empty().then_some(Unseen::OnOtherLayers),
        renderer.is_some_and(|renderer| renderer.is_compiling()).then_some(Unseen::Compiling),
        lightning.and_then(|(_, state, style, _)| outside(&views, &bolts, state, style)),
        lightnings.blocked_by(entity).map(Unseen::Blocked),
    ]
    .into_iter()
    .flatten()
    .next()
}

/// By the bolts themselves, as the bounds that cull them are far wider.
fn outside(
    views: &[View],
    bolts: &[DrawnBolt],
    state: &LightningState,
    style: &ResolvedStyle,
) -> Option<Unseen> {
    let start: Vec3 = bolts.first()?.paths[0].points[0].extend(state.z);
    if !views.iter().any(|view| view.sees_depth_of(start)) {
        return Some(Unseen::OutOfDepth);
    }
    let mut segments =
        bolts.iter().flat_map(|bolt| &bolt.paths).flat_map(|path| path.points.windows(2));
    let in_view = segments.any(|ends| {
        let center: Vec3 = ends[0].midpoint(ends[1]).extend(state.z);
        let half_size: Vec2 =
            (ends[1] - ends[0]).abs() / 2.0 + style.core_width * state.course.scale();
        views.iter().any(|view| view.sees(center, half_size))
    });
    (!in_view).then_some(Unseen::OutOfView)
}

pub fn warn_of_no_camera(
    cameras: Query<Has<Camera2d>, (With<Camera>, Allow<Disabled>)>,
    lightnings: Query<&InheritedVisibility, With<Lightning>>,
    warnings: Res<Warnings>,
    mut frames: Local<u32>,
) {
    if cameras.iter().any(|is_2d| is_2d) || !lightnings.iter().any(|shown| shown.get()) {
        *frames = 0;
        return;
    }
    *frames = frames.saturating_add(1);
    if !cameras.is_empty() || *frames > FRAMES_WITHOUT_A_CAMERA {
        warnings
            .once("Camera2d", "no lightning is drawn: it needs a `Camera2d`, and there is none");
    }
}
