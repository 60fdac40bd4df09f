//! Updates lightnings that are simulated in fixed steps to this frame's time and transforms.

use core::time::Duration;

use bevy::prelude::*;

use crate::{
    components::{clock::LightningClock, tracked_endpoints::TrackedEndpoints},
    obstacles::routing::Pathfinder,
    reduced_flashing::setting::ReducedFlashing,
    schedule::timestep::{Timestep, to_real_time},
    simulation::{
        courses::route_course,
        endpoints::{CourseInputs, EndpointResolver},
    },
    state::{
        display::DisplayState,
        lightning_state::{LightningState, Timeline},
    },
    util::warnings::Warnings,
};

/// Tracks how far the current frame is ahead of the latest fixed step.
#[derive(Resource, Default)]
pub struct FixedStepTimes {
    /// The elapsed time of the game's fixed schedule at its latest step.
    latest_step: Duration,
    /// The length of the latest step.
    step_length: Duration,
    /// The value of `latest_step` when the latest frame was drawn.
    drawn_step: Duration,
    /// How far that frame was ahead of `drawn_step`. It is at most one step.
    overstep: Duration,
}

impl FixedStepTimes {
    /// Whether `state` comes from a step that was already drawn, and that rollback is repeating.
    pub fn is_replaying(&self, state: &LightningState) -> bool {
        is_interpolated(state) && self.latest_step <= self.drawn_step
    }
}

/// Whether a state is simulated in fixed steps, and so is interpolated before it is drawn.
#[inline]
pub fn is_interpolated(state: &LightningState) -> bool {
    state.timestep == Timestep::Fixed
}

pub fn record_fixed_step(time: Res<Time>, mut steps: ResMut<FixedStepTimes>) {
    (steps.latest_step, steps.step_length) = (time.elapsed(), time.delta());
}

/// Writes the [`DisplayState`] of each fixed-step lightning: resolves its endpoints and routes it
/// again, and advances its time by the overstep.
pub fn interpolate_fixed_steps(
    mut lightnings: Query<(
        CourseInputs,
        &LightningClock,
        &TrackedEndpoints,
        &LightningState,
        &mut DisplayState,
    )>,
    mut steps: ResMut<FixedStepTimes>,
    (time, reduced, warnings): (Res<Time<Virtual>>, Res<ReducedFlashing>, Res<Warnings>),
    resolver: EndpointResolver,
    mut pathfinder: Pathfinder,
    mut endpoints: Local<TrackedEndpoints>,
) {
    let stepped = steps.latest_step.saturating_sub(steps.drawn_step);
    steps.overstep = (steps.overstep + time.delta()).saturating_sub(stepped).min(steps.step_length);
    steps.drawn_step = steps.latest_step;

    for (inputs, clock, tracked, simulated, display) in &mut lightnings {
        let DisplayState { state, route } = display.into_inner();
        if !is_interpolated(simulated) || matches!(simulated.timeline, Timeline::Dark) {
            *state = None;
            continue;
        }
        let state: &mut LightningState = state.get_or_insert_default();
        endpoints.0.clone_from(&tracked.0);
        resolver.resolve(&inputs, &mut endpoints, state);
        state.timestep = Timestep::Frame;
        route_course(&mut pathfinder, &inputs, &endpoints, state, route);

        let clock_overstep = clock.scaled(steps.overstep, inputs.entity, &warnings);
        (state.seed, state.timeline) = (simulated.seed, simulated.timeline);
        match &mut state.timeline {
            // A discharge's arc is not advanced, because only the next step knows its next bolt's
            // path.
            _ if inputs.is_arc => {}
            Timeline::Dark => {}
            Timeline::Lingering(flash) => flash.since_hit += clock_overstep.as_secs_f32(),
            Timeline::Alternating { clock, .. } => {
                let max = if reduced.rules().caps_speed_at_real_time {
                    to_real_time(steps.overstep, Some(&time))
                } else {
                    clock_overstep
                };
                *clock = clock.saturating_add(clock_overstep.min(max));
            }
            Timeline::Strike(flash) => {
                // A strike must not be drawn as having hit before the simulation says that it has.
                let max = if flash.since_hit < 0.0 {
                    -f32::EPSILON
                } else if flash.is_staying {
                    flash.since_hit
                } else {
                    flash.timing.seconds_after_hit()
                };
                flash.since_hit =
                    (flash.since_hit + clock_overstep.as_secs_f32()).min(max).max(flash.since_hit);
                flash.clock = flash.clock.saturating_add(clock_overstep);
            }
        }
    }
}
