//! The player's ship: flying, being hit, and starting again.

use bevy::prelude::*;
use bevy_lightning_led::prelude::*;

use crate::{
    FIELD, GameSystems, Restart,
    art::{draw, ships, z},
    cavern::Cavern,
    controls::Pilot,
    editor::Editing,
    effects::{Effects, cast},
    switch::Switch,
    view::View,
    wreckage::Shatter,
};

pub const FULL_HULL: u32 = 5;
pub const RADIUS: f32 = 20.0;
/// It is the radius of the ring in the shield's effect.
pub const SHIELD_RADIUS: f32 = 62.0;
pub const MUZZLE: Vec2 = Vec2::new(52.0, 0.0);
const START: Vec2 = Vec2::new(-420.0, 0.0);
const TOP_SPEED: f32 = 460.0;
/// The shield's effect lasts as long.
const SAFE_SECONDS: f32 = 1.2;
const WRECKED_SECONDS: f32 = 2.5;

pub fn plugin(app: &mut App) {
    app.add_observer(take_hit).add_systems(PreStartup, spawn_ship).add_systems(
        Update,
        ((fly, stretch_flames).in_set(GameSystems::Move), respawn.in_set(GameSystems::Fight)),
    );
}

#[derive(Component)]
pub struct Ship {
    pub hull: u32,
    velocity: Vec2,
    since_hit: f32,
}

impl Default for Ship {
    fn default() -> Self {
        Self { hull: FULL_HULL, velocity: Vec2::ZERO, since_hit: 0.0 }
    }
}

/// Triggered when something harmful touches the ship.
#[derive(Event)]
pub struct ShipHit;

#[derive(Component)]
struct Flame;

fn spawn_ship(mut commands: Commands) {
    let mut ship = commands.spawn((
        Name::new("ship"),
        Ship::default(),
        Transform::from_translation(START.extend(z::SHIP)),
    ));
    draw(&mut ship, ships::player());
    for y in [-9.0, 9.0] {
        let mut style = FlickerStyle::torch();
        // Yellow is for what harms the ship.
        style.tint.rgb = [40, 150, 255];
        let flicker = LedFlicker::new(style).with_exposure(7.0);
        ship.with_child((
            Name::new("engine flame"),
            Flame,
            ships::flame(),
            flicker,
            Transform::from_xyz(-34.0, y, -0.1),
        ));
    }
}

fn fly(
    ship: Single<(&mut Ship, &mut Transform)>,
    pilot: Res<Pilot>,
    cavern: Res<Cavern>,
    time: Res<Time>,
) {
    let (mut ship, mut transform) = ship.into_inner();
    let wanted =
        if ship.hull > 0 { pilot.steering.clamp_length_max(1.0) * TOP_SPEED } else { Vec2::ZERO };
    ship.velocity.smooth_nudge(&wanted, 10.0, time.delta_secs());
    ship.since_hit += time.delta_secs();

    let mut position = transform.translation.xy() + ship.velocity * time.delta_secs();
    position.x = position.x.clamp(60.0 - FIELD.x / 2.0, FIELD.x / 2.0 - 100.0);
    position.y = cavern.clamp(position, RADIUS + 14.0);
    transform.translation = position.extend(z::SHIP);
    transform.rotation = Quat::from_rotation_z(0.22 * ship.velocity.y / TOP_SPEED);
    transform.scale.y = 1.0 - 0.2 * (ship.velocity.y / TOP_SPEED).abs();
}

fn stretch_flames(
    mut flames: Query<(&LedFlicker, &mut Transform), With<Flame>>,
    ship: Single<&Ship>,
) {
    for (flicker, mut transform) in &mut flames {
        transform.scale.x = f32::from(flicker.level()) / 180.0 + 0.5 * ship.velocity.x / TOP_SPEED;
    }
}

fn take_hit(
    _: On<ShipHit>,
    ship: Single<(Entity, &mut Ship, &Transform, &mut Visibility)>,
    (switch, editing, effects): (Res<Switch>, Option<Res<Editing>>, Res<Effects>),
    mut view: ResMut<View>,
    mut commands: Commands,
) {
    let (entity, mut ship, transform, mut visibility) = ship.into_inner();
    if ship.hull == 0 || ship.since_hit < SAFE_SECONDS || switch.is_flipped() || editing.is_some() {
        return;
    }
    (ship.hull, ship.since_hit) = (ship.hull - 1, 0.0);
    view.shake(0.9);
    if ship.hull > 0 {
        commands.spawn(cast(&effects.shield, entity, entity));
    } else {
        *visibility = Visibility::Hidden;
        commands.trigger(Shatter {
            transform: *transform,
            body: ships::PLAYER,
            velocity: Vec2::ZERO,
        });
    }
}

fn respawn(ship: Single<(&mut Ship, &mut Transform, &mut Visibility)>, mut commands: Commands) {
    let (mut ship, mut transform, mut visibility) = ship.into_inner();
    if ship.hull == 0 && ship.since_hit > WRECKED_SECONDS {
        (*ship, *visibility, transform.translation) =
            (Ship::default(), Visibility::Inherited, START.extend(z::SHIP));
        commands.trigger(Restart);
    }
}
