//! Adds systems to every schedule in which the simulation runs.

use bevy::{
    ecs::{schedule::ScheduleLabel, system::ScheduleSystem},
    prelude::*,
};

use super::{
    order::order_effect,
    sets::SimulationSet,
    step::{ReplaySchedule, SimulationSchedule},
};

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

/// Says that all further effects are a game's own. They cannot be layers, so they are left out of replays.
#[derive(Resource)]
pub struct HasBuiltInEffects;

fn is_replayed(set: SimulationSet, world: &World) -> bool {
    use SimulationSet::*;
    match set {
        // A replay sets the clocks itself, and adds only a part of the players' systems.
        BeginFixedStep | Clocks | Obstacles | Players | Presets => false,
        Effect(_) => !world.contains_resource::<HasBuiltInEffects>(),
        Inheritance | Styles | Hops | Courses | Timelines | Strikes => true,
    }
}

impl SimulationAppExt for App {
    fn add_simulation_systems<M, S: IntoScheduleConfigs<ScheduleSystem, M>>(
        &mut self,
        set: SimulationSet,
        systems: impl Fn() -> S,
    ) -> &mut Self {
        for (schedule, _) in self.world().resource::<SimulationSchedule>().all() {
            self.add_systems(schedule, systems().in_set(set));
        }
        if is_replayed(set, self.world()) {
            self.add_systems(ReplaySchedule, systems().in_set(set));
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
        order_effect(self, ReplaySchedule.intern(), number);
        SimulationSet::Effect(number)
    }
}
