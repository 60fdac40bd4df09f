//! Draws what is decided in steps as it would be in this frame, on the transforms as they are now.

use core::time::Duration;

use bevy::prelude::*;

use super::stand_in::StandIn;
use crate::{
    LightningClock, ReducedFlashing,
    decide::{
        aim::{Aim, Surveyor},
        obstacle::routing::Pathfinder,
        sightings::Sightings,
        ticking::in_real_time,
    },
    state::{LightningState, Pass, Timeline},
    warnings::Warnings,
};

/// How the frames lie among the steps.
#[derive(Resource, Default)]
pub struct Steps {
    /// The time of the game's schedule at its latest step, and that step's length.
    latest: Duration,
    length: Duration,
    /// The latest step when the latest frame was drawn, and how long before the frame that was.
    drawn: Duration,
    lead: Duration,
}

impl Steps {
    /// Whether the step that is running is one that rollback repeats.
    pub fn is_a_replay(&self) -> bool {
        self.latest <= self.drawn
    }
}

pub fn note_step(time: Res<Time>, mut steps: ResMut<Steps>) {
    (steps.latest, steps.length) = (time.elapsed(), time.delta());
}

pub fn smooth_steps(
    mut lightnings: Query<(Aim, &LightningClock, &Sightings, &LightningState, &mut StandIn)>,
    mut steps: ResMut<Steps>,
    (time, reduced, warnings): (Res<Time<Virtual>>, Res<ReducedFlashing>, Res<Warnings>),
    surveyor: Surveyor,
    mut pathfinder: Pathfinder,
    mut sightings: Local<Sightings>,
) {
    let stepped: Duration = steps.latest.saturating_sub(steps.drawn);
    steps.lead = (steps.lead + time.delta()).saturating_sub(stepped).min(steps.length);
    steps.drawn = steps.latest;

    for (aim, clock, seen, decided, stand_in) in &mut lightnings {
        let StandIn { state, route } = stand_in.into_inner();
        if decided.pass == Pass::Frame || matches!(decided.timeline, Timeline::Dark) {
            *state = None;
            continue;
        }
        let state: &mut LightningState = state.get_or_insert_default();
        sightings.0.clone_from(&seen.0);
        surveyor.place(&aim, &mut sightings, state);
        state.pass = Pass::Frame;
        pathfinder.steer(&aim, &sightings, state, route);

        let lead: Duration = clock.step_in(steps.lead, aim.entity, &warnings);
        (state.seed, state.timeline) = (decided.seed, decided.timeline);
        match &mut state.timeline {
            // The next bolt of a discharge goes a way that only the next step knows.
            Timeline::Dark | Timeline::Alternating { only: Some(_), .. } => {}
            Timeline::Alternating { clock, .. } => {
                let most: Duration =
                    if reduced.0 { in_real_time(steps.lead, Some(&time)) } else { lead };
                *clock = clock.saturating_add(lead.min(most));
            }
            Timeline::Strike(flash) => {
                // It is not seen to hit before it has.
                let most: f32 =
                    if flash.since_hit < 0.0 { -f32::EPSILON } else { flash.strike.burn() };
                flash.since_hit =
                    (flash.since_hit + lead.as_secs_f32()).min(most).max(flash.since_hit);
                flash.clock = flash.clock.saturating_add(lead);
            }
        }
    }
}
