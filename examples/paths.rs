//! Lightning through a list of stops, along a curve and around an outline, each in another look.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_prototype_lyon::prelude::*;

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            ShapePlugin,
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(ClearColor(Color::srgb(0.03, 0.03, 0.07)))
        .add_systems(Startup, setup)
        .run();
}

fn setup(mut commands: Commands) {
    commands.spawn(Camera2d);

    // Max blending keeps the corners, where legs overlap, no brighter than the rest.
    let stops = [(-560.0, 110.0), (-430.0, 280.0), (-270.0, 110.0), (-90.0, 270.0)].map(Vec2::from);
    commands.spawn((
        Name::new("through stops"),
        Lightning::through(stops),
        LightningStyle::hellfire(),
    ));

    let bezier =
        CubicBezier::new([
            [(80.0, 110.0), (230.0, 520.0), (420.0, -120.0), (560.0, 270.0)].map(Vec2::from)
        ]);
    if let Ok(curve) = bezier.to_curve() {
        commands.spawn((
            Name::new("along a curve"),
            Lightning::along(curve),
            LightningStyle::plasma(),
        ));
    }

    let shield = ShapePath::new()
        .move_to(Vec2::new(-110.0, 110.0))
        .line_to(Vec2::new(110.0, 110.0))
        .quadratic_bezier_to(Vec2::new(125.0, -70.0), Vec2::new(0.0, -140.0))
        .quadratic_bezier_to(Vec2::new(-125.0, -70.0), Vec2::new(-110.0, 110.0))
        .close();
    let shield = ShapeBuilder::with(&shield).fill(Color::srgb(0.1, 0.1, 0.2)).build();
    let outline = (
        Name::new("around an outline"),
        Lightning::along_path(&shield.path),
        LightningStyle::tesla(),
        Transform::from_xyz(0.0, 0.0, 1.0),
    );
    commands.spawn((shield, Transform::from_xyz(-330.0, -160.0, 0.0), children![outline]));

    // Added light cannot show on a bright background, but alpha blending can.
    commands.spawn((
        Sprite::from_color(Color::srgb(0.93, 0.9, 0.82), Vec2::new(540.0, 290.0)),
        Transform::from_xyz(320.0, -170.0, -1.0),
    ));
    commands.spawn((
        Name::new("on paper"),
        Lightning::between(Vec2::new(90.0, -170.0), Vec2::new(550.0, -170.0)),
        LightningStyle::ink(),
    ));
}
