//! The boss, who marks a line and then strikes along it.

mod armor;

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems,
    effects::{Effects, cast},
    enemies::{self, BOSS, Enemy, Station},
    ship::{self, Ship, ShipHit},
    switch::Switch,
    view::View,
};

const HORN_TIP: Vec2 = Vec2::new(-190.0, 62.0);
const EYE: Vec2 = Vec2::new(-50.0, 0.0);
const SECONDS_BETWEEN_BOLTS: f32 = 2.6;

pub fn plugin(app: &mut App) {
    app.add_plugins(armor::plugin)
        .add_systems(Update, (attack, harm_ship, cancel_bolts).in_set(GameSystems::Fight));
}

#[derive(Component)]
pub struct Boss {
    until_bolt: f32,
    /// The height at which the ship was when he last aimed at it.
    pub aimed_at: f32,
}

#[derive(Component)]
struct HornArc;

/// Marks the player of one of his bolts.
#[derive(Component)]
struct Hostile;

pub fn spawn(commands: &mut Commands, effects: &Effects, x: f32) {
    let station = Station { position: vec2(380.0, 0.0), seconds: f32::INFINITY };
    let mut boss = enemies::spawn(commands, &BOSS, vec2(x - HORN_TIP.x, 0.0), 0.0);
    armor::attach(&mut boss);
    let boss = boss
        .insert((
            Name::new("boss"),
            Boss { until_bolt: 2.5, aimed_at: 0.0 },
            station,
            TargetRadius(60.0),
        ))
        .id();
    commands.spawn((
        HornArc,
        cast(
            &effects.boss_arc,
            Endpoint::on(boss, HORN_TIP),
            Endpoint::on(boss, HORN_TIP * vec2(1.0, -1.0)),
        ),
    ));
}

fn attack(
    boss: Single<(Entity, &mut Boss, &mut Station, &Transform), With<Enemy>>,
    ship: Single<&Transform, With<Ship>>,
    (effects, switch, view, time): (Res<Effects>, Res<Switch>, Res<View>, Res<Time>),
    mut commands: Commands,
) {
    let (entity, mut boss, mut station, transform) = boss.into_inner();
    boss.until_bolt -= if switch.is_flipped() { 0.0 } else { time.delta_secs() };
    if boss.until_bolt > 0.0 {
        return;
    }
    (boss.until_bolt, boss.aimed_at) = (SECONDS_BETWEEN_BOLTS, ship.translation.y);
    station.position.y = 0.3 * ship.translation.y;
    let eye = transform.translation.xy() + EYE;
    let beyond_ship =
        eye + (ship.translation.xy() - eye).normalize_or(Vec2::NEG_X) * view.visible.width();
    commands.spawn((Hostile, cast(&effects.boss_bolt, Endpoint::on(entity, EYE), beyond_ship)));
}

/// Death ends all his lightning, and The Switch interrupts a bolt that he has only marked.
fn cancel_bolts(
    mut players: Query<(&mut LightningPlayer, Has<Hostile>), Or<(With<Hostile>, With<HornArc>)>>,
    bosses: Query<(), (With<Boss>, With<Enemy>)>,
    switch: Res<Switch>,
) {
    for (mut player, is_bolt) in &mut players {
        player.enabled &= !(bosses.is_empty() || is_bolt && switch.is_flipped());
    }
}

fn harm_ship(
    bolts: Query<Entity, With<Hostile>>,
    ship: Single<(Entity, &Transform), With<Ship>>,
    lightnings: LightningQuery,
    mut commands: Commands,
) {
    // Its forks are only for show, so the line that he marked is all that a player must avoid.
    for bolt in bolts.iter().filter(|bolt| {
        lightnings.touches_course(*bolt, ship.1.translation.xy(), ship::RADIUS + 10.0)
    }) {
        let shield = Endpoint::on(ship.0, Vec2::X * ship::SHIELD_RADIUS);
        commands
            .entity(bolt)
            .remove::<Hostile>()
            .entry::<LightningPlayer>()
            .and_modify(move |mut bolt| bolt.to = shield);
        commands.trigger(ShipHit);
    }
}
