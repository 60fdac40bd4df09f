//! Capsules that give the next weapon, and mend the hull.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems,
    art::{draw, ships, z},
    cavern::Cavern,
    editor::Editing,
    hud::Announce,
    ship::{FULL_HULL, Ship},
    switch::Switch,
    view::View,
    weapons::{Equip, WEAPONS, Weapon},
};

const FIRST_SECONDS: f32 = 2.6;
const SECONDS_APART: f32 = 9.0;
const SPEED: f32 = 300.0;
const REACH: f32 = 60.0;

pub fn plugin(app: &mut App) {
    let is_playing = not(resource_exists::<Editing>);
    app.add_systems(
        Update,
        (
            drift.in_set(GameSystems::Move),
            (send, collect).run_if(is_playing).in_set(GameSystems::Fight),
        ),
    );
}

/// It holds the weapon at this index of [`WEAPONS`].
#[derive(Component)]
pub struct Pickup(usize);

fn send(
    weapon: Single<&Weapon>,
    (view, switch, time): (Res<View>, Res<Switch>, Res<Time>),
    mut waited: Local<Option<f32>>,
    mut commands: Commands,
) {
    let waited = waited.get_or_insert(SECONDS_APART - FIRST_SECONDS);
    *waited += if switch.is_ready() || switch.is_flipped() { 0.0 } else { time.delta_secs() };
    if *waited > SECONDS_APART {
        *waited = 0.0;
        let index = (weapon.index + 1) % WEAPONS.len();
        let (kind, transform) =
            (&WEAPONS[index], Transform::from_xyz(view.visible.max.x + 50.0, 0.0, z::PICKUPS));
        let aura = (LightningAura::default(), LightningAura::style().with_color(kind.color));
        draw(
            &mut commands.spawn((Name::new("pickup"), Pickup(index), transform, aura)),
            ships::capsule(kind.color),
        );
    }
}

fn drift(
    mut pickups: Query<(Entity, &mut Transform), With<Pickup>>,
    (cavern, view, time): (Res<Cavern>, Res<View>, Res<Time>),
    mut commands: Commands,
) {
    for (entity, mut transform) in &mut pickups {
        let x = transform.translation.x - SPEED * cavern.pace * time.delta_secs();
        (transform.translation.x, transform.translation.y) = (x, 110.0 * (x / 230.0).sin());
        if x < view.visible.min.x - 50.0 {
            commands.entity(entity).despawn();
        }
    }
}

fn collect(
    pickups: Query<(Entity, &Pickup, &Transform)>,
    ship: Single<(&mut Ship, &Transform)>,
    mut commands: Commands,
) {
    let (mut ship, place) = ship.into_inner();
    for (entity, Pickup(index), transform) in &pickups {
        if ship.hull > 0 && transform.translation.distance(place.translation) < REACH {
            let kind = &WEAPONS[*index];
            ship.hull = FULL_HULL.min(ship.hull + 1);
            commands.entity(entity).despawn();
            commands.trigger(Equip(*index));
            commands.trigger(Announce {
                title: kind.name.into(),
                text: kind.description,
                color: kind.color,
            });
        }
    }
}
