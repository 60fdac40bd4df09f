//! `LightningAudioPlugin`.

use bevy::{audio::AudioPlugin, prelude::*};
use bevy_lightning::{LightningEffect, LightningSystems, internal::SimulationSchedule};

use crate::{
    arcs::hold_arcs,
    component::LightningSound,
    hits::{PendingHits, queue_hit, start_hits},
    layers::{add_sound, load_recordings},
    output::{self, Output},
    pause::{Pause, update_pause},
    replay::{HeardHits, begin_step},
    settings::LightningAudioSettings,
    stop::stop_sounds,
    voices::{Voices, update_voices},
};

/// The plugin that plays sound for every entity with a [`LightningSound`]. The app also needs
/// `LightningPlugin`, and the two can be added in either order.
///
/// If there is no audio device, or the app does not have Bevy's `AudioPlugin`, this plugin is silent and does
/// no work.
///
/// # Example
///
/// ```no_run
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// # use bevy_lightning_audio::prelude::*;
/// App::new()
///     .add_plugins((DefaultPlugins, LightningPlugin::default(), LightningAudioPlugin::default()))
///     .run();
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LightningAudioPlugin;

impl Plugin for LightningAudioPlugin {
    fn build(&self, app: &mut App) {
        app.register_type::<LightningSound>()
            .register_type::<LightningAudioSettings>()
            .init_resource::<LightningAudioSettings>();
    }

    // Setup that needs other plugins waits until here, so a game can add them in any order.
    fn finish(&self, app: &mut App) {
        let Some(&schedule) = app.world().get_resource::<SimulationSchedule>() else {
            warn!("`LightningAudioPlugin` does nothing, because the app has no `LightningPlugin`");
            return;
        };
        let is_connected = |output: Res<Output>| output.is_connected();
        app.init_resource::<Output>()
            .init_resource::<Voices>()
            .init_resource::<PendingHits>()
            .init_resource::<HeardHits>()
            .init_resource::<Pause>()
            .add_observer(add_sound)
            .add_observer(queue_hit)
            .add_observer(stop_sounds)
            .add_systems(
                PostUpdate,
                (update_pause, hold_arcs, start_hits, update_voices)
                    .chain()
                    .after(LightningSystems::Follow)
                    .run_if(is_connected),
            );
        if app.world().contains_resource::<AssetServer>() {
            app.add_systems(
                Last,
                load_recordings.run_if(on_message::<AssetEvent<LightningEffect>>),
            );
        }
        if let Some(fixed) = schedule.fixed() {
            app.add_systems(
                fixed,
                begin_step.in_set(LightningSystems::Advance).run_if(is_connected),
            );
        }
        if app.is_plugin_added::<AudioPlugin>() {
            output::plugin(app);
        }
    }
}
