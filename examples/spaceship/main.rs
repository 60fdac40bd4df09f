//! A small game: fly down a cavern, fill the meter, and flip The Switch.
//!
//! It plays itself until a key is pressed. All its lightning is in the effect files of `assets/spaceship`.
//! `--record FILE.gif` needs no display.

mod art;
mod autopilot;
mod boss;
mod cavern;
#[cfg(not(target_arch = "wasm32"))]
mod command_line;
mod controls;
mod editor;
mod effects;
mod enemies;
mod hud;
mod kills;
#[cfg(target_arch = "wasm32")]
#[path = "../playground/page_settings.rs"]
mod page_settings;
mod pickups;
#[cfg(not(target_arch = "wasm32"))]
mod record;
mod ship;
mod shots;
mod switch;
#[cfg(test)]
mod tests;
mod view;
mod waves;
mod weapons;
mod wreckage;

use bevy::{asset::AssetMetaCheck, prelude::*};
use bevy_gilrs::GilrsPlugin;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_led::prelude::*;
use bevy_prototype_lyon::plugin::ShapePlugin;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The part of the world that is always in view. It is centred on the origin, and the ship flies towards +x.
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

#[derive(Resource, Default)]
struct Score {
    now: u32,
    best: u32,
}

/// Triggered when a new ship replaces a lost one.
#[derive(Event)]
struct Restart;

#[cfg(not(target_arch = "wasm32"))]
fn main() -> std::process::ExitCode {
    command_line::run()
}

#[cfg(target_arch = "wasm32")]
fn main() {
    App::new().add_plugins((window_plugins, game, page_settings::plugin)).run();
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
    let defaults =
        DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }).set(assets);
    // Bevy's own feature would make every test look for gamepads too.
    app.add_plugins((defaults, GilrsPlugin, editor::plugin));
}

fn game(app: &mut App) {
    let sets = (GameSystems::Input, GameSystems::Move, GameSystems::Fight, GameSystems::Draw);
    app.add_plugins((
        LightningPlugin::default(),
        LightningAudioPlugin::default(),
        LedPlugin::default(),
        ShapePlugin,
    ))
    .insert_resource(GameRng(Xoshiro256PlusPlus::seed_from_u64(11)))
    .init_resource::<Score>()
    .init_resource::<effects::Effects>()
    .add_observer(|_: On<Restart>, mut score: ResMut<Score>| score.now = 0)
    .configure_sets(Update, sets.chain())
    .configure_sets(
        Update,
        GameSystems::Fight.run_if(|time: Res<Time<Virtual>>| !time.delta().is_zero()),
    )
    .add_plugins((view::plugin, cavern::plugin, hud::plugin, controls::plugin, autopilot::plugin))
    .add_plugins((ship::plugin, weapons::plugin, pickups::plugin, switch::plugin))
    .add_plugins((
        waves::plugin,
        enemies::plugin,
        boss::plugin,
        shots::plugin,
        kills::plugin,
        wreckage::plugin,
    ));
}
