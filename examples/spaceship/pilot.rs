//! What the ship is told to do: by the keyboard, or by the autopilot until a key is pressed.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{GameSystems, cavern::Cavern, enemies::Enemy, ship::Ship, weapon::RANGE};

const DIRECTIONS: [([KeyCode; 2], Vec2); 4] = [
    ([KeyCode::KeyW, KeyCode::ArrowUp], Vec2::Y),
    ([KeyCode::KeyS, KeyCode::ArrowDown], Vec2::NEG_Y),
    ([KeyCode::KeyA, KeyCode::ArrowLeft], Vec2::NEG_X),
    ([KeyCode::KeyD, KeyCode::ArrowRight], Vec2::X),
];

pub fn plugin(app: &mut App) {
    app.init_resource::<Pilot>().add_systems(
        Update,
        (read_keys, autopilot.run_if(|pilot: Res<Pilot>| !pilot.is_human))
            .chain()
            .in_set(GameSystems::Input),
    );
}

#[derive(Resource, Default)]
pub struct Pilot {
    pub is_human: bool,
    pub steering: Vec2,
    pub trigger: bool,
}

fn read_keys(
    keys: Res<ButtonInput<KeyCode>>,
    mut pilot: ResMut<Pilot>,
    mut reduced: ResMut<ReducedFlashing>,
) {
    if keys.just_pressed(KeyCode::KeyR) {
        reduced.0 = !reduced.0;
    }
    let is_setting = |key: &KeyCode| matches!(key, KeyCode::KeyR | KeyCode::KeyM | KeyCode::F1);
    pilot.is_human |= !keys.get_just_pressed().all(is_setting);
    let held = DIRECTIONS.iter().filter(|(codes, _)| keys.any_pressed(*codes));
    pilot.steering = held.map(|(_, direction)| *direction).sum::<Vec2>().normalize_or_zero();
    pilot.trigger = keys.pressed(KeyCode::Space);
}

fn autopilot(
    mut pilot: ResMut<Pilot>,
    ship: Single<&Transform, With<Ship>>,
    enemies: Query<&Transform, With<Enemy>>,
    cavern: Res<Cavern>,
    time: Res<Time>,
) {
    let (position, seconds) = (ship.translation.xy(), time.elapsed_secs());
    let (floor, ceiling) = cavern.walls_at(position.x + 90.0);
    let cruise = Vec2::new(
        -350.0 + 70.0 * (0.6 * seconds).sin(),
        floor.lerp(ceiling, 0.5 + 0.24 * (0.8 * seconds).sin()),
    );
    let offsets = || enemies.iter().map(|enemy| enemy.translation.xy() - position);
    let dodge: Vec2 = offsets()
        .map(|offset| -offset.normalize_or_zero() * (150.0 - offset.length()).max(0.0) / 60.0)
        .sum();
    pilot.steering = ((cruise - position) / 160.0 + dodge).clamp_length_max(1.0);
    pilot.trigger = offsets().any(|offset| offset.length() < RANGE + 300.0) && seconds > 2.4;
}
