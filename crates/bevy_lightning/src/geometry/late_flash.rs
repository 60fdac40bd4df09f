//! Makes sure that every strike's flash is seen, without delaying the simulation.
//!
//! While a strike's shaders or preset are not ready, its flash is frozen at its brightest. Any part
//! that has not been drawn when the strike ends, as when several fixed steps fall into one frame,
//! plays on as an afterimage.

use bevy::{ecs::query::QueryData, prelude::*};

use super::{
    interpolation::{FixedStepTimes, is_interpolated},
    render_status::{DrawMode, RenderStatus},
};
use crate::{
    components::strike::Strike,
    effects::strike::events::{StrikeFaded, StrikeLanded},
    inheritance::{Inherited, Scope, inherit},
    preset::component::{AppliedPreset, LightningPreset},
    reduced_flashing::setting::ReducedFlashing,
    state::{
        caches::ShapeCache,
        display::{DisplayState, FlashDisplay},
        flash::Flash,
        layer::{LayerTag, Role},
        lightning_state::{LightningState, Timeline},
    },
    style::{component::LightningStyle, resolved::ResolvedStyle, texture::LightningTexture},
    util::hierarchy::VisibilityQuery,
};

/// Limits the afterimages, because a storm may keep striking while nothing can be drawn.
const MAX_AFTERIMAGES: usize = 256;

/// Marks an entity that draws the rest of a finished strike's flash. It hits nothing.
#[derive(Component)]
pub struct Afterimage {
    has_begun: bool,
}

/// Stores a strike's flash when it hits, unless rollback or a seek is repeating that hit.
pub fn record_hit(
    landed: On<StrikeLanded>,
    mut strikes: Query<(&LightningState, &mut FlashDisplay)>,
    steps: Option<Res<FixedStepTimes>>,
) {
    if let Ok((state, mut flash_display)) = strikes.get_mut(landed.struck.entity)
        && !landed.is_replay
        && state.role != Role::Invisible
        && let Timeline::Strike(flash) = state.timeline
        && !steps.is_some_and(|steps| steps.is_replaying(state))
    {
        *flash_display = FlashDisplay { hit: Some(flash), ..default() };
    }
}

/// What decides whether a flash can be drawn.
#[derive(QueryData)]
pub struct Readiness {
    style: &'static ResolvedStyle,
    preset: Option<&'static AppliedPreset>,
    has_texture: Has<LightningTexture>,
}

impl ReadinessItem<'_, '_> {
    /// Asks for the flash's pipelines, and returns whether they and its preset are there.
    fn request(&self, renderer: &RenderStatus, reduced: ReducedFlashing) -> bool {
        let ResolvedStyle { blend, is_flat, .. } = *self.style;
        let mode =
            DrawMode { blend, has_ribbons: is_flat, is_limited: reduced.rules().limits_pixels };
        // The plain bolt is drawn while a texture loads, so that needs both modes.
        let is_compiled = renderer.request(mode)
            & (!self.has_texture || renderer.request(DrawMode { has_ribbons: true, ..mode }));
        is_compiled && !self.preset.is_some_and(|preset| preset.is_loading)
    }
}

/// Holds each flash back until it can be drawn, and then plays it with that delay.
pub fn delay_flashes(
    mut strikes: Query<
        (&LightningState, Readiness, &mut FlashDisplay, &mut DisplayState),
        With<Strike>,
    >,
    (renderer, reduced): (Res<RenderStatus>, Res<ReducedFlashing>),
) {
    for (simulated, readiness, mut flash_display, mut display) in &mut strikes {
        // A strike that waits or grows asks too, so that it seldom has to be held back.
        let is_ready = flash_display.has_begun || readiness.request(&renderer, *reduced);
        if display.state.is_some() && !is_interpolated(simulated) {
            display.state = None;
        }
        let Timeline::Strike(mut flash) = display.or(simulated).timeline else { continue };
        if flash_display.hit.is_none_or(|hit| hit.number != flash.number) {
            continue;
        }
        let simulated_since_hit = flash.since_hit;
        if !flash_display.has_begun {
            flash_display.has_begun = is_ready;
            if !flash_display.has_begun {
                flash_display.delay = flash.since_hit.max(0.0);
            }
            flash.since_hit -= flash_display.delay;
            if flash.is_past_peak() {
                flash.since_hit = 0.0;
            }
        } else {
            flash.since_hit -= flash_display.delay;
        }
        if flash.since_hit != simulated_since_hit {
            let state = display.state.get_or_insert_with(|| Box::new(simulated.clone()));
            state.timeline = Timeline::Strike(flash);
        }
    }
}

