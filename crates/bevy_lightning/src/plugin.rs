//! The plugin, and the order of a frame.

use bevy::{
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::{
        schedule::{InternedScheduleLabel, ScheduleConfigs, ScheduleLabel},
        system::ScheduleSystem,
    },
    prelude::*,
    transform::systems::{mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms},
};

use crate::{
    LightningSystems,
    decide::{self, despawn::Despawner, round::Round},
    preset, show,
    state::{Pass, Stepped},
    style,
    warnings::Warnings,
};

/// Animates and draws every [`Lightning`](crate::Lightning).
///
/// With `MinimalPlugins`, or with no GPU backend, it draws nothing, and events and
/// [`LightningQuery`](crate::LightningQuery) work as usual.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningPlugin {
    /// The game's own schedule, if it chose one.
    steps: Option<InternedScheduleLabel>,
    despawner: Despawner,
}

impl LightningPlugin {
    /// Runs all that decides the game in `schedule`, such as `FixedPostUpdate` or a rollback crate's:
    /// clocks, strikes, chains, storms, blocking, events and hit tests. The default is `PostUpdate`.
    ///
    /// Each run first propagates transforms, so a `Transform` must then hold the step's position.
    /// Drawing still follows the transforms and the time of each frame.
    #[must_use]
    pub fn with_schedule(mut self, schedule: impl ScheduleLabel) -> Self {
        self.steps = Some(schedule.intern()).filter(|schedule| *schedule != PostUpdate.intern());
        self
    }

    /// Has the plugin call `despawn` for each strike, chain and arc that it is done with. It must
    /// take the entity and its children out of all queries. The default is `try_despawn`.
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
        use LightningSystems::*;
        app.init_resource::<Warnings>()
            .insert_resource(self.despawner)
            .configure_sets(
                PostUpdate,
                (
                    (Advance, Spawn, Style, Follow, Build)
                        .chain()
                        .after(TransformSystems::Propagate),
                    Build
                        .after(CameraUpdateSystems)
                        .after(VisibilitySystems::UpdateFrusta)
                        .after(VisibilitySystems::VisibilityPropagate),
                ),
            )
            .add_plugins((style::plugin, preset::plugin, decide::plugin, show::plugin));
        // `MinimalPlugins` leaves every `GlobalTransform` at the origin. Adding `TransformPlugin`
        // itself would panic in a game that adds it later.
        if !app.is_plugin_added::<TransformPlugin>() {
            app.init_resource::<StaticTransformOptimizations>()
                .add_systems(PostUpdate, propagation().in_set(TransformSystems::Propagate));
        }

        let is_shared = self.steps.is_some();
        decide::add_round(app, PostUpdate, Round { pass: Pass::Frame, is_shared });
        preset::apply_styles_in(app, PostUpdate);
        if let Some(steps) = self.steps {
            decide::add_round(app, steps, Round { pass: Pass::Step, is_shared });
            preset::apply_styles_in(app, steps);
            decide::rollback::save_options_in(app, steps);
            app.insert_resource(Stepped)
                .configure_sets(steps, (Advance, Spawn, Style, Follow).chain())
                .add_systems(steps, propagation().in_set(Advance).before(decide::Opening));
            #[cfg(feature = "avian2d")]
            app.configure_sets(steps, Advance.after(avian2d::prelude::PhysicsSystems::Last));
        }
    }

    // What needs other plugins waits until here, so the order in which a game adds them is free.
    fn finish(&self, app: &mut App) {
        preset::register_loader(app);
        decide::pooling::watch_other_disabling_components(app.world_mut());
        show::set_up(app, self.steps);
    }
}

fn propagation() -> ScheduleConfigs<ScheduleSystem> {
    (mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms).chain()
}
