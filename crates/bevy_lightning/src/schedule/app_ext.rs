//! Adds systems to every schedule in which the simulation runs.

use bevy::{ecs::system::ScheduleSystem, prelude::*};

use super::{order::order_effect, sets::SimulationSet, step::SimulationSchedule};

pub trait SimulationAppExt {
    /// Adds the systems that `systems` returns to each schedule.
    fn add_simulation_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        set: SimulationSet,
        systems: impl Fn() -> S,
    ) -> &mut Self;

    /// Returns a new subset of `LightningSystems::Spawn`, which runs after all earlier ones.
    fn add_effect_set(&mut self) -> SimulationSet;
}

#[derive(Resource, Default)]
struct EffectCount(usize);

impl SimulationAppExt for App {
    fn add_simulation_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        set: SimulationSet,
        systems: impl Fn() -> S,
    ) -> &mut Self {
        for (schedule, _) in self.world().resource::<SimulationSchedule>().all() {
            self.add_systems(schedule, systems().in_set(set));
        }
        self
    }

    fn add_effect_set(&mut self) -> SimulationSet {
        let mut count = self.world_mut().get_resource_or_init::<EffectCount>();
        let number = count.0;
        count.0 += 1;
        for (schedule, _) in self.world().resource::<SimulationSchedule>().all() {
            order_effect(self, schedule, number);
        }
        SimulationSet::Effect(number)
    }
}
