//! The one place where the order of the system sets is written.

use bevy::{
    camera::{CameraUpdateSystems, visibility::VisibilitySystems},
    ecs::{
        schedule::{InternedScheduleLabel, ScheduleConfigs, ScheduleLabel, SingleThreadedExecutor},
        system::ScheduleSystem,
    },
    prelude::*,
    transform::systems::{mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms},
};

use super::{
    sets::{FrameSet, LightningSystems, SimulationSet},
    step::{CurrentStep, ReplaySchedule, SimulationSchedule},
};
use crate::compat::sprite_setup;

/// Orders all sets. The app must have its [`SimulationSchedule`] already.
pub fn plugin(app: &mut App) {
    let schedules = *app.world().resource::<SimulationSchedule>();
    for (schedule, timestep) in schedules.all() {
        order_simulation(app, schedule);
        let step = CurrentStep { timestep, is_replay: false, schedule: schedules };
        app.insert_resource(step);
        if schedules.fixed().is_some() {
            // It is outside the public sets, because a game may skip some of those.
            let begin_step = move |mut current: ResMut<CurrentStep>| *current = step;
            app.add_systems(
                schedule,
                begin_step.before(LightningSystems::Advance).ambiguous_with_all(),
            );
        }
    }
    app.edit_schedule(ReplaySchedule, |schedule| {
        schedule.set_executor(SingleThreadedExecutor::new());
    });
    order_simulation(app, ReplaySchedule.intern());
    order_frame(app);
    if let Some(schedule) = schedules.fixed() {
        app.add_systems(schedule, propagate_transforms().in_set(SimulationSet::BeginFixedStep));
        #[cfg(feature = "avian2d")]
        app.configure_sets(
            schedule,
            LightningSystems::Advance.after(avian2d::prelude::PhysicsSystems::Last),
        );
    }
    // `MinimalPlugins` leaves every `GlobalTransform` at the origin. Adding `TransformPlugin`
    // itself would panic in a game that adds it later.
    if !app.is_plugin_added::<TransformPlugin>() {
        let propagation = propagate_transforms().run_if(not(resource_exists::<BevyPropagates>));
        app.init_resource::<StaticTransformOptimizations>()
            .add_systems(PostUpdate, propagation.in_set(TransformSystems::Propagate));
    }
}

/// Says that the game has added `TransformPlugin` after this plugin.
#[derive(Resource)]
struct BevyPropagates;

/// Call this once all plugins have been added.
pub fn leave_propagation_to_bevy(app: &mut App) {
    if app.is_plugin_added::<TransformPlugin>() {
        app.insert_resource(BevyPropagates);
    }
}

/// The sets are totally ordered, because a rollback schedule rejects ambiguities.
fn order_simulation(app: &mut App, schedule: InternedScheduleLabel) {
    use LightningSystems::*;
    use SimulationSet::*;
    app.configure_sets(
        schedule,
        (
            (Advance, Spawn, Style, Follow).chain(),
            (BeginFixedStep, Clocks, Obstacles).chain().in_set(Advance),
            Players.in_set(Spawn).before(Effect(0)),
            (Presets, Inheritance, Styles).chain().in_set(Style),
            (Hops, Courses, Timelines, Strikes).chain().in_set(Follow),
        ),
    );
}

/// Effects run in the order in which they are added. Their commands are applied after the last one.
pub fn order_effect(app: &mut App, schedule: InternedScheduleLabel, number: usize) {
    let effect = SimulationSet::Effect(number);
    app.configure_sets(schedule, effect.in_set(LightningSystems::Spawn));
    if let Some(previous) = number.checked_sub(1) {
        app.configure_sets(schedule, effect.after_ignore_deferred(SimulationSet::Effect(previous)));
    }
}

fn order_frame(app: &mut App) {
    use FrameSet::*;
    use LightningSystems::*;
    app.configure_sets(
        PostUpdate,
        (
            // The game's observers may despawn sprites, and a strike may share its entity with one.
            Advance.after(TransformSystems::Propagate).after(sprite_setup()),
            PresetEvents.before(Style),
            LightSources.after(Style).before(Follow),
            DisplayStates.after(Follow).before_ignore_deferred(Build),
            Decorations
                .after_ignore_deferred(DisplayStates)
                .after_ignore_deferred(VisibilitySystems::VisibilityPropagate)
                .before_ignore_deferred(Build),
            Build
                .after(Follow)
                .after(CameraUpdateSystems)
                .after(VisibilitySystems::UpdateFrusta)
                .after(VisibilitySystems::VisibilityPropagate),
            Strips.in_set(Build),
            (Build, BuildIfSkipped, Publish).chain(),
            Checks.in_set(Publish),
        ),
    );
}

fn propagate_transforms() -> ScheduleConfigs<ScheduleSystem> {
    (mark_dirty_trees, propagate_parent_transforms, sync_simple_transforms).chain()
}
