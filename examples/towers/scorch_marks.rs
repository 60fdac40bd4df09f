//! Leaves a mark where a strike hits the ground, turned to lie along the slope.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::shapes::{Part, Shapes};

/// The parts of a mark, with y pointing out of the ground, and the seconds that each lasts.
#[derive(Resource)]
struct ScorchParts(Vec<(Part, f32)>);

/// Shrinks its entity as the timer ends, and then despawns it.
#[derive(Component)]
struct Shrinking(Timer);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, make_parts).add_systems(Update, shrink).add_observer(leave_mark);
}

fn make_parts(mut shapes: Shapes, mut commands: Commands) {
    let soot = Color::srgb(0.03, 0.02, 0.02);
    let parts = vec![
        (shapes.glow(vec2(58.0, 14.0), soot, vec3(0.0, -10.0, 0.0)), 20.0),
        (shapes.glow(vec2(40.0, 11.0), soot, vec3(0.0, -6.0, 0.01)), 20.0),
        (shapes.part(Ellipse::new(24.0, 4.5), soot, vec3(0.0, -4.0, 0.02)), 20.0),
        (
            shapes.glow(vec2(17.0, 4.0), Color::linear_rgb(4.0, 0.7, 0.1), vec3(0.0, -3.0, 0.03)),
            4.0,
        ),
    ];
    commands.insert_resource(ScorchParts(parts));
}

fn leave_mark(struck: On<Struck>, parts: Res<ScorchParts>, mut commands: Commands) {
    let Some(normal) = struck.normal else { return };
    let rotation = Quat::from_rotation_z(Vec2::Y.angle_to(normal));
    let on_ground =
        Transform::from_translation(struck.position.extend(2.0)).with_rotation(rotation);
    for ((mesh, material, offset), seconds) in parts.0.iter().cloned() {
        commands.spawn((
            mesh,
            material,
            on_ground * offset,
            Shrinking(Timer::from_seconds(seconds, TimerMode::Once)),
        ));
    }
}

fn shrink(
    mut marks: Query<(Entity, &mut Shrinking, &mut Transform)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut shrinking, mut transform) in &mut marks {
        let timer = shrinking.0.tick(time.delta());
        transform.scale = Vec3::splat((timer.remaining_secs() / 3.0).min(1.0));
        if timer.is_finished() {
            commands.entity(entity).despawn();
        }
    }
}
