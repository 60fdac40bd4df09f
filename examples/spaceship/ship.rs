//! The player's ship: flying, being hit, and starting again.

use bevy::prelude::*;
use bevy_lightning_led::prelude::*;

use crate::{
    FIELD, GameSystems, Run,
    art::{self, z},
    cavern::Cavern,
    effects::Burst,
    enemies::Enemy,
    pilot::Pilot,
};

pub const FULL_HULL: u32 = 5;
const START: Vec2 = Vec2::new(-420.0, 0.0);
const RADIUS: f32 = 22.0;
const TOP_SPEED: f32 = 430.0;
const SAFE_SECONDS: f32 = 1.2;
const WRECKED_SECONDS: f32 = 2.5;

pub fn plugin(app: &mut App) {
    app.add_systems(PreStartup, spawn_ship).add_systems(
        Update,
        (fly.in_set(GameSystems::Move), (collide, respawn).chain().in_set(GameSystems::Fight)),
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

fn spawn_ship(mut commands: Commands) {
    let mut ship = commands.spawn((
        Name::new("ship"),
        Ship::default(),
        Transform::from_translation(START.extend(z::SHIP)),
        Visibility::default(),
    ));
    art::draw(&mut ship, art::ship());
    ship.with_child((
        Name::new("engine flame"),
        art::flame(),
        LedFlicker::new(FlickerStyle::torch()).with_exposure(7.0),
        Transform::from_xyz(-30.0, 0.0, -0.1),
    ));
}

fn fly(
    ship: Single<(&mut Ship, &mut Transform)>,
    pilot: Res<Pilot>,
    cavern: Res<Cavern>,
    time: Res<Time>,
) {
    let (mut ship, mut transform) = ship.into_inner();
    let wanted = if ship.hull > 0 { pilot.steering * TOP_SPEED } else { Vec2::ZERO };
    ship.velocity.smooth_nudge(&wanted, 9.0, time.delta_secs());
    ship.since_hit += time.delta_secs();

    let mut position = transform.translation.xy() + ship.velocity * time.delta_secs();
    position.x = position.x.clamp(60.0 - FIELD.x / 2.0, FIELD.x / 2.0 - 60.0);
    let (floor, ceiling) = cavern.walls_at(position.x);
    position.y = position.y.clamp(floor + RADIUS, ceiling - RADIUS);
    transform.translation = position.extend(z::SHIP);
    transform.rotation = Quat::from_rotation_z(0.25 * ship.velocity.y / TOP_SPEED);
    transform.scale.y = 1.0 - 0.2 * (ship.velocity.y / TOP_SPEED).abs();
}

fn collide(
    ship: Single<(&mut Ship, &Transform, &mut Visibility)>,
    enemies: Query<(Entity, &Enemy, &Transform)>,
    mut commands: Commands,
) {
    let (mut ship, transform, mut visibility) = ship.into_inner();
    let position = transform.translation.xy();
    let touching = |(_, enemy, enemy_transform): &(Entity, &Enemy, &Transform)| {
        enemy_transform.translation.xy().distance(position) < RADIUS + enemy.radius()
    };
    let Some((entity, ..)) =
        enemies.iter().find(touching).filter(|_| ship.hull > 0 && ship.since_hit > SAFE_SECONDS)
    else {
        return;
    };
    commands.entity(entity).try_despawn();
    ship.hull -= 1;
    ship.since_hit = 0.0;
    commands.trigger(Burst {
        position,
        color: Color::srgb(0.5, 0.8, 1.0),
        size: if ship.hull == 0 { 3.5 } else { 1.4 },
    });
    if ship.hull == 0 {
        *visibility = Visibility::Hidden;
    }
}

fn respawn(
    ship: Single<(&mut Ship, &mut Transform, &mut Visibility)>,
    enemies: Query<Entity, With<Enemy>>,
    mut run: ResMut<Run>,
    mut commands: Commands,
) {
    let (mut ship, mut transform, mut visibility) = ship.into_inner();
    if ship.hull == 0 && ship.since_hit > WRECKED_SECONDS {
        (*ship, *visibility, transform.translation) =
            (Ship::default(), Visibility::Inherited, START.extend(z::SHIP));
        *run = Run { best: run.best, ..default() };
        enemies.iter().for_each(|enemy| commands.entity(enemy).try_despawn());
    }
}
