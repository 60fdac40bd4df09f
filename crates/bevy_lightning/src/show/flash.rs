//! Sees to it that every strike's flash is seen, without holding up the game.
//!
//! While its shaders or preset are not ready, the flash is shown held at its brightest. What has not
//! been seen when the strike ends, as when several steps fall into one frame, plays on as an afterimage.

use bevy::{camera::visibility::RenderLayers, prelude::*};

use super::{
    geometry::ShapeCache, render::status::RenderStatus, smoothing::Steps, stand_in::StandIn,
};
use crate::{
    LightningPreset, LightningStyle, Strike, StrikeFinished, Struck,
    decide::whereabouts::Lineage,
    lightning::strike::Flash,
    preset::AppliedPreset,
    state::{LightningState, Pass, Timeline},
    style::resolved::ResolvedStyle,
};

/// A storm may strike on and on while nothing can be drawn.
const MAX_AFTERIMAGES: usize = 256;

/// How much of a strike has been seen.
#[derive(Component, Default)]
pub struct Exposure {
    /// The flash as it hit, until all of it has been seen.
    hit: Option<Flash>,
    has_begun: bool,
    /// The seconds by which what is seen is behind.
    held: f32,
}

#[derive(Component)]
pub struct Afterimage {
    has_begun: bool,
}

pub fn expect_flash(
    struck: On<Struck>,
    mut strikes: Query<(&LightningState, &mut Exposure)>,
    steps: Option<Res<Steps>>,
) {
    if let Ok((state, mut exposure)) = strikes.get_mut(struck.entity)
        && let Timeline::Strike(flash) = state.timeline
        && !(state.pass == Pass::Step && steps.is_some_and(|steps| steps.is_a_replay()))
    {
        *exposure = Exposure { hit: Some(flash), ..default() };
    }
}

fn is_ready(renderer: &RenderStatus, preset: Option<&AppliedPreset>) -> bool {
    !renderer.is_compiling() && !preset.is_some_and(|preset| preset.is_loading)
}

pub fn hold_flashes(
    mut strikes: Query<
        (&LightningState, Option<&AppliedPreset>, &mut Exposure, &mut StandIn),
        With<Strike>,
    >,
    renderer: Res<RenderStatus>,
) {
    for (decided, preset, mut exposure, mut stand_in) in &mut strikes {
        if decided.pass == Pass::Frame && stand_in.state.is_some() {
            stand_in.state = None;
        }
        let Timeline::Strike(mut flash) = stand_in.or(decided).timeline else { continue };
        if exposure.hit.is_none_or(|hit| hit.number != flash.number) {
            continue;
        }
        let decided_since_hit: f32 = flash.since_hit;
        if !exposure.has_begun {
            exposure.has_begun = is_ready(&renderer, preset);
            if !exposure.has_begun {
                exposure.held = flash.since_hit.max(0.0);
            }
            flash.since_hit -= exposure.held;
            if flash.is_past_its_peak() {
                flash.since_hit = 0.0;
            }
        } else {
            flash.since_hit -= exposure.held;
        }
        if flash.since_hit != decided_since_hit {
            let state = stand_in.state.get_or_insert_with(|| Box::new(decided.clone()));
            state.timeline = Timeline::Strike(flash);
        }
    }
}

pub fn leave_afterimage(
    finished: On<StrikeFinished>,
    mut strikes: Query<(
        (&LightningState, &ResolvedStyle, Option<&RenderLayers>),
        Option<(&LightningStyle, &LightningPreset, &AppliedPreset)>,
        &mut Exposure,
    )>,
    lineage: Lineage,
    afterimages: Query<(), With<Afterimage>>,
    mut commands: Commands,
) {
    let Ok(((decided, style, layers), preset, mut exposure)) = strikes.get_mut(finished.entity)
    else {
        return;
    };
    let Exposure { hit: Some(hit), has_begun, held } = core::mem::take(&mut *exposure) else {
        return;
    };
    // Visibility may never have been propagated to a strike that lived within one frame.
    let is_hidden = lineage.hides(finished.entity);
    if has_begun && held == 0.0 || is_hidden || afterimages.count() >= MAX_AFTERIMAGES {
        return;
    }

    let since_hit: f32 = if has_begun { (hit.strike.burn() - held).max(0.0) } else { 0.0 };
    let timeline = Timeline::Strike(Flash { since_hit, ..hit });
    // Its own state stays dark, so that it hits nothing.
    let mut afterimage: EntityCommands = commands.spawn((
        (Afterimage { has_begun }, LightningState::default(), ShapeCache::default()),
        StandIn {
            state: Some(Box::new(LightningState { timeline, ..decided.clone() })),
            route: None,
        },
        (style.clone(), layers.cloned().unwrap_or_default(), InheritedVisibility::VISIBLE),
    ));
    if let Some((style, preset, applied)) = preset.filter(|(.., applied)| applied.is_loading) {
        afterimage.insert((style.clone(), preset.clone(), applied.clone()));
    }
}

/// They play in real time, since no game knows of them to despawn them while it is paused.
pub fn play_afterimages(
    mut afterimages: Query<(Entity, Option<&AppliedPreset>, &mut Afterimage, &mut StandIn)>,
    renderer: Res<RenderStatus>,
    time: Res<Time<Real>>,
    mut commands: Commands,
) {
    for (entity, preset, mut afterimage, mut stand_in) in &mut afterimages {
        if !afterimage.has_begun {
            afterimage.has_begun = is_ready(&renderer, preset);
        } else if let Some(Timeline::Strike(flash)) =
            stand_in.state.as_mut().map(|state| &mut state.timeline)
        {
            flash.since_hit += time.delta_secs();
            flash.clock = flash.clock.saturating_add(time.delta());
            if flash.since_hit >= flash.strike.burn() {
                stand_in.state = None;
                commands.entity(entity).try_despawn();
            }
        }
    }
}
