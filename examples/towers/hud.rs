//! The score, the help line, and the keys for reduced flashing and mute.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

use crate::{building::TowerKind, enemies::Score};

const HELP: &str = "1: coil   2: beam   3: rod   R: reduced flashing   M: mute   F1: tune";

#[derive(Component)]
struct Readout;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_text)
        .add_systems(Update, (show_score, toggle_reduced_flashing, toggle_mute));
}

fn spawn_text(mut commands: Commands) {
    let font = TextFont::from_font_size(15.0);
    commands.spawn((
        Text2d::default(),
        font.clone(),
        Readout,
        Transform::from_xyz(0.0, -316.0, 9.0),
    ));
    commands.spawn((Text2d::new(HELP), font, Transform::from_xyz(0.0, -340.0, 9.0)));
}

fn show_score(
    mut text: Single<&mut Text2d, With<Readout>>,
    score: Res<Score>,
    kind: Res<TowerKind>,
) {
    let (Score { stopped, escaped }, kind) = (&*score, format!("{:?}", *kind).to_lowercase());
    text.0 = format!("Click to build a {kind}   Stopped: {stopped}   Escaped: {escaped}");
}

fn toggle_reduced_flashing(keys: Res<ButtonInput<KeyCode>>, mut reduced: ResMut<ReducedFlashing>) {
    if keys.just_pressed(KeyCode::KeyR) {
        reduced.0 = !reduced.0;
    }
}

fn toggle_mute(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}
