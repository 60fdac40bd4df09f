//! Adds systems to every schedule in which the simulation runs.

use bevy::{ecs::system::ScheduleSystem, prelude::*};

use super::{
    order::order_effect,
    pass::{SimulationPass, SimulationSchedule},
    sets::SimulationSet,
};

pub trait SimulationAppExt {
    /// Adds the systems that `systems` returns for each pass. A system that needs its pass takes it as
    /// `InMut<SimulationPass>`, and is added as `|pass| my_system.with_input(pass)`.
    fn add_simulation_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        set: SimulationSet,
        systems: impl Fn(SimulationPass) -> S,
    ) -> &mut Self;

    /// Adds an effect's systems to `LightningSystems::Spawn`, after those of all earlier effects.
    fn add_effect_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        systems: impl Fn(SimulationPass) -> S,
    ) -> &mut Self;
}

#[derive(Resource, Default)]
struct EffectCount(usize);

impl SimulationAppExt for App {
    fn add_simulation_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        set: SimulationSet,
        systems: impl Fn(SimulationPass) -> S,
    ) -> &mut Self {
        for (schedule, pass) in self.world().resource::<SimulationSchedule>().passes() {
            self.add_systems(schedule, systems(pass).in_set(set));
        }
        self
    }

    fn add_effect_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        systems: impl Fn(SimulationPass) -> S,
    ) -> &mut Self {
        let mut count = self.world_mut().get_resource_or_init::<EffectCount>();
        let number = count.0;
        count.0 += 1;
        for (schedule, _) in self.world().resource::<SimulationSchedule>().passes() {
            order_effect(self, schedule, number);
        }
        self.add_simulation_systems(SimulationSet::Effect(number), systems)
    }
}