/// Spawns an [`Afterimage`] if a strike finishes before all of its flash has been drawn.
pub fn spawn_afterimage(
    faded: On<StrikeFaded>,
    mut strikes: Query<(
        (&LightningState, &ResolvedStyle),
        Option<(&LightningStyle, &LightningPreset, &AppliedPreset)>,
        Option<&LayerTag>,
        &mut FlashDisplay,
    )>,
    visibility_query: VisibilityQuery,
    afterimages: Query<(), With<Afterimage>>,
    mut commands: Commands,
) {
    let Ok(((simulated, style), preset, layer, mut flash_display)) = strikes.get_mut(faded.0)
    else {
        return;
    };
    let FlashDisplay { hit: Some(hit), has_begun, delay } = core::mem::take(&mut *flash_display)
    else {
        return;
    };
    // Visibility may never have been propagated to a strike that lived within one frame.
    let is_hidden = visibility_query.is_hidden(faded.0);
    // The rest of a flash would come too late after its afterglow.
    let has_lingered = layer.is_some_and(|tag| tag.linger > 0.0);
    if has_begun && (delay == 0.0 || has_lingered)
        || is_hidden
        || afterimages.count() >= MAX_AFTERIMAGES
    {
        return;
    }

    let since_hit = if has_begun { (hit.timing.seconds_after_hit() - delay).max(0.0) } else { 0.0 };
    let timeline = Timeline::Strike(Flash { since_hit, ..hit });
    // The afterimage's simulated state stays dark, so that it hits nothing.
    let mut afterimage: EntityCommands = commands.spawn((
        (Afterimage { has_begun }, LightningState::default(), ShapeCache::default()),
        DisplayState {
            state: Some(Box::new(LightningState { timeline, ..simulated.clone() })),
            route: None,
        },
        (style.clone(), Inherited::default(), InheritedVisibility::VISIBLE),
    ));
    if let Some((style, preset, applied)) = preset.filter(|(.., applied)| applied.is_loading) {
        afterimage.insert((style.clone(), preset.clone(), applied.clone()));
    }
    let (strike, afterimage) = (faded.0, afterimage.id());
    commands.queue(move |world: &mut World| inherit(world, strike, afterimage, Scope::Drawing));
}

/// Advances the afterimages, and despawns those that have faded. They use real time, because a
/// paused game does not know of them and so could not despawn them.
pub fn play_afterimages(
    mut afterimages: Query<(Entity, Readiness, &mut Afterimage, &mut DisplayState)>,
    (renderer, reduced): (Res<RenderStatus>, Res<ReducedFlashing>),
    time: Res<Time<Real>>,
    mut commands: Commands,
) {
    for (entity, readiness, mut afterimage, mut display) in &mut afterimages {
        if !afterimage.has_begun {
            afterimage.has_begun = readiness.request(&renderer, *reduced);
        } else if let Some(Timeline::Strike(flash)) =
            display.state.as_mut().map(|state| &mut state.timeline)
        {
            flash.since_hit += time.delta_secs();
            flash.clock = flash.clock.saturating_add(time.delta());
            if flash.since_hit >= flash.timing.seconds_after_hit() {
                display.state = None;
                commands.entity(entity).try_despawn();
            }
        }
    }
}
