//! Robots that walk or fly across the level, and their health.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    landscape::{HALF_WIDTH, ground_height},
    shapes::{Part, Shapes},
};

const SECONDS_BETWEEN_ENEMIES: f32 = 0.55;
const BAR_WIDTH: f32 = 26.0;

#[derive(Component)]
pub struct Enemy {
    pub health: f32,
    max_health: f32,
    speed: f32,
    /// The height of its middle above the ground.
    altitude: f32,
    /// How many beams are holding it. They slow it down.
    pub beams: u32,
}

#[derive(Component)]
struct HealthBar;

#[derive(Resource, Default)]
pub struct Score {
    pub stopped: u32,
    pub escaped: u32,
}

struct EnemyKind {
    parts: Vec<Part>,
    health: f32,
    speed: f32,
    altitudes: [f32; 2],
    attraction: f32,
}

#[derive(Resource)]
struct EnemySpawner {
    kinds: [EnemyKind; 3],
    random: Xoshiro256PlusPlus,
    timer: Timer,
}

pub fn plugin(app: &mut App) {
    app.init_resource::<Score>()
        .add_systems(Startup, set_up)
        .add_systems(Update, (spawn_enemies, walk, remove_enemies, show_health).chain());
}

fn set_up(mut shapes: Shapes, mut commands: Commands) {
    let (dark, eye) = (Color::srgb(0.13, 0.13, 0.17), Color::linear_rgb(4.0, 0.5, 0.15));
    let mut walker = |size: f32, color: Color| {
        let mut parts = vec![
            shapes.part(Circle::new(size), color, Vec3::ZERO),
            shapes.part(
                Rectangle::new(1.3 * size, 0.55 * size),
                dark,
                vec3(0.3 * size, 0.2 * size, 0.01),
            ),
            shapes.part(Circle::new(0.17 * size), eye, vec3(0.6 * size, 0.2 * size, 0.02)),
        ];
        let wheel = |x: f32| vec3(x * size, -0.95 * size, 0.01);
        parts.extend(
            [-0.6, 0.0, 0.6].map(|x| shapes.part(Circle::new(0.36 * size), dark, wheel(x))),
        );
        parts
    };
    let (scout, tank) =
        (walker(11.0, Color::srgb(0.75, 0.5, 0.28)), walker(17.0, Color::srgb(0.6, 0.66, 0.74)));
    let drone = vec![
        shapes.part(Ellipse::new(13.0, 7.0), Color::srgb(0.72, 0.32, 0.34), Vec3::ZERO),
        shapes.part(Rectangle::new(2.0, 10.0), dark, vec3(0.0, 6.0, -0.01)),
        shapes.part(Ellipse::new(16.0, 1.5), Color::srgb(0.7, 0.72, 0.8), vec3(0.0, 11.0, 0.01)),
        shapes.part(Circle::new(2.2), eye, vec3(7.0, 0.0, 0.02)),
    ];
    let mut spawner = EnemySpawner {
        kinds: [
            EnemyKind {
                parts: scout,
                health: 100.0,
                speed: 58.0,
                altitudes: [15.0; 2],
                attraction: 1.0,
            },
            EnemyKind {
                parts: drone,
                health: 80.0,
                speed: 66.0,
                altitudes: [110.0, 300.0],
                attraction: 1.0,
            },
            // Its armour draws chains and beams away from the others.
            EnemyKind {
                parts: tank,
                health: 320.0,
                speed: 40.0,
                altitudes: [22.0; 2],
                attraction: 3.0,
            },
        ],
        random: Xoshiro256PlusPlus::seed_from_u64(3),
        timer: Timer::from_seconds(SECONDS_BETWEEN_ENEMIES, TimerMode::Repeating),
    };
    (0..24).for_each(|index| spawner.spawn(-HALF_WIDTH + 38.0 * index as f32, &mut commands));
    commands.insert_resource(spawner);
}

impl EnemySpawner {
    fn spawn(&mut self, x: f32, commands: &mut Commands) {
        let kind = &self.kinds[[0, 0, 0, 0, 1, 1, 1, 1, 2][self.random.random_range(0..9)]];
        let enemy = Enemy {
            health: kind.health,
            max_health: kind.health,
            speed: kind.speed * self.random.random_range(0.85..1.15),
            altitude: kind.altitudes[0].lerp(kind.altitudes[1], self.random.random()),
            beams: 0,
        };
        let transform = Transform::from_xyz(
            x,
            ground_height(x) + enemy.altitude,
            self.random.random_range(0.0..0.5),
        );
        let mut enemy = commands.spawn((enemy, ChainTarget, transform, Visibility::default()));
        // A storm seeks every entity that has `Attraction`, so the others go without.
        enemy.insert_if(Attraction(kind.attraction), || kind.attraction > 1.0);
        enemy.with_children(|enemy| {
            kind.parts.iter().for_each(|part| _ = enemy.spawn(part.clone()));
            let bar = |color: Color, z: f32| {
                (Sprite::from_color(color, vec2(BAR_WIDTH, 3.0)), Transform::from_xyz(0.0, 25.0, z))
            };
            enemy.spawn(bar(Color::srgba(0.0, 0.0, 0.0, 0.6), 0.03));
            enemy.spawn((bar(Color::srgb(0.4, 0.85, 0.4), 0.04), HealthBar));
        });
    }
}

fn spawn_enemies(mut spawner: ResMut<EnemySpawner>, time: Res<Time>, mut commands: Commands) {
    for _ in 0..spawner.timer.tick(time.delta()).times_finished_this_tick() {
        spawner.spawn(-HALF_WIDTH, &mut commands);
    }
}

fn walk(mut enemies: Query<(&Enemy, &mut Transform)>, time: Res<Time>) {
    for (enemy, mut transform) in &mut enemies {
        let speed = if enemy.beams > 0 { 0.45 * enemy.speed } else { enemy.speed };
        transform.translation.x += speed * time.delta_secs();
        transform.translation.y = ground_height(transform.translation.x) + enemy.altitude;
    }
}

fn remove_enemies(
    enemies: Query<(Entity, &Enemy, &Transform)>,
    mut score: ResMut<Score>,
    mut commands: Commands,
) {
    for (entity, enemy, transform) in &enemies {
        if enemy.health <= 0.0 {
            score.stopped += 1;
            commands.spawn((burst_of_sparks(), *transform));
        } else if transform.translation.x > HALF_WIDTH {
            score.escaped += 1;
        } else {
            continue;
        }
        commands.entity(entity).despawn();
    }
}

/// A very short strike, which is there for its sparks.
fn burst_of_sparks() -> impl Bundle {
    let mut style = LightningStyle::default().with_color(Color::srgb(1.0, 0.5, 0.15));
    style.sparks.burst = 26;
    (
        Lightning::between(Vec2::Y * 8.0, Vec2::ZERO),
        Strike::default().with_grow(0.0).with_restrikes(0).with_fade(0.5),
        style,
    )
}

fn show_health(
    mut bars: Query<(&ChildOf, &mut Transform), With<HealthBar>>,
    enemies: Query<&Enemy>,
) {
    for (child_of, mut bar) in &mut bars {
        if let Ok(enemy) = enemies.get(child_of.parent()) {
            bar.scale.x = enemy.health / enemy.max_health;
            bar.translation.x = (bar.scale.x - 1.0) * BAR_WIDTH / 2.0;
        }
    }
}
