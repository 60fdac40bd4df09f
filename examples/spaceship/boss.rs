//! The boss, who marks a line and then strikes along it.

use bevy::prelude::*;
use bevy_lightning::{EndOnDespawn, prelude::*};

use crate::{
    GameSystems,
    cavern::Cavern,
    effects::{Effects, cast},
    enemies::{self, BOSS, Enemy, Station},
    ship::{self, Ship, ShipHit},
    view::View,
};

const HORN_TIP: Vec2 = Vec2::new(-190.0, 62.0);
const EYE: Vec2 = Vec2::new(-50.0, 0.0);
const SECONDS_BETWEEN_BOLTS: f32 = 2.6;

pub fn plugin(app: &mut App) {
    app.add_systems(Update, (attack, harm_ship).in_set(GameSystems::Fight));
}

#[derive(Component)]
pub struct Boss {
    until_bolt: f32,
}

/// Marks the player of one of his bolts.
#[derive(Component)]
struct Hostile;

pub fn spawn(commands: &mut Commands, effects: &Effects, x: f32) {
    let station = Station { position: vec2(380.0, 0.0), seconds: f32::INFINITY };
    let mut boss = enemies::spawn(commands, &BOSS, vec2(x - HORN_TIP.x, 0.0), 0.0);
    let boss = boss
        .insert((Name::new("boss"), Boss { until_bolt: 2.5 }, station, TargetRadius(60.0)))
        .id();
    // It is a held effect, so it ends when he is despawned.
    commands.spawn(cast(
        &effects.boss_arc,
        Endpoint::on(boss, HORN_TIP),
        Endpoint::on(boss, HORN_TIP * vec2(1.0, -1.0)),
    ));
}

fn attack(
    boss: Single<(Entity, &mut Boss, &mut Station, &Transform), With<Enemy>>,
    ship: Single<&Transform, With<Ship>>,
    (effects, cavern, view, time): (Res<Effects>, Res<Cavern>, Res<View>, Res<Time>),
    mut commands: Commands,
) {
    let (entity, mut boss, mut station, transform) = boss.into_inner();
    boss.until_bolt -= cavern.pace * time.delta_secs();
    if boss.until_bolt > 0.0 {
        return;
    }
    boss.until_bolt = SECONDS_BETWEEN_BOLTS;
    station.position.y = 0.3 * ship.translation.y;
    let eye = transform.translation.xy() + EYE;
    let beyond_ship =
        eye + (ship.translation.xy() - eye).normalize_or(Vec2::NEG_X) * view.visible.width();
    commands.spawn((
        Hostile,
        cast(&effects.boss_bolt, Endpoint::on(entity, EYE), beyond_ship),
        EndOnDespawn,
    ));
}

fn harm_ship(
    bolts: Query<Entity, With<Hostile>>,
    ship: Single<&Transform, With<Ship>>,
    lightnings: LightningQuery,
    mut commands: Commands,
) {
    // Its forks are only for show, so the line that he marked is all that a player must avoid.
    if bolts
        .iter()
        .any(|bolt| lightnings.touches_course(bolt, ship.translation.xy(), ship::RADIUS + 10.0))
    {
        commands.trigger(ShipHit);
    }
}
