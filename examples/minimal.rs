//! The least that a game needs: the plugin, a camera and one component.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default()))
        .insert_resource(ClearColor(Color::srgb(0.03, 0.03, 0.07)))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands) {
    commands.spawn(Camera2d);
    commands.spawn(Lightning::between(Vec2::new(-300.0, 0.0), Vec2::new(300.0, 0.0)));
}
