//! Bursts of sparks, and drifting dust.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    FIELD, GameRng, GameSystems,
    art::{self, z},
};

pub fn plugin(app: &mut App) {
    app.add_observer(burst)
        .add_systems(Startup, spawn_dust)
        .add_systems(Update, (fly_sparks, spread_waves, drift_dust).in_set(GameSystems::Draw));
}

#[derive(Event)]
pub struct Burst {
    pub position: Vec2,
    pub color: Color,
    /// 1 for a small enemy.
    pub size: f32,
}

#[derive(Component)]
struct Spark {
    velocity: Vec2,
    life: Timer,
}

#[derive(Component)]
struct Shockwave {
    color: Color,
    size: f32,
    life: Timer,
}

#[derive(Component)]
struct Dust {
    speed: f32,
}

fn burst(
    burst: On<Burst>,
    reduced: Res<ReducedFlashing>,
    mut rng: ResMut<GameRng>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut commands: Commands,
) {
    let transform = Transform::from_translation(burst.position.extend(z::SPARKS));
    let glow: f32 = if reduced.0 { 0.3 } else { 4.0 };
    let color: Color = (burst.color.to_linear() * glow).with_alpha(1.0).into();
    for _ in 0..(20.0 * burst.size) as u32 {
        let heading: f32 = rng.random_range(0.0..std::f32::consts::TAU);
        commands.spawn((
            Spark {
                velocity: Vec2::from_angle(heading)
                    * rng.random_range(60.0..380.0)
                    * burst.size.sqrt(),
                life: Timer::from_seconds(rng.random_range(0.3..0.8), TimerMode::Once),
            },
            Sprite::from_color(color, Vec2::new(rng.random_range(5.0..15.0), 2.0)),
            transform.with_rotation(Quat::from_rotation_z(heading)),
        ));
    }
    commands.spawn((
        Shockwave { color, size: burst.size, life: Timer::from_seconds(0.35, TimerMode::Once) },
        art::circle_outline(50.0, Color::WHITE, 2.0),
        MeshMaterial2d(materials.add(Color::NONE)),
        transform.with_scale(Vec3::splat(0.1)),
    ));
}

fn fly_sparks(
    mut sparks: Query<(Entity, &mut Spark, &mut Transform, &mut Sprite)>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut spark, mut transform, mut sprite) in &mut sparks {
        spark.velocity.smooth_nudge(&Vec2::new(-90.0, 0.0), 3.0, time.delta_secs());
        transform.translation += spark.velocity.extend(0.0) * time.delta_secs();
        sprite.color.set_alpha(spark.life.tick(time.delta()).fraction_remaining().powi(2));
        if spark.life.is_finished() {
            commands.entity(entity).despawn();
        }
    }
}

fn spread_waves(
    mut waves: Query<(Entity, &mut Shockwave, &mut Transform, &MeshMaterial2d<ColorMaterial>)>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut wave, mut transform, material) in &mut waves {
        let left = wave.life.tick(time.delta()).fraction_remaining();
        transform.scale = Vec3::splat(wave.size * (1.1 - left * left));
        if let Some(mut material) = materials.get_mut(&material.0) {
            material.color = wave.color.with_alpha(0.6 * left.powi(3));
        }
        if wave.life.is_finished() {
            commands.entity(entity).despawn();
        }
    }
}

fn spawn_dust(mut rng: ResMut<GameRng>, mut commands: Commands) {
    for _ in 0..70 {
        let nearness: f32 = rng.random_range(0.2..1.0);
        let position = (Vec2::from_array(rng.random()) - 0.5) * FIELD;
        commands.spawn((
            Dust { speed: 220.0 * nearness },
            Sprite::from_color(
                Color::srgba(0.55, 0.65, 1.0, 0.2 * nearness),
                Vec2::new(1.5 + 4.0 * nearness, 1.5),
            ),
            Transform::from_translation(position.extend(z::ENEMIES - 1.0)),
        ));
    }
}

fn drift_dust(mut dust: Query<(&Dust, &mut Transform)>, time: Res<Time>) {
    for (mote, mut transform) in &mut dust {
        let from_left = transform.translation.x + FIELD.x / 2.0 - mote.speed * time.delta_secs();
        transform.translation.x = from_left.rem_euclid(FIELD.x) - FIELD.x / 2.0;
    }
}
