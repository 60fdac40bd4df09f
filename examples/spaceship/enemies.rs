//! The swarm: what comes when, how it moves, and how it dies.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_prototype_lyon::prelude::Shape;
use rand::RngExt;

use crate::{
    FIELD, GameRng, GameSystems, Run,
    art::{self, z},
    cavern::Cavern,
    effects::Burst,
    ship::Ship,
};

const ENTRY_X: f32 = FIELD.x / 2.0 + 60.0;
const SECONDS_BETWEEN_SHOTS: f32 = 1.6;

pub fn plugin(app: &mut App) {
    app.add_observer(take_damage)
        .add_systems(Update, (send_waves, advance, shoot).chain().in_set(GameSystems::Move));
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    /// Weaves along in single file.
    Dart,
    /// Homes in on the ship.
    Spinner,
    /// Slow and tough, and shoots orbs.
    Hulk,
    Orb,
}

struct KindStats {
    radius: f32,
    health: u32,
    color: Color,
    drawing: fn() -> Vec<Shape>,
}

impl Kind {
    fn stats(self) -> KindStats {
        match self {
            Self::Dart => KindStats {
                radius: 14.0,
                health: 1,
                color: Color::srgb(1.0, 0.3, 0.45),
                drawing: art::dart,
            },
            Self::Spinner => KindStats {
                radius: 18.0,
                health: 2,
                color: Color::srgb(1.0, 0.65, 0.2),
                drawing: art::spinner,
            },
            Self::Hulk => KindStats {
                radius: 38.0,
                health: 6,
                color: Color::srgb(0.85, 0.4, 1.0),
                drawing: art::hulk,
            },
            Self::Orb => KindStats {
                radius: 7.0,
                health: 1,
                color: Color::srgb(1.0, 0.3, 0.4),
                drawing: art::orb,
            },
        }
    }
}

#[derive(Component)]
pub struct Enemy {
    pub kind: Kind,
    health: u32,
    velocity: Vec2,
    phase: f32,
    reload: f32,
}

impl Enemy {
    pub fn radius(&self) -> f32 {
        self.kind.stats().radius
    }
}

/// One point of damage. A kill scores `multiplier` times the usual.
#[derive(EntityEvent)]
pub struct Damage {
    pub entity: Entity,
    pub multiplier: u32,
}

fn spawn(commands: &mut Commands, kind: Kind, position: Vec2, velocity: Vec2, phase: f32) {
    let KindStats { health, drawing, .. } = kind.stats();
    let enemy = Enemy { kind, health, velocity, phase, reload: SECONDS_BETWEEN_SHOTS };
    let mut enemy = commands.spawn((
        enemy,
        Transform::from_translation(position.extend(z::ENEMIES)),
        Visibility::default(),
    ));
    art::draw(&mut enemy, drawing());
}

fn send_waves(
    mut run: ResMut<Run>,
    mut rng: ResMut<GameRng>,
    time: Res<Time>,
    mut wave: Local<(u32, f32)>,
    mut commands: Commands,
) {
    let (number, countdown) = &mut *wave;
    run.seconds += time.delta_secs();
    *countdown -= time.delta_secs();
    if *countdown > 0.0 {
        return;
    }
    let pressure = 1.0 + (run.seconds / 50.0).min(2.5);
    *countdown = 0.95 / pressure;
    *number += 1;
    let (height, phase): (f32, f32) = (rng.random_range(-170.0..170.0), rng.random_range(0.0..6.0));
    let (kind, count, gap, speed): (Kind, u8, Vec2, f32) = match *number % 5 {
        2 => (Kind::Spinner, 3, Vec2::new(60.0, -0.9 * height), 150.0),
        4 => (Kind::Hulk, 1, Vec2::ZERO, 85.0),
        _ => (Kind::Dart, 5, Vec2::new(115.0, 0.0), 250.0),
    };
    for index in (0..count).map(f32::from) {
        spawn(
            &mut commands,
            kind,
            Vec2::new(ENTRY_X, height) + gap * index,
            Vec2::NEG_X * speed * pressure.sqrt(),
            phase - 1.1 * index,
        );
    }
}

fn advance(
    mut enemies: Query<(Entity, &mut Enemy, &mut Transform, Has<ChainTarget>)>,
    ship: Single<&Transform, (With<Ship>, Without<Enemy>)>,
    cavern: Res<Cavern>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let delta = time.delta_secs();
    for (entity, mut enemy, mut transform, is_target) in &mut enemies {
        enemy.phase += 2.2 * delta;
        let towards_ship = (ship.translation - transform.translation).xy().normalize_or_zero();
        match enemy.kind {
            Kind::Dart => {
                enemy.velocity.y = 170.0 * enemy.phase.sin();
                transform.rotation = Quat::from_rotation_z((-enemy.velocity).to_angle());
            }
            Kind::Spinner => {
                enemy.velocity.smooth_nudge(&(towards_ship * 200.0), 1.0, delta);
                transform.rotate_z(4.0 * delta);
            }
            Kind::Hulk => enemy.velocity.y = 35.0 * (enemy.phase / 2.0).sin(),
            Kind::Orb => {}
        }
        let mut position = transform.translation.xy() + enemy.velocity * delta;
        if enemy.kind != Kind::Orb {
            let (floor, ceiling) = cavern.walls_at(position.x);
            let clear =
                position.y.clamp(floor + enemy.radius() + 15.0, ceiling - enemy.radius() - 15.0);
            position.y.smooth_nudge(&clear, 14.0, delta);
            // Lightning leaps only to what the player can see.
            if !is_target && position.x < FIELD.x / 2.0 - 20.0 {
                commands.entity(entity).try_insert(ChainTarget);
            }
        }
        transform.translation = position.extend(z::ENEMIES);
        if position.x < -ENTRY_X || position.y.abs() > FIELD.y || position.x > 2.0 * FIELD.x {
            commands.entity(entity).try_despawn();
        }
    }
}

fn shoot(
    mut enemies: Query<(&mut Enemy, &Transform), With<ChainTarget>>,
    ship: Single<&Transform, With<Ship>>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (mut enemy, transform) in enemies.iter_mut().filter(|(enemy, _)| enemy.kind == Kind::Hulk) {
        enemy.reload -= time.delta_secs();
        if enemy.reload <= 0.0 {
            enemy.reload = SECONDS_BETWEEN_SHOTS;
            let aim = (ship.translation - transform.translation).xy().normalize_or_zero();
            for spread in [-0.22, 0.0, 0.22] {
                spawn(
                    &mut commands,
                    Kind::Orb,
                    transform.translation.xy(),
                    Vec2::from_angle(spread).rotate(aim) * 260.0,
                    0.0,
                );
            }
        }
    }
}

fn take_damage(
    damage: On<Damage>,
    mut enemies: Query<(&mut Enemy, &Transform)>,
    mut run: ResMut<Run>,
    mut commands: Commands,
) {
    let Ok((mut enemy, transform)) = enemies.get_mut(damage.entity) else { return };
    let KindStats { radius, health, color, .. } = enemy.kind.stats();
    enemy.health = enemy.health.saturating_sub(1);
    let size = if enemy.health == 0 { radius / 15.0 } else { 0.4 };
    commands.trigger(Burst { position: transform.translation.xy(), color, size });
    if enemy.health == 0 {
        run.score += 10 * health * damage.multiplier;
        run.best = run.best.max(run.score);
        commands.entity(damage.entity).try_despawn();
    }
}
