//! `LightningPlugin`, which calls the `plugin` function of each folder.

use bevy::{ecs::schedule::ScheduleLabel, prelude::*};

use crate::{
    components, decorations, diagnostics,
    effects::{self, despawn::Despawner},
    geometry, idle, obstacles, player, pooling, preset, query, reduced_flashing, render, rollback,
    schedule::{self, step::SimulationSchedule},
    simulation, style,
    util::warnings::Warnings,
};

/// Simulates and draws all lightning. Add it to your app, and then spawn a [`Lightning`](crate::Lightning).
///
/// It also runs on a server or in a test. With `MinimalPlugins`, or with no GPU backend, it draws nothing,
/// but events and [`LightningQuery`](crate::LightningQuery) work as usual.
///
/// # Example
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// App::new().add_plugins((DefaultPlugins, LightningPlugin::default())).run();
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPlugin {
    schedule: SimulationSchedule,
    despawner: Despawner,
}

impl LightningPlugin {
    /// Runs the simulation in `schedule` instead of in `PostUpdate`. Pass `FixedPostUpdate` or a rollback
    /// crate's schedule if gameplay must not depend on the frame rate.
    ///
    /// The simulation covers clocks, strikes, storms, chains, beams, discharges, obstacles, events and hit
    /// tests. Drawing still follows the transforms and the time of each frame.
    ///
    /// Each run of the simulation starts by propagating transforms, so move your entities before
    /// [`LightningSystems::Advance`](crate::LightningSystems::Advance). For the same outcome in every run,
    /// also give each lightning and effect a seed, because the default seed comes from its entity's id.
    ///
    /// # Example
    ///
    /// ```no_run
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// App::new()
    ///     .add_plugins((DefaultPlugins, LightningPlugin::default().with_schedule(FixedPostUpdate)))
    ///     .add_systems(FixedUpdate, move_enemies)
    ///     .add_systems(FixedPostUpdate, deal_damage.after(LightningSystems::Follow))
    ///     .run();
    /// # fn move_enemies() {}
    /// # fn deal_damage() {}
    /// ```
    #[must_use]
    pub fn with_schedule(mut self, schedule: impl ScheduleLabel) -> Self {
        self.schedule = SimulationSchedule::new(schedule);
        self
    }

    /// Sets the function that the plugin uses to despawn entities, such as finished strikes, chains and a
    /// discharge's arcs. You need this only for rollback networking. The default is `try_despawn`.
    ///
    /// The function must remove the entity and its children from all queries. With rollback, pass one that
    /// keeps the entity in the world until its frame is confirmed, such as
    /// `|entity| entity.despawn_rollback()` with `bevy_ggrs`. An entity that is really despawned loses its
    /// observers, and a rollback cannot restore them.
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
                (decorations::plugin, player::plugin),
                diagnostics::plugin,
                (idle::plugin, pooling::plugin),
                rollback::plugin,
            ));
    }

    // Setup that needs other plugins waits until here, so a game can add them in any order.
    fn finish(&self, app: &mut App) {
        schedule::order::leave_propagation_to_bevy(app);
        preset::loader::register_loader(app);
        player::finish(app);
        pooling::observe_other_disabling_components(app.world_mut());
        if render::add_renderer(app) {
            geometry::add_display_systems(app);
            decorations::add_systems(app);
            player::add_display_systems(app);
            #[cfg(feature = "bevy_light_2d")]
            crate::light_2d::add_point_lights(app);
        }
    }
}
