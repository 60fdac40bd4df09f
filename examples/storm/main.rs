//! A storm whose natural strikes light the clouds. R toggles reduced flashing, M mutes, and F1 opens the panel.

mod clouds;
mod scene;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            LightningAudioPlugin::default(),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(LightningAudioSettings::default().with_speed_of_sound(343.0))
        .add_plugins((scene::plugin, clouds::plugin))
        .add_systems(Startup, spawn_help)
        .add_systems(Update, handle_keys)
        .add_observer(|struck: On<Struck>| info!("Thunder at x = {:.0}", struck.position.x))
        .run();
}

fn spawn_help(mut commands: Commands) {
    let text = Text2d::new("R: reduced flashing   M: mute   F1: tune");
    commands.spawn((text, TextFont::from_font_size(15.0), Transform::from_xyz(0.0, -340.0, 9.0)));
}

fn handle_keys(
    keys: Res<ButtonInput<KeyCode>>,
    mut reduced: ResMut<ReducedFlashing>,
    mut audio: ResMut<LightningAudioSettings>,
) {
    reduced.0 ^= keys.just_pressed(KeyCode::KeyR);
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}
