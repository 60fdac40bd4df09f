//! `LightningPlugin`, which calls the `plugin` function of each folder.

use bevy::{ecs::schedule::ScheduleLabel, prelude::*};

use crate::{
    components, decorations, diagnostics,
    effects::{self, despawn::Despawner},
    geometry, obstacles, pooling, preset, query, reduced_flashing, render, rollback,
    schedule::{self, pass::SimulationSchedule},
    simulation, style,
    util::warnings::Warnings,
};

/// Animates and draws every [`Lightning`](crate::Lightning).
///
/// With `MinimalPlugins`, or with no GPU backend, it draws nothing, and events and
/// [`LightningQuery`](crate::LightningQuery) work as usual.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPlugin {
    schedule: SimulationSchedule,
    despawner: Despawner,
}

impl LightningPlugin {
    /// Runs the simulation in `schedule`, such as `FixedPostUpdate` or a rollback crate's schedule.
    /// That covers clocks, strikes, chains, storms, blocking, events and hit tests. The default is
    /// `PostUpdate`.
    ///
    /// Each run first propagates transforms, so by then each `Transform` must hold its position for
    /// that step. Drawing still follows the transforms and the time of each frame.
    #[must_use]
    pub fn with_schedule(mut self, schedule: impl ScheduleLabel) -> Self {
        self.schedule = SimulationSchedule::new(schedule);
        self
    }

    /// Sets the function that despawns finished strikes, chains and arcs. It must remove the entity
    /// and its children from all queries. The default is `try_despawn`.
    ///
    /// Under rollback, pass a function that keeps the entity until its frame is confirmed, such as
    /// `|entity| entity.despawn_rollback()` with `bevy_ggrs`. An entity that is really despawned loses
    /// its observers, and no rollback can bring those back.
    #[must_use]
    pub fn with_despawn(mut self, despawn: fn(&mut EntityCommands)) -> Self {
        self.despawner = Despawner(despawn);
        self
    }
}

impl Plugin for LightningPlugin {
    fn build(&self, app: &mut App) {
        app.init_resource::<Warnings>()
            .insert_resource(self.schedule)
            .insert_resource(self.despawner)
            .add_plugins((
                schedule::order::plugin,
                reduced_flashing::plugin,
                style::plugin,
                preset::plugin,
                components::plugin,
                obstacles::plugin,
                simulation::plugin,
                query::plugin,
                effects::plugin,
                geometry::plugin,
                decorations::plugin,
                diagnostics::plugin,
                pooling::plugin,
                rollback::plugin,
            ));
    }

    // Setup that needs other plugins waits until here, so a game can add them in any order.
    fn finish(&self, app: &mut App) {
        preset::loader::register_loader(app);
        pooling::observe_other_disabling_components(app.world_mut());
        if render::add_renderer(app) {
            geometry::add_display_systems(app);
            decorations::add_systems(app);
            #[cfg(feature = "bevy_light_2d")]
            crate::light_2d::add_point_lights(app);
        }
    }
}
