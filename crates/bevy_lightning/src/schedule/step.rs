//! Which schedules the simulation runs in, and which of them is running.

use core::time::Duration;

use bevy::{
    ecs::{
        schedule::{InternedScheduleLabel, ScheduleLabel},
        system::SystemParam,
    },
    prelude::*,
};

use super::timestep::{Timestep, to_real_time};

/// The game's own schedule for the simulation, if it chose one.
#[derive(Resource, Clone, Copy, Debug, Default)]
pub struct SimulationSchedule(Option<InternedScheduleLabel>);

impl SimulationSchedule {
    pub(crate) fn new(schedule: impl ScheduleLabel) -> Self {
        Self(Some(schedule.intern()).filter(|schedule| *schedule != PostUpdate.intern()))
    }

    /// The schedule of [`Timestep::Fixed`], if there is one.
    pub fn fixed(self) -> Option<InternedScheduleLabel> {
        self.0
    }

    /// Returns the timestep that simulates a clock. Real-time clocks always run once a frame.
    #[inline]
    pub(crate) fn timestep_for(self, real_time: bool) -> Timestep {
        if self.0.is_some() && !real_time { Timestep::Fixed } else { Timestep::Frame }
    }

    /// Each schedule that the simulation runs in, with its timestep.
    pub(crate) fn all(self) -> impl Iterator<Item = (InternedScheduleLabel, Timestep)> + use<> {
        let fixed = self.0.map(|schedule| (schedule, Timestep::Fixed));
        [(PostUpdate.intern(), Timestep::Frame)].into_iter().chain(fixed)
    }
}

/// Which kind of step the simulation is running. It is set just before `LightningSystems::Advance`.
#[derive(Resource, Clone, Copy)]
pub struct CurrentStep {
    pub timestep: Timestep,
    /// The [`ReplaySchedule`] is running, within a step of that timestep.
    pub is_replay: bool,
    pub(super) schedule: SimulationSchedule,
}

/// A copy of the simulation, which takes a player that seeks from its start to the new time within one frame or step.
#[derive(ScheduleLabel, Clone, Debug, PartialEq, Eq, Hash)]
pub struct ReplaySchedule;

impl CurrentStep {
    /// Whether this step simulates an entity, given these two fields of its `LightningClock`.
    #[inline]
    pub fn handles(self, real_time: bool, is_replaying: bool) -> bool {
        self.schedule.timestep_for(real_time) == self.timestep && is_replaying == self.is_replay
    }

    #[inline]
    pub fn is_fixed(self) -> bool {
        self.timestep == Timestep::Fixed
    }

    /// Drains the pending items. In fixed steps they are sorted by seed and position, because
    /// rollback changes entity ids.
    pub fn drain_sorted<T>(self, pending: &mut Vec<(u64, Vec2, T)>) -> impl Iterator<Item = T> {
        if self.is_fixed() {
            pending
                .sort_by_key(|(seed, position, _)| (*seed, position.to_array().map(f32::to_bits)));
        }
        pending.drain(..).map(|(.., item)| item)
    }
}

/// The delta time of the current frame or fixed step. It is zero in an app with no `Time`.
#[derive(SystemParam)]
pub struct StepTime<'w> {
    step: Res<'w, CurrentStep>,
    time: Option<Res<'w, Time>>,
    real: Option<Res<'w, Time<Real>>>,
    game: Option<Res<'w, Time<Virtual>>>,
}

impl StepTime<'_> {
    /// The game time that has passed.
    pub fn delta(&self) -> Duration {
        self.time.as_ref().map_or(Duration::ZERO, |time| time.delta())
    }

    /// The real time that has passed.
    pub fn real_delta(&self) -> Duration {
        if self.step.is_fixed() {
            to_real_time(self.delta(), self.game.as_deref())
        } else {
            self.real.as_ref().map_or(self.delta(), |time| time.delta())
        }
    }

    /// Whether the game is paused. A fixed step never is, because a pause is not shared between peers.
    pub fn is_paused(&self) -> bool {
        let is_stopped = |time: &Time<Virtual>| time.is_paused() || time.relative_speed() == 0.0;
        !self.step.is_fixed() && self.game.as_deref().is_some_and(is_stopped)
    }

    /// Returns the longest delta of game time, in seconds, that is not a hitch. A hitch is a frame
    /// longer than `hitch_seconds` of real time. A fixed step is never one, however long it is.
    pub fn max_seconds_without_hitch(&self, hitch_seconds: f32) -> f32 {
        if self.step.is_fixed() {
            hitch_seconds + self.delta().as_secs_f32()
        } else {
            hitch_seconds * self.game.as_ref().map_or(1.0, |time| time.effective_speed().max(1.0))
        }
    }
}
