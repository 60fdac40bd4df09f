//! Flies the ship while nobody else does.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems,
    boss::Boss,
    cavern::Cavern,
    controls::{Pilot, ReadDevices},
    editor::Editing,
    enemies::Enemy,
    pickups::Pickup,
    ship::Ship,
    shots::Shot,
    switch::Switch,
    weapons::Weapon,
};

/// It lets the fleet come into view before it flips The Switch.
const PATIENCE_SECONDS: f32 = 1.9;
const DODGE_DISTANCE: f32 = 130.0;

pub fn plugin(app: &mut App) {
    let is_on = |pilot: Res<Pilot>| pilot.device.is_none();
    app.add_systems(
        Update,
        (steer, shoot).run_if(is_on).after(ReadDevices).in_set(GameSystems::Input),
    );
}

fn steer(
    mut pilot: ResMut<Pilot>,
    (ship, weapon): (Single<&Transform, With<Ship>>, Single<&Weapon>),
    bosses: Query<(&Boss, &Transform)>,
    dangers: Query<&Transform, Or<(With<Enemy>, With<Shot>)>>,
    pickups: Query<&Transform, With<Pickup>>,
    (cavern, time, switch): (Res<Cavern>, Res<Time>, Res<Switch>),
) {
    let (position, seconds) = (ship.translation.xy(), time.elapsed_secs_wrapped());
    let (floor, ceiling) = cavern.walls_at(position.x + 90.0);
    let cruise = match bosses.iter().next() {
        Some((boss, place)) => vec2(
            (place.translation.x - weapon.kind().range).clamp(-350.0, 0.0),
            -100.0 * boss.aimed_at.signum(),
        ),
        None => vec2(
            -350.0 + 70.0 * (0.6 * seconds).sin(),
            floor.lerp(ceiling, 0.5 + 0.22 * (0.8 * seconds).sin()),
        ),
    };
    let pickup = pickups
        .iter()
        .map(|pickup| pickup.translation.xy())
        .find(|at| (0.0..450.0).contains(&(at.x - position.x)));
    let goal = if switch.is_flipped() {
        vec2(-420.0, 0.0)
    } else {
        pickup.map_or(cruise, |at| at.with_x(at.x.min(-220.0)))
    };
    let offsets = dangers.iter().map(|danger| danger.translation.xy() - position);
    let dodge: Vec2 = offsets
        .map(|offset| {
            -offset.normalize_or_zero() * (DODGE_DISTANCE - offset.length()).max(0.0) / 60.0
        })
        .sum();
    pilot.steering = (goal - position) / 130.0 + dodge;
}

fn shoot(
    mut pilot: ResMut<Pilot>,
    (ship, weapon): (Single<&Transform, With<Ship>>, Single<&Weapon>),
    targets: Query<(&Enemy, &Transform), With<ChainTarget>>,
    (switch, editing): (Res<Switch>, Option<Res<Editing>>),
) {
    // In the editor, it keeps showing the weapon.
    let wants_switch = switch.is_ready() && editing.is_none();
    let range = if wants_switch { 250.0 } else { weapon.kind().range };
    pilot.fires =
        targets.iter().any(|(enemy, place)| enemy.distance(place, ship.translation.xy()) < range);
    pilot.flips_switch = wants_switch && switch.seconds_ready > PATIENCE_SECONDS;
}
