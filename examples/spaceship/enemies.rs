//! The kinds of enemy, and how each moves and shoots.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_prototype_lyon::prelude::Shape;

use crate::{
    GameSystems, Restart,
    art::{
        draw,
        ships::{self, Body},
        z,
    },
    cavern::{Cavern, Lit},
    kills::Damage,
    ship::{self, Ship, ShipHit},
    shots,
    view::View,
};

pub fn plugin(app: &mut App) {
    app.add_observer(|_: On<Restart>, all: Query<Entity, With<Enemy>>, mut commands: Commands| {
        all.iter().for_each(|enemy| commands.entity(enemy).try_despawn());
    })
    .add_systems(
        Update,
        (
            (steer, separate, advance).chain().in_set(GameSystems::Move),
            (shoot, ram).in_set(GameSystems::Fight),
        ),
    );
}

#[derive(Clone, Copy, PartialEq)]
enum Movement {
    Weaves,
    Homes,
    Drifts,
}

pub struct EnemyKind {
    pub body: Body,
    drawing: fn() -> Vec<Shape>,
    pub health: u32,
    movement: Movement,
    speed: f32,
    /// How many shots it fires at once.
    shots: u8,
}

pub const DART: EnemyKind = EnemyKind {
    body: ships::DART,
    drawing: ships::dart,
    health: 1,
    movement: Movement::Weaves,
    speed: 260.0,
    shots: 0,
};
pub const HUNTER: EnemyKind = EnemyKind {
    body: ships::HUNTER,
    drawing: ships::hunter,
    health: 2,
    movement: Movement::Homes,
    speed: 200.0,
    shots: 0,
};
pub const HULK: EnemyKind = EnemyKind {
    body: ships::HULK,
    drawing: ships::hulk,
    health: 6,
    movement: Movement::Drifts,
    speed: 95.0,
    shots: 3,
};
pub const BOSS: EnemyKind = EnemyKind {
    body: ships::BOSS,
    drawing: ships::boss,
    health: 110,
    movement: Movement::Drifts,
    speed: 0.0,
    shots: 7,
};

const SECONDS_BETWEEN_SHOTS: f32 = 2.1;
/// Wings reach beyond the radius that can be hit.
const SPACING: f32 = 1.45;

#[derive(Component)]
pub struct Enemy {
    pub kind: &'static EnemyKind,
    pub health: u32,
    pub velocity: Vec2,
    pub since_hit: f32,
    phase: f32,
    until_shot: f32,
}

impl Enemy {
    /// Returns how far `point` is from the edge of its body.
    pub fn distance(&self, transform: &Transform, point: Vec2) -> f32 {
        transform.translation.xy().distance(point) - self.kind.body.radius
    }
}

/// The enemy flies to this place and waits there, until the seconds have run out.
#[derive(Component)]
pub struct Station {
    pub position: Vec2,
    pub seconds: f32,
}

/// `phase` is where it starts in its weaving.
pub fn spawn<'a>(
    commands: &'a mut Commands,
    kind: &'static EnemyKind,
    position: Vec2,
    phase: f32,
) -> EntityCommands<'a> {
    let velocity = Vec2::NEG_X * kind.speed;
    let enemy = Enemy {
        kind,
        health: kind.health,
        velocity,
        since_hit: 1.0,
        phase,
        until_shot: 0.7 + phase.rem_euclid(0.6),
    };
    let mut enemy = commands.spawn((
        enemy,
        Lit::default(),
        Transform::from_translation(position.extend(z::ENEMIES - kind.body.radius / 100.0)),
    ));
    draw(&mut enemy, (kind.drawing)());
    enemy
}

fn steer(
    mut enemies: Query<(&mut Enemy, &mut Transform, Option<&mut Station>), Without<Ship>>,
    ship: Single<&Transform, With<Ship>>,
    cavern: Res<Cavern>,
    time: Res<Time>,
) {
    let delta = cavern.pace * time.delta_secs();
    for (mut enemy, mut transform, station) in &mut enemies {
        enemy.phase += 2.2 * delta;
        let (position, kind, wave) = (transform.translation.xy(), enemy.kind, enemy.phase.sin());
        let station = station.and_then(|mut station| {
            station.seconds -= delta;
            (station.seconds > 0.0).then_some(station.position)
        });
        let (wanted, agility) = match (station, kind.movement) {
            (Some(station), _) => {
                ((2.2 * (station + Vec2::Y * 14.0 * wave - position)).clamp_length_max(620.0), 9.0)
            }
            (None, Movement::Weaves) => (vec2(-kind.speed, 150.0 * wave), 6.0),
            (None, Movement::Homes) if position.x > ship.translation.x => {
                ((ship.translation.xy() - position).normalize_or_zero() * kind.speed, 1.5)
            }
            (None, _) => (vec2(-kind.speed, 30.0 * wave), 2.0),
        };
        enemy.velocity.smooth_nudge(&wanted, agility, delta);
        if kind.movement != Movement::Drifts {
            transform.rotation = Quat::from_rotation_z((-enemy.velocity.y / kind.speed).atan());
        }
    }
}

