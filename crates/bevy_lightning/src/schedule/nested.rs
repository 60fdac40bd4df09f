//! Runs several systems as one.

use bevy::{
    ecs::{schedule::SingleThreadedExecutor, system::ScheduleSystem},
    prelude::*,
};

/// Returns an exclusive system that runs `systems` in a schedule of their own, and applies their commands.
///
/// Bevy adds a sync point after each system that has commands, and runs it even if that system is skipped.
/// Here the sync points are skipped too.
pub fn nested<M>(
    systems: impl IntoScheduleConfigs<ScheduleSystem, M>,
) -> impl FnMut(&mut World) + Send + Sync + 'static {
    let mut schedule = Schedule::default();
    schedule.set_executor(SingleThreadedExecutor::new()).add_systems(systems);
    move |world: &mut World| schedule.run(world)
}
