//! Which schedules the simulation runs in, and which entities each of those simulates.

use bevy::{
    ecs::schedule::{InternedScheduleLabel, ScheduleLabel},
    prelude::*,
};

use super::timestep::Timestep;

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

    /// Each schedule that the simulation runs in, with its pass.
    pub(crate) fn passes(
        self,
    ) -> impl Iterator<Item = (InternedScheduleLabel, SimulationPass)> + use<> {
        let fixed = self.0.map(|schedule| (schedule, Timestep::Fixed));
        let all = [(PostUpdate.intern(), Timestep::Frame)].into_iter().chain(fixed);
        all.map(move |(label, timestep)| (label, SimulationPass { timestep, schedule: self }))
    }
}

/// One run of the simulation's systems. Each system receives it as its input.
#[derive(Clone, Copy)]
pub struct SimulationPass {
    pub timestep: Timestep,
    schedule: SimulationSchedule,
}

impl SimulationPass {
    /// Whether this pass simulates an entity, given the `real_time` of its `LightningClock`.
    #[inline]
    pub fn handles(self, real_time: bool) -> bool {
        self.schedule.timestep_for(real_time) == self.timestep
    }

    /// Drains the pending items. In fixed steps they are sorted by seed and position, because
    /// rollback changes entity ids.
    pub fn drain_sorted<T>(self, pending: &mut Vec<(u64, Vec2, T)>) -> impl Iterator<Item = T> {
        if self.timestep == Timestep::Fixed {
            pending
                .sort_by_key(|(seed, position, _)| (*seed, position.to_array().map(f32::to_bits)));
        }
        pending.drain(..).map(|(.., item)| item)
    }
}
