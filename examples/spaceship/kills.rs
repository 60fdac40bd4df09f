//! Gives a kill its weight: the game stops for a moment, the view shakes, and the body crackles.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameRng, GameSystems, Score,
    effects::{Effects, cast},
    enemies::Enemy,
    view::View,
    wreckage::Wreckage,
};

const STOP_SECONDS: f32 = 0.05;
/// A chain's kills would otherwise make the game stutter.
const SECONDS_BETWEEN_STOPS: f32 = 0.45;
const STOPPED_SPEED: f32 = 0.1;

pub fn plugin(app: &mut App) {
    app.init_resource::<HitStop>()
        .add_observer(take_damage)
        .add_systems(Update, end_hit_stop.in_set(GameSystems::Draw));
}

#[derive(EntityEvent)]
pub struct Damage {
    pub entity: Entity,
    pub amount: u32,
}

#[derive(Event)]
pub struct Killed;

#[derive(Resource, Default)]
struct HitStop {
    /// In real seconds.
    age: f32,
    /// While it lasts, the speed that the game had. The editor may have changed that.
    speed: Option<f32>,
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
    let wreck =
        Wreckage::of(body, 0.25 * enemy.velocity + Vec2::X * 1800.0 / body.radius, &mut rng);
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
