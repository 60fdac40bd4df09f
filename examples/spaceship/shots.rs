//! The enemies' shots. The ship's lightning burns those that it crosses.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems, Restart,
    art::{draw, ships, z},
    cavern::Cavern,
    effects::{Effects, cast},
    ship::{self, Ship, ShipHit},
    switch::Switch,
    view::View,
    weapons::Weapon,
};

const SPEED: f32 = 280.0;
const RADIUS: f32 = 6.0;

pub fn plugin(app: &mut App) {
    app.add_observer(|_: On<Restart>, all: Query<Entity, With<Shot>>, mut commands: Commands| {
        all.iter().for_each(|shot| commands.entity(shot).try_despawn());
    })
    .add_systems(Update, (fly.in_set(GameSystems::Move), collide.in_set(GameSystems::Fight)));
}

/// It flies along its own x axis.
#[derive(Component)]
pub struct Shot;

pub fn spawn(commands: &mut Commands, position: Vec2, direction: Vec2) {
    let transform = Transform::from_translation(position.extend(z::SHOTS))
        .with_rotation(Quat::from_rotation_z(direction.to_angle()));
    draw(&mut commands.spawn((Shot, transform)), ships::shot());
}

fn fly(mut shots: Query<&mut Transform, With<Shot>>, cavern: Res<Cavern>, time: Res<Time>) {
    for mut transform in &mut shots {
        let step = transform.right() * SPEED * cavern.pace * time.delta_secs();
        transform.translation += step;
    }
}

fn collide(
    shots: Query<(Entity, &Transform), With<Shot>>,
    ship: Single<(&Ship, &Transform)>,
    weapon: Single<Entity, With<Weapon>>,
    (cavern, view, effects, switch): (Res<Cavern>, Res<View>, Res<Effects>, Res<Switch>),
    lightnings: LightningQuery,
    mut commands: Commands,
) {
    for (entity, transform) in &shots {
        let position = transform.translation.xy();
        let hits_ship =
            ship.0.hull > 0 && position.distance(ship.1.translation.xy()) < ship::RADIUS + RADIUS;
        let is_burnt = switch.is_flipped()
            && lightnings.touching(position, 5.0 * RADIUS).next().is_some()
            || lightnings.touches(*weapon, position, 2.0 * RADIUS);
        if hits_ship {
            commands.trigger(ShipHit);
        }
        if hits_ship || is_burnt || cavern.clamp(position, 0.0) != position.y {
            commands.spawn((cast(&effects.explosion, position, position), LightningScale(0.3)));
        } else if view.visible.inflate(60.0).contains(position) {
            continue;
        }
        commands.entity(entity).try_despawn();
    }
}
