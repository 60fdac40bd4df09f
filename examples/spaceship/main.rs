//! A small game: fly through a cavern, and chain lightning through the swarm.
//!
//! It plays itself until a key is pressed. `--record FILE.gif` needs no display.

mod art;
mod cavern;
#[cfg(not(target_arch = "wasm32"))]
mod command_line;
mod effects;
mod enemies;
mod escorts;
mod hud;
mod pilot;
#[cfg(not(target_arch = "wasm32"))]
mod record;
mod ship;
mod weapon;

use bevy::{
    asset::AssetMetaCheck, camera::ScalingMode, post_process::bloom::Bloom, prelude::*,
    window::PrimaryWindow,
};
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;
use bevy_prototype_lyon::plugin::ShapePlugin;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The playfield, in world units, centred on the origin.
const FIELD: Vec2 = Vec2::new(1280.0, 720.0);

/// The order of the game's systems in `Update`.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum GameSystems {
    Input,
    Move,
    Fight,
    Draw,
}

#[derive(Resource, Deref, DerefMut)]
struct GameRng(Xoshiro256PlusPlus);

/// One life: how long it has lasted, and its score.
#[derive(Resource, Default)]
struct Run {
    seconds: f32,
    score: u32,
    best: u32,
}

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    command_line::run()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    let reduced = ReducedFlashing(prefers_reduced_motion());
    App::new().add_plugins((window_plugins, game)).insert_resource(reduced).run();
}

#[cfg(target_arch = "wasm32")]
#[wasm_bindgen::prelude::wasm_bindgen(js_namespace = page)]
extern "C" {
    /// It is in `web/page.js`.
    #[wasm_bindgen(js_name = prefersReducedMotion)]
    fn prefers_reduced_motion() -> bool;
}

fn window_plugins(app: &mut App) {
    let window = Window {
        title: "bevy_lightning: spaceship".into(),
        // These two are for a browser.
        canvas: Some("canvas".into()),
        fit_canvas_to_parent: true,
        ..default()
    };
    // A web server would answer each request for a `.meta` file with an error.
    let assets = AssetPlugin { meta_check: AssetMetaCheck::Never, ..default() };
    app.add_plugins((
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }).set(assets),
        LightningPanelPlugin::default(),
    ))
    .insert_resource(LightningPanel::default().with_open(false))
    .add_systems(Update, (make_room_for_panel, toggle_mute));
}

fn game(app: &mut App) {
    app.add_plugins((
        LightningPlugin::default(),
        LightningAudioPlugin::default(),
        LedPlugin::default(),
        ShapePlugin,
    ))
    .insert_resource(ClearColor(Color::srgb(0.03, 0.035, 0.08)))
    .insert_resource(GameRng(Xoshiro256PlusPlus::seed_from_u64(11)))
    .init_resource::<Run>()
    .configure_sets(
        Update,
        (GameSystems::Input, GameSystems::Move, GameSystems::Fight, GameSystems::Draw).chain(),
    )
    .add_systems(Startup, spawn_camera)
    .add_plugins((
        cavern::plugin,
        pilot::plugin,
        ship::plugin,
        escorts::plugin,
        enemies::plugin,
        weapon::plugin,
        effects::plugin,
        hud::plugin,
    ));
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Bloom::NATURAL, Projection::Orthographic(framing(1.0))));
}

/// Fits the playfield into the left `fraction` of the window.
fn framing(fraction: f32) -> OrthographicProjection {
    OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: FIELD.x / fraction, min_height: FIELD.y },
        viewport_origin: Vec2::new(fraction / 2.0, 0.5),
        ..OrthographicProjection::default_2d()
    }
}

fn make_room_for_panel(
    panel: Res<LightningPanel>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut projection: Single<&mut Projection>,
) {
    let covered = if panel.open { panel.width / window.width() } else { 0.0 };
    **projection = Projection::Orthographic(framing(1.0 - covered.min(0.8)));
}

fn toggle_mute(keys: Res<ButtonInput<KeyCode>>, mut audio: ResMut<LightningAudioSettings>) {
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}
