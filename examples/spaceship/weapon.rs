//! The lightning: it charges, locks on, and chains through the swarm.

use bevy::prelude::*;
use bevy_lightning::{Animation, Branches, Look, prelude::*};
use bevy_lightning_audio::prelude::*;

use crate::{
    GameSystems,
    art::{SHIP_OUTLINE, mirrored, z},
    cavern::Cavern,
    enemies::{Damage, Enemy, Kind},
    pilot::Pilot,
    ship::Ship,
};

pub const RANGE: f32 = 600.0;
const MUZZLE: Vec2 = Vec2::new(44.0, 0.0);
/// The beam ends this far short of a wall, so that it is on the near side of it.
const ROCK_GAP: f32 = 4.0;
const CHARGE_SECONDS: f32 = 0.9;
const DISCHARGE_SECONDS: f32 = 3.0;
const SECONDS_BETWEEN_CHAINS: f32 = 0.55;

pub fn plugin(app: &mut App) {
    app.init_resource::<Weapon>()
        .add_observer(|hop: On<ChainHop>, mut commands: Commands| {
            if hop.blocked_by.is_none() {
                commands.trigger(Damage { entity: hop.target, multiplier: hop.index + 2 });
            }
        })
        .add_systems(Startup, spawn_lightning)
        .add_systems(
            Update,
            (charge, aim, fire_chains, burn_orbs).chain().in_set(GameSystems::Fight),
        );
}

#[derive(Resource, Default)]
pub struct Weapon {
    /// From 0 to 1.
    pub charge: f32,
    pub is_firing: bool,
    until_next_chain: f32,
}

/// The steady lightning from the ship to the nearest enemy, or else to the rock.
#[derive(Component)]
pub struct Beam;

/// The sparks that run around the hull while it charges.
#[derive(Component)]
struct Crackle;

fn spawn_lightning(
    ship: Single<Entity, With<Ship>>,
    assets: Res<AssetServer>,
    mut commands: Commands,
) {
    commands.spawn((
        Name::new("beam"),
        Beam,
        Lightning::between(Endpoint::on(*ship, MUZZLE), Vec2::ZERO).with_enabled(false),
        // It goes around friends and crags, but not around the whole cavern.
        Routing::Detour(RANGE / 2.0),
        LightningSound::default().with_volume(0.6),
        LightningPreset(assets.load("presets/spaceship.lightning.ron")),
        Transform::from_xyz(0.0, 0.0, z::LIGHTNING),
    ));
    let hull = mirrored(&[SHIP_OUTLINE[0], SHIP_OUTLINE[4]]);
    commands.spawn((
        Name::new("crackle"),
        Crackle,
        Lightning::through(hull.iter().chain(&hull[..1]).map(|corner| *corner * 1.2))
            .with_enabled(false),
        LightningStyle::default()
            .with_branches(Branches::default().with_chance(0.25))
            .with_animation(Animation::default().with_lifetime(0.2))
            .with_look(Look::default().with_core_width(1.2).with_glow_width(30.0)),
        IgnoreObstacles,
        LightningSound::default().with_volume(0.0),
        Transform::from_xyz(0.0, 0.0, 0.5),
        ChildOf(*ship),
    ));
}

fn charge(
    mut weapon: ResMut<Weapon>,
    crackle: Single<(&mut Lightning, &mut LightningStyle, &mut LightningSound), With<Crackle>>,
    ship: Single<&Ship>,
    pilot: Res<Pilot>,
    time: Res<Time>,
) {
    let held = pilot.trigger && ship.hull > 0;
    let rate =
        if held && !weapon.is_firing { 1.0 / CHARGE_SECONDS } else { -1.0 / DISCHARGE_SECONDS };
    weapon.charge = (weapon.charge + rate * time.delta_secs()).clamp(0.0, 1.0);
    weapon.is_firing = held && weapon.charge > 0.0 && (weapon.is_firing || weapon.charge == 1.0);

    let (mut lightning, mut style, mut sound) = crackle.into_inner();
    lightning.enabled = held && !weapon.is_firing;
    if lightning.enabled {
        style.look.intensity = 0.1 + 0.7 * weapon.charge;
        sound.volume = 0.35 * weapon.charge;
    }
}

fn aim(
    mut beam: Single<&mut Lightning, With<Beam>>,
    ship: Single<&Transform, With<Ship>>,
    targets: Query<(Entity, &Transform), With<ChainTarget>>,
    weapon: Res<Weapon>,
    cavern: Res<Cavern>,
) {
    beam.enabled = weapon.is_firing;
    if !weapon.is_firing {
        return;
    }
    let muzzle = ship.transform_point(MUZZLE.extend(0.0)).xy();
    let distances = targets
        .iter()
        .map(|(entity, transform)| (transform.translation.xy().distance(muzzle), entity));
    beam.to = match distances
        .filter(|(distance, _)| *distance < RANGE)
        .min_by(|a, b| a.0.total_cmp(&b.0))
    {
        Some((_, nearest)) => nearest.into(),
        None => {
            let x = muzzle.x + 0.7 * RANGE;
            let (floor, ceiling) = cavern.walls_at(x);
            Vec2::new(x, if muzzle.y > 0.0 { ceiling - ROCK_GAP } else { floor + ROCK_GAP }).into()
        }
    };
}

/// The enemy that the beam holds is struck, and a chain leaps on from it.
fn fire_chains(
    beam: Single<(&Lightning, &LightningPreset, &Transform), With<Beam>>,
    mut weapon: ResMut<Weapon>,
    time: Res<Time>,
    mut commands: Commands,
) {
    let (beam, preset, transform) = *beam;
    let Some(target) = beam.to.entity().filter(|_| weapon.is_firing) else {
        weapon.until_next_chain = 0.15;
        return;
    };
    weapon.until_next_chain -= time.delta_secs();
    if weapon.until_next_chain > 0.0 {
        return;
    }
    weapon.until_next_chain = SECONDS_BETWEEN_CHAINS;
    let strike = Strike::default().with_grow(0.05).with_fade(0.4);
    commands
        .spawn((
            Lightning::between(beam.from, target),
            strike,
            preset.clone(),
            LightningSound::default(),
            *transform,
        ))
        .observe(|struck: On<Struck>, mut commands: Commands| {
            if let Some(entity) = struck.target {
                commands.trigger(Damage { entity, multiplier: 1 });
            }
        });
    let chain = ChainLightning::new(target)
        .with_range(270.0)
        .with_max_hops(4)
        .with_hop_delay(0.06)
        .with_strike(strike);
    commands.spawn((chain, preset.clone(), LightningSound::default().with_volume(0.6), *transform));
}

/// Any bolt that happens to cross an orb destroys it.
fn burn_orbs(
    enemies: Query<(Entity, &Enemy, &Transform)>,
    lightnings: LightningQuery,
    mut commands: Commands,
) {
    for (entity, enemy, transform) in enemies.iter().filter(|(_, enemy, _)| enemy.kind == Kind::Orb)
    {
        if lightnings.touching(transform.translation.xy(), enemy.radius()).next().is_some() {
            commands.trigger(Damage { entity, multiplier: 1 });
        }
    }
}
