//! A lightning routes around moving obstacles to the pointer, and lights the beads that it touches.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;

const STONE: Color = Color::srgb(0.2, 0.23, 0.3);
const BEAD_RADIUS: f32 = 5.0;

#[derive(Component)]
struct Bead;

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default(), LightningPanelPlugin::default()))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(ClearColor(Color::srgb(0.03, 0.03, 0.07)))
        .add_systems(Startup, setup)
        .add_systems(Update, (move_obstacles, follow_pointer))
        .add_systems(PostUpdate, (light_beads, report).after(LightningSystems::Follow))
        .run();
}

fn setup(
    mut commands: Commands,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    commands.spawn(Camera2d);
    commands.spawn((Text2d::default(), Transform::from_xyz(0.0, -330.0, 2.0)));
    commands.spawn((
        Lightning::between(Vec2::new(-560.0, 0.0), Vec2::new(560.0, 0.0)),
        Transform::from_xyz(0.0, 0.0, 1.0),
    ));

    for (x, radius) in [(-360.0, 60.0), (-290.0, 45.0), (60.0, 85.0), (390.0, 50.0)] {
        let look = (Mesh2d(meshes.add(Circle::new(radius))), MeshMaterial2d(materials.add(STONE)));
        commands.spawn((LightningObstacle::Circle(radius), look, Transform::from_xyz(x, 0.0, 0.0)));
    }
    for (x, size) in [(-130.0, Vec2::new(30.0, 220.0)), (250.0, Vec2::new(130.0, 70.0))] {
        commands.spawn((
            LightningObstacle::Rectangle(size),
            Sprite::from_color(STONE, size),
            Transform::from_xyz(x, 0.0, 0.0),
        ));
    }
    for bead in 0..21 * 11 {
        let position = Vec2::new((bead % 21 - 10) as f32, (bead / 21 - 5) as f32) * 55.0;
        commands.spawn((
            Bead,
            Sprite::sized(Vec2::splat(1.5 * BEAD_RADIUS)),
            Transform::from_translation(position.extend(-1.0)),
        ));
    }
}

fn move_obstacles(mut obstacles: Query<&mut Transform, With<LightningObstacle>>, time: Res<Time>) {
    for mut transform in &mut obstacles {
        transform.translation.y =
            70.0 * (0.6 * time.elapsed_secs() + transform.translation.x).sin();
        transform.rotate_z(0.3 * time.delta_secs());
    }
}

fn follow_pointer(
    window: Single<&Window>,
    camera: Single<(&Camera, &GlobalTransform)>,
    mut lightning: Single<&mut Lightning, Without<Strike>>,
) {
    if let Some(pointer) = window
        .cursor_position()
        .and_then(|pointer| camera.0.viewport_to_world_2d(camera.1, pointer).ok())
    {
        lightning.to = pointer.into();
    }
}

fn light_beads(
    mut beads: Query<(&Transform, &mut Sprite), With<Bead>>,
    lightnings: LightningQuery,
    time: Res<Time>,
) {
    for (transform, mut sprite) in &mut beads {
        let touched = lightnings.touching(transform.translation.xy(), BEAD_RADIUS).next().is_some();
        let cooled =
            sprite.color.mix(&Color::srgb(0.09, 0.09, 0.15), (4.0 * time.delta_secs()).min(1.0));
        sprite.color = if touched { Color::srgb(1.0, 0.8, 0.2) } else { cooled };
    }
}

fn report(
    lightning: Single<Entity, (With<Lightning>, Without<Strike>)>,
    lightnings: LightningQuery,
    mut text: Single<&mut Text2d>,
) {
    let blocked = lightnings.blocked_by(*lightning).is_some();
    text.0 = if blocked {
        "Blocked"
    } else {
        "Move the pointer to aim. Try it inside an obstacle. F1: tune"
    }
    .into();
}
