//! Explains why a lightning is not visible.

use bevy::{
    camera::visibility::RenderLayers, ecs::entity_disabling::Disabled, ecs::system::SystemParam,
    prelude::*,
};

use crate::{
    components::{clock::LightningClock, lightning::Lightning, strike::StrikeStatus},
    geometry::{
        camera_view::{CameraView, Cameras},
        render_status::RenderStatus,
    },
    preset::component::AppliedPreset,
    query::hit_tests::{DrawnBolt, LightningQuery},
    state::lightning_state::LightningState,
    style::resolved::ResolvedStyle,
    util::warnings::Warnings,
};

/// How long to wait before warning, because a game may briefly have no camera, as when it changes
/// levels.
const FRAMES_WITHOUT_A_CAMERA: u32 = 300;

/// The reason why a lightning, storm or chain is invisible, or only partly visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum HiddenReason {
    #[error("Disabled: its entity has the `Disabled` component.")]
    Disabled,
    #[error("Hidden: check its `Visibility` and its ancestors'.")]
    Hidden,
    #[error("Not ready: its preset file is still loading.")]
    Loading,
    #[error("Not ready: its shaders are still compiling.")]
    Compiling,
    #[error("Blocked: it starts inside the obstacle {0}.")]
    BlockedAtStart(Entity),
    #[error("Blocked: it stops at the obstacle {0}.")]
    Blocked(Entity),
    #[error("Switched off: set `enabled` to true.")]
    SwitchedOff,
    #[error("Idle: it is `Reusable`, and waits for `FireLightning`.")]
    Resting,
    #[error("An endpoint is despawned or has no finite `Transform`.")]
    Nowhere,
    #[error("No camera: lightning needs an active `Camera2d`.")]
    NoCamera,
    #[error("No camera shares one of its `RenderLayers`.")]
    OnOtherLayers,
    #[error("Out of view: its z is past the camera's near or far plane.")]
    OutOfDepth,
    #[error("Out of view: it is outside every camera's view.")]
    OutOfView,
}

/// The queries that [`why_hidden`] reads.
#[derive(SystemParam)]
pub struct VisibilityChecks<'w, 's> {
    entities: Query<
        'w,
        's,
        (
            Has<Disabled>,
            &'static InheritedVisibility,
            Option<&'static AppliedPreset>,
            Option<&'static RenderLayers>,
            Option<&'static LightningClock>,
        ),
        Allow<Disabled>,
    >,
    states: Query<
        'w,
        's,
        (&'static Lightning, &'static LightningState, &'static ResolvedStyle, StrikeStatus),
    >,
    lightnings: LightningQuery<'w, 's>,
    cameras: Cameras<'w, 's>,
    renderer: Option<Res<'w, RenderStatus>>,
}

/// A system that returns the first reason why an entity is not visible, if there is one.
pub fn why_hidden(In(entity): In<Entity>, checks: VisibilityChecks) -> Option<HiddenReason> {
    let VisibilityChecks { entities, states, lightnings, cameras, renderer } = checks;
    let (disabled, visibility, preset, layers, clock) = entities.get(entity).ok()?;
    // A new entity has no bolts and no inherited visibility until the plugin has run.
    if !disabled && clock.is_some_and(LightningClock::is_unstarted) {
        return None;
    }
    let lightning = states.get(entity).ok();
    let bolts = lightnings.bolts(entity);

    let mut views: Vec<CameraView> = CameraView::all(&cameras).map(|(_, view)| view).collect();
    let has_camera = !views.is_empty();
    views.retain(|view| view.layers.intersects(layers.unwrap_or_default()));

    let no_bolts = lightning.as_ref().and_then(|(lightning, state, _, strike)| {
        match lightnings.blocked_by(entity) {
            _ if !bolts.is_empty() => None,
            _ if strike.is_idle() => Some(HiddenReason::Resting),
            Some(obstacle) if state.end().is_none() => Some(HiddenReason::BlockedAtStart(obstacle)),
            _ if !lightning.enabled => Some(HiddenReason::SwitchedOff),
            _ => state.end().is_none().then_some(HiddenReason::Nowhere),
        }
    });
    [
        disabled.then_some(HiddenReason::Disabled),
        (renderer.is_some() && !visibility.get()).then_some(HiddenReason::Hidden),
        preset.is_some_and(|preset| preset.is_loading).then_some(HiddenReason::Loading),
        no_bolts,
        (!has_camera).then_some(HiddenReason::NoCamera),
        views.is_empty().then_some(HiddenReason::OnOtherLayers),
        renderer.is_some_and(|renderer| renderer.is_compiling()).then_some(HiddenReason::Compiling),
        lightning.and_then(|(_, state, style, _)| check_out_of_view(&views, &bolts, state, style)),
        lightnings.blocked_by(entity).map(HiddenReason::Blocked),
    ]
    .into_iter()
    .flatten()
    .next()
}

/// Checks whether the bolts are outside every view. It tests their segments, because the culling
/// bounds are far wider.
fn check_out_of_view(
    views: &[CameraView],
    bolts: &[DrawnBolt],
    state: &LightningState,
    style: &ResolvedStyle,
) -> Option<HiddenReason> {
    let start = bolts.first()?.paths[0].points[0].extend(state.z);
    if !views.iter().any(|view| view.sees_depth_of(start)) {
        return Some(HiddenReason::OutOfDepth);
    }
    let mut segments =
        bolts.iter().flat_map(|bolt| &bolt.paths).flat_map(|path| path.points.windows(2));
    let in_view = segments.any(|ends| {
        let center = ends[0].midpoint(ends[1]).extend(state.z);
        let half_size = (ends[1] - ends[0]).abs() / 2.0 + style.core_width * state.course.scale();
        views.iter().any(|view| view.sees(center, half_size))
    });
    (!in_view).then_some(HiddenReason::OutOfView)
}

/// Warns once if there is a visible lightning but no `Camera2d`.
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
            .once("Camera2d", "no lightning is drawn, because there is no `Camera2d`; spawn one");
    }
}
