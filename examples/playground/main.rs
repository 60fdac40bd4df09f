//! Drag the bolt's ends, pick a style below it, and tune it. M mutes it.
//!
//! `scripts/web` makes this a web page.

mod gallery;
#[cfg(any(target_arch = "wasm32", test))]
mod link;
#[cfg(target_arch = "wasm32")]
mod page;
mod scene;

use bevy::{camera::ScalingMode, prelude::*, window::PrimaryWindow};
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;

/// What is always in view beside the panel, in world units.
const FIELD: Vec2 = Vec2::new(940.0, 670.0);

/// Where the mouse or a finger is held down, in the world, and whether that has just begun.
#[derive(Resource, Default)]
struct Press(Option<(Vec2, bool)>);

fn main() {
    let window = Window {
        title: "bevy_lightning: playground".into(),
        // These three are for a browser.
        canvas: Some("canvas".into()),
        fit_canvas_to_parent: true,
        prevent_default_event_handling: false,
        ..default()
    };
    let mut app = App::new();
    app.add_plugins((
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }),
        LightningPlugin::default(),
        LightningAudioPlugin::default(),
        LedPlugin::default(),
        LightningPanelPlugin::default(),
    ))
    .init_resource::<Press>()
    .add_systems(Update, toggle_mute)
    // The panel starts on the first lightning that was spawned.
    .add_systems(Startup, (scene::spawn, gallery::spawn).chain())
    .add_systems(
        Update,
        (fit_camera, track_press, scene::drag_ends, gallery::pick, scene::adapt_scene_to_style)
            .chain(),
    );
    #[cfg(target_arch = "wasm32")]
    app.add_plugins(page::plugin);
    app.run();
}

fn fit_camera(
    mut panel: ResMut<LightningPanel>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut projection: Single<&mut Projection>,
    mut has_begun: Local<bool>,
) {
    // A phone has no room for both.
    if !core::mem::replace(&mut *has_begun, true) {
        panel.open = window.width() > 2.0 * panel.width;
    }
    let fraction = 1.0 - if panel.open { (panel.width / window.width()).min(0.8) } else { 0.0 };
    **projection = Projection::Orthographic(OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: FIELD.x / fraction, min_height: FIELD.y },
        viewport_origin: Vec2::new(fraction / 2.0, 0.5),
        ..OrthographicProjection::default_2d()
    });
}

fn track_press(
    window: Single<&Window, With<PrimaryWindow>>,
    camera: Single<(&Camera, &GlobalTransform)>,
    (buttons, touches): (Res<ButtonInput<MouseButton>>, Res<Touches>),
    mut press: ResMut<Press>,
) {
    // On a slow machine a whole click may fall within one frame.
    let is_new = buttons.just_pressed(MouseButton::Left) || touches.any_just_pressed();
    let mouse = window.cursor_position().filter(|_| is_new || buttons.pressed(MouseButton::Left));
    let finger =
        touches.iter().chain(touches.iter_just_pressed()).next().map(|touch| touch.position());
    let position = finger
        .or(mouse)
        .and_then(|on_screen| camera.0.viewport_to_world_2d(camera.1, on_screen).ok());
    press.0 = position.map(|position| (position, is_new));
}

fn toggle_mute(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}
