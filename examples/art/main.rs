//! Textures, tints, the cartoon style and auras. R toggles reduced flashing, and F1 opens the panel.

mod gallery;

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            LightningPanelPlugin::default(),
            gallery::plugin,
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .add_systems(
            Update,
            |keys: Res<ButtonInput<KeyCode>>, mut reduced: ResMut<ReducedFlashing>| {
                reduced.0 ^= keys.just_pressed(KeyCode::KeyR);
            },
        )
        .run();
}