/// Pushes hulls apart, or they would merge into one shape. The lighter one gives way.
fn separate(mut enemies: Query<(&Enemy, &mut Transform)>, time: Res<Time>) {
    let mut pairs = enemies.iter_combinations_mut();
    while let Some([(a, mut place_a), (b, mut place_b)]) = pairs.fetch_next() {
        let (offset, radii) = (
            (place_b.translation - place_a.translation).xy(),
            vec2(a.kind.body.radius, b.kind.body.radius),
        );
        let overlap = SPACING * radii.element_sum() - offset.length();
        let push = offset.normalize_or(Vec2::Y).extend(0.0)
            * overlap.max(0.0)
            * (25.0 * time.delta_secs()).min(1.0);
        let share = radii.x.powi(3) / radii.powf(3.0).element_sum();
        place_a.translation -= push * (1.0 - share);
        place_b.translation += push * share;
    }
}

fn advance(
    mut enemies: Query<(Entity, &mut Enemy, &mut Transform, Has<ChainTarget>)>,
    (cavern, view, reduced, time): (Res<Cavern>, Res<View>, Res<ReducedFlashing>, Res<Time>),
    mut commands: Commands,
) {
    for (entity, mut enemy, mut transform, is_target) in &mut enemies {
        let radius = enemy.kind.body.radius;
        let mut position =
            transform.translation.xy() + enemy.velocity * cavern.pace * time.delta_secs();
        let clear = cavern.clamp(position, radius + 22.0);
        position.y.smooth_nudge(&clear, 10.0, time.delta_secs());
        transform.translation = position.extend(transform.translation.z);
        // A hit makes it swell for a moment. Under a beam, that makes its edges flicker.
        enemy.since_hit += time.delta_secs();
        let swell = if reduced.0 { 0.0 } else { 5.0 / radius * (-14.0 * enemy.since_hit).exp() };
        transform.scale = Vec2::splat(1.0 + swell).extend(1.0);

        // Lightning leaps only to what the player can see.
        match (is_target, view.visible.inflate(-15.0).contains(position)) {
            _ if position.x < view.visible.min.x - 2.0 * radius => {
                commands.entity(entity).try_despawn()
            }
            (false, true) => _ = commands.entity(entity).try_insert(ChainTarget),
            (true, false) => _ = commands.entity(entity).try_remove::<ChainTarget>(),
            _ => {}
        }
    }
}

fn shoot(
    mut enemies: Query<(&mut Enemy, &Transform), With<ChainTarget>>,
    ship: Single<&Transform, With<Ship>>,
    cavern: Res<Cavern>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (mut enemy, transform) in &mut enemies {
        enemy.until_shot -= cavern.pace * time.delta_secs();
        if enemy.until_shot > 0.0 || transform.translation.x < ship.translation.x {
            continue;
        }
        enemy.until_shot = SECONDS_BETWEEN_SHOTS;
        let (count, muzzle) =
            (enemy.kind.shots, transform.translation.xy() - Vec2::X * enemy.kind.body.radius / 2.0);
        let aim = (ship.translation.xy() - muzzle).normalize_or(Vec2::NEG_X);
        for index in 0..count {
            let angle = 0.2 * (f32::from(index) - f32::from(count - 1) / 2.0);
            shots::spawn(&mut commands, muzzle, Vec2::from_angle(angle).rotate(aim));
        }
    }
}

fn ram(
    enemies: Query<(Entity, &Enemy, &Transform)>,
    ship: Single<(&Ship, &Transform)>,
    mut commands: Commands,
) {
    for (entity, enemy, transform) in
        enemies.iter().filter(|(_, enemy, _)| ship.0.hull > 0 && enemy.since_hit > 0.3)
    {
        if enemy.distance(transform, ship.1.translation.xy()) < ship::RADIUS {
            commands.trigger(ShipHit);
            commands.trigger(Damage { entity, amount: 2 });
        }
    }
}
