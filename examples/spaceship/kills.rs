//! Gives a kill its weight: the game stops for a moment, the body crackles, and then it breaks into debris.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems, Score,
    art::{filled, mirrored, ships::Body, z},
    cavern::Cavern,
    effects::{Effects, cast},
    enemies::Enemy,
    view::View,
};

const STOP_SECONDS: f32 = 0.05;
/// A chain's kills would otherwise make the game stutter.
const SECONDS_BETWEEN_STOPS: f32 = 0.45;
const STOPPED_SPEED: f32 = 0.1;

pub fn plugin(app: &mut App) {
    app.init_resource::<HitStop>().add_observer(take_damage).add_observer(shatter).add_systems(
        Update,
        (tumble.in_set(GameSystems::Move), end_hit_stop.in_set(GameSystems::Draw)),
    );
}

#[derive(EntityEvent)]
pub struct Damage {
    pub entity: Entity,
    pub amount: u32,
}

#[derive(Event)]
pub struct Killed;

/// Makes an explosion, and the debris of a body.
#[derive(Event)]
pub struct Shatter {
    pub transform: Transform,
    pub body: Body,
    pub velocity: Vec2,
}

#[derive(Resource, Default)]
struct HitStop {
    /// In real seconds.
    age: f32,
    /// While it lasts, the speed that the game had. The editor may have changed that.
    speed: Option<f32>,
}

/// A dead enemy, which shatters when its time is up, or a piece of one, which shrinks away.
#[derive(Component)]
struct Wreckage {
    velocity: Vec2,
    spin: f32,
    life: Timer,
    body: Option<Body>,
}

fn take_damage(
    damage: On<Damage>,
    mut enemies: Query<&mut Enemy>,
    (mut score, mut view, mut rng): (ResMut<Score>, ResMut<View>, ResMut<GameRng>),
    (mut stop, mut time): (ResMut<HitStop>, ResMut<Time<Virtual>>),
    effects: Res<Effects>,
    mut commands: Commands,
) {
    let Some(mut enemy) = enemies.get_mut(damage.entity).ok().filter(|enemy| enemy.health > 0)
    else {
        return;
    };
    (enemy.health, enemy.since_hit) = (enemy.health.saturating_sub(damage.amount), 0.0);
    if enemy.health > 0 {
        return;
    }
    let body = enemy.kind.body;
    score.now += 50 * enemy.kind.health;
    score.best = score.best.max(score.now);
    view.shake(0.3 + body.radius / 140.0);
    if stop.age > SECONDS_BETWEEN_STOPS {
        *stop = HitStop { age: 0.0, speed: Some(time.relative_speed()) };
        let speed = time.relative_speed() * STOPPED_SPEED;
        time.set_relative_speed(speed);
    }
    let wreck = Wreckage {
        velocity: 0.25 * enemy.velocity + Vec2::X * 1800.0 / body.radius,
        spin: rng.random_range(-70.0..70.0) / body.radius,
        life: Timer::from_seconds(body.radius / 60.0, TimerMode::Once),
        body: Some(body),
    };
    commands.entity(damage.entity).try_remove::<(Enemy, ChainTarget)>().try_insert(wreck);
    commands.spawn(cast(&effects.crackle, damage.entity, damage.entity));
    commands.trigger(Killed);
}

fn end_hit_stop(mut stop: ResMut<HitStop>, mut time: ResMut<Time<Virtual>>, real: Res<Time<Real>>) {
    stop.age += real.delta_secs();
    if stop.age > STOP_SECONDS
        && let Some(speed) = stop.speed.take()
    {
        time.set_relative_speed(speed);
    }
}

fn shatter(
    shatter: On<Shatter>,
    effects: Res<Effects>,
    (mut rng, mut view): (ResMut<GameRng>, ResMut<View>),
    mut commands: Commands,
) {
    let Shatter { transform, body, velocity } = *shatter.event();
    let (center, outline) = (transform.translation.xy(), mirrored(body.outline));
    view.shake(body.radius / 100.0);
    commands.spawn((
        cast(&effects.explosion, center, center),
        LightningScale((body.radius / 22.0).powf(0.8)),
    ));
    // Each edge of the outline makes a piece with a point further in.
    for (start, end) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let corners = [*start, *end, start.midpoint(*end) * rng.random_range(0.1..0.5)];
        let middle = corners.iter().sum::<Vec2>() / 3.0;
        let place = transform
            * Transform::from_translation(middle.extend(z::DEBRIS - transform.translation.z));
        let outwards =
            (place.translation.xy() - center).normalize_or_zero() * rng.random_range(80.0..300.0);
        let life =
            Timer::from_seconds(rng.random_range(0.4..0.8) + body.radius / 100.0, TimerMode::Once);
        commands.spawn((
            Wreckage {
                velocity: velocity + outwards,
                spin: rng.random_range(-9.0..9.0),
                life,
                body: None,
            },
            filled(
                corners.map(|corner| corner - middle).to_vec(),
                body.color.mix(&Color::BLACK, rng.random_range(0.2..0.7)),
            ),
            place,
        ));
    }
}

fn tumble(
    mut all: Query<(Entity, &mut Wreckage, &mut Transform)>,
    cavern: Res<Cavern>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut wreckage, mut transform) in &mut all {
        wreckage.velocity.smooth_nudge(
            &(Vec2::NEG_X * 120.0 * cavern.pace),
            1.8,
            time.delta_secs(),
        );
        transform.translation += wreckage.velocity.extend(0.0) * time.delta_secs();
        transform.rotate_z(wreckage.spin * time.delta_secs());
        let left = wreckage.life.tick(time.delta()).fraction_remaining();
        match wreckage.body {
            None => transform.scale = Vec3::splat((2.0 * left).min(1.0)),
            Some(body) if left == 0.0 => commands.trigger(Shatter {
                transform: *transform,
                body,
                velocity: wreckage.velocity,
            }),
            Some(_) => {}
        }
        if left == 0.0 {
            commands.entity(entity).try_despawn();
        }
    }
}
