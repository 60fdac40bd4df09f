//! The boss, who marks a line and then strikes along it. His armour breaks off as he is hurt.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems,
    art::{
        points,
        ships::{BOSS_ARMOR, DART, armor_plate},
    },
    effects::{Effects, cast},
    enemies::{self, BOSS, Enemy, Station},
    kills::Killed,
    ship::{self, Ship, ShipHit},
    switch::Switch,
    view::View,
    wreckage::Shatter,
};

const HORN_TIP: Vec2 = Vec2::new(-190.0, 62.0);
const EYE: Vec2 = Vec2::new(-50.0, 0.0);
const SECONDS_BETWEEN_BOLTS: f32 = 2.6;
const HEALTH_PER_PLATE: u32 = 6;
/// A plate fills the meter as this many kills do.
const KILLS_PER_PLATE: u32 = 3;

pub fn plugin(app: &mut App) {
    app.add_systems(
        Update,
        (attack, harm_ship, shed_armor, cancel_bolts).in_set(GameSystems::Fight),
    );
}

#[derive(Component)]
pub struct Boss {
    until_bolt: f32,
}

/// A shape of the plate that breaks off at this health.
#[derive(Component)]
struct Armor {
    health: u32,
    center: Vec2,
}

/// Marks the player of one of his bolts.
#[derive(Component)]
struct Hostile;

pub fn spawn(commands: &mut Commands, effects: &Effects, x: f32) {
    let station = Station { position: vec2(380.0, 0.0), seconds: f32::INFINITY };
    let mut boss = enemies::spawn(commands, &BOSS, vec2(x - HORN_TIP.x, 0.0), 0.0);
    let plates =
        BOSS_ARMOR.into_iter().flat_map(|plate| [1.0, -1.0].map(|side| (plate, vec2(1.0, side))));
    for (index, (plate, side)) in (1..).zip(plates) {
        let outline: Vec<Vec2> = points(plate).into_iter().map(|point| point * side).collect();
        let (center, health) = (
            outline.iter().sum::<Vec2>() / plate.len() as f32,
            BOSS.health - index * HEALTH_PER_PLATE,
        );
        for (layer, shape) in armor_plate(outline).into_iter().enumerate() {
            boss.with_child((
                Armor { health, center },
                shape,
                Transform::from_xyz(0.0, 0.0, 0.8 + 0.002 * layer as f32),
            ));
        }
    }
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
    (effects, switch, view, time): (Res<Effects>, Res<Switch>, Res<View>, Res<Time>),
    mut commands: Commands,
) {
    let (entity, mut boss, mut station, transform) = boss.into_inner();
    boss.until_bolt -= if switch.is_flipped() { 0.0 } else { time.delta_secs() };
    if boss.until_bolt > 0.0 {
        return;
    }
    boss.until_bolt = SECONDS_BETWEEN_BOLTS;
    station.position.y = 0.3 * ship.translation.y;
    let eye = transform.translation.xy() + EYE;
    let beyond_ship =
        eye + (ship.translation.xy() - eye).normalize_or(Vec2::NEG_X) * view.visible.width();
    commands.spawn((Hostile, cast(&effects.boss_bolt, Endpoint::on(entity, EYE), beyond_ship)));
}

/// Death or The Switch interrupts a bolt that he has only marked.
fn cancel_bolts(
    mut bolts: Query<&mut LightningPlayer, With<Hostile>>,
    bosses: Query<(), (With<Boss>, With<Enemy>)>,
    switch: Res<Switch>,
) {
    bolts
        .iter_mut()
        .for_each(|mut bolt| bolt.enabled &= !bosses.is_empty() && !switch.is_flipped());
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

fn shed_armor(
    boss: Single<(&Enemy, &Transform), With<Boss>>,
    armor: Query<(Entity, &Armor)>,
    mut commands: Commands,
) {
    let (boss, transform) = *boss;
    // One plate in a frame, so that a heavy blow breaks them one after another.
    let Some((_, plate)) =
        armor.iter().max_by_key(|(_, it)| it.health).filter(|(_, it)| it.health >= boss.health)
    else {
        return;
    };
    armor
        .iter()
        .filter(|(_, it)| it.health == plate.health)
        .for_each(|(shape, _)| commands.entity(shape).despawn());
    let transform = *transform * Transform::from_translation(plate.center.extend(0.0));
    commands.trigger(Shatter { transform, body: DART, velocity: 1.5 * plate.center });
    (0..KILLS_PER_PLATE).for_each(|_| commands.trigger(Killed));
}
