//! A small game: fly through a cavern, and chain lightning through the swarm.
//!
//! It plays itself until a key is pressed. `--record FILE.gif` needs no display.

mod art;
mod cavern;
mod effects;
mod enemies;
mod escorts;
mod hud;
mod pilot;
mod record;
mod ship;
mod weapon;

use std::{path::PathBuf, process::ExitCode};

use bevy::{camera::ScalingMode, post_process::bloom::Bloom, prelude::*, window::PrimaryWindow};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;
use bevy_prototype_lyon::plugin::ShapePlugin;
use clap::Parser;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

/// The playfield, in world units, centred on the origin.
const FIELD: Vec2 = Vec2::new(1280.0, 720.0);

/// Fly through a cavern, and chain lightning through the swarm.
#[derive(Parser)]
struct Arguments {
    /// Record the game playing itself to this GIF, with no window
    #[arg(long, value_name = "FILE")]
    record: Option<PathBuf>,
    /// How long the recording is
    #[arg(long, default_value_t = 6, requires = "record", value_parser = clap::value_parser!(u32).range(1..=120))]
    seconds: u32,
    /// Start with reduced flashing
    #[arg(long)]
    reduced_flashing: bool,
}

/// The order of the game's steps in `Update`.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
enum Step {
    Decide,
    Move,
    Fight,
    Show,
}

#[derive(Resource, Deref, DerefMut)]
struct Dice(Xoshiro256PlusPlus);

/// One life: how long it has lasted, and its score.
#[derive(Resource, Default)]
struct Run {
    seconds: f32,
    score: u32,
    best: u32,
}

fn main() -> ExitCode {
    let arguments: Arguments = Arguments::parse();
    let mut app: App = App::new();
    if arguments.record.is_some() {
        app.add_plugins(offscreen::plugins(default()));
    } else {
        let window: Window = Window { title: "bevy_lightning: spaceship".into(), ..default() };
        app.add_plugins((
            DefaultPlugins.set(WindowPlugin { primary_window: Some(window), ..default() }),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .add_systems(Update, make_room_for_the_panel);
    }
    app.add_plugins((LightningPlugin::default(), LedPlugin::default(), ShapePlugin))
        .insert_resource(ReducedFlashing(arguments.reduced_flashing))
        .insert_resource(ClearColor(Color::srgb(0.03, 0.035, 0.08)))
        .insert_resource(Dice(Xoshiro256PlusPlus::seed_from_u64(11)))
        .init_resource::<Run>()
        .configure_sets(Update, (Step::Decide, Step::Move, Step::Fight, Step::Show).chain())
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

    match arguments.record {
        Some(path) => record::record(app, &path, arguments.seconds),
        None if app.run().is_success() => ExitCode::SUCCESS,
        None => ExitCode::FAILURE,
    }
}

fn spawn_camera(mut commands: Commands) {
    commands.spawn((Camera2d, Bloom::NATURAL, Projection::Orthographic(framing(1.0))));
}

/// Fits the playfield into the left `share` of the window.
fn framing(share: f32) -> OrthographicProjection {
    OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: FIELD.x / share, min_height: FIELD.y },
        viewport_origin: Vec2::new(share / 2.0, 0.5),
        ..OrthographicProjection::default_2d()
    }
}

fn make_room_for_the_panel(
    panel: Res<LightningPanel>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut projection: Single<&mut Projection>,
) {
    let covered: f32 = if panel.open { panel.width / window.width() } else { 0.0 };
    **projection = Projection::Orthographic(framing(1.0 - covered.min(0.8)));
}
