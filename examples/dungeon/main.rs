//! A tile level with doors, a horde of 1,000, and chains that light the dark. Click to move the beam's end.

mod art;
mod horde;
mod hud;
mod level;
mod shadows;
mod spells;

use bevy::{camera::ScalingMode, post_process::bloom::Bloom, prelude::*, render::RenderPlugin};
use bevy_light_2d::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use rand::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

#[derive(Resource, Deref, DerefMut)]
struct GameRng(Xoshiro256PlusPlus);

fn main() {
    // With shaders compiling in the background, the level would be missing from the first frames.
    let render = RenderPlugin { synchronous_pipeline_compilation: true, ..default() };
    App::new()
        .add_plugins((
            DefaultPlugins.set(ImagePlugin::default_nearest()).set(render),
            Light2dPlugin,
            LightningPlugin::default(),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(ClearColor(Color::BLACK))
        .insert_resource(GameRng(Xoshiro256PlusPlus::seed_from_u64(1)))
        .add_plugins((level::plugin, horde::plugin, spells::plugin, hud::plugin))
        .add_systems(Startup, spawn_camera)
        .run();
}

fn spawn_camera(mut commands: Commands) {
    let projection = OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: 1280.0, min_height: 720.0 },
        ..OrthographicProjection::default_2d()
    };
    let ambient_light = AmbientLight2d { color: Color::srgb(0.8, 0.85, 1.0), brightness: 0.14 };
    commands.spawn((
        Camera2d,
        Light2d { ambient_light, ..default() },
        Projection::from(projection),
        Bloom::NATURAL,
        Msaa::Off,
    ));
}
