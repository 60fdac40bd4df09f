//! The ship's weapons. Each is an effect file, and a few numbers for how it plays.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems, Restart,
    cavern::Cavern,
    controls::Pilot,
    effects::{Effects, cast},
    enemies::Enemy,
    kills::Damage,
    ship::{MUZZLE, Ship},
    switch::Switch,
    view::View,
};

pub struct WeaponKind {
    /// It is also the name of its file.
    pub name: &'static str,
    pub description: &'static str,
    pub color: Color,
    pub range: f32,
    /// The seconds between shots, or `None` for a beam that is held.
    reload: Option<f32>,
    harm: Harm,
    damage: u32,
}

#[derive(Clone, Copy, PartialEq)]
enum Harm {
    /// It harms the enemies that it strikes.
    OnHit,
    /// It harms all that it touches, with this many seconds between two hits on one enemy.
    OnTouch(f32),
    /// The same, and it goes on past its target.
    Piercing(f32),
}

pub const WEAPONS: [WeaponKind; 4] = [
    WeaponKind {
        name: "arc",
        description: "leaps from foe to foe",
        color: Color::srgb(0.35, 0.7, 1.0),
        range: 620.0,
        reload: Some(0.5),
        harm: Harm::OnHit,
        damage: 1,
    },
    WeaponKind {
        name: "lance",
        description: "a beam that holds on",
        color: Color::srgb(0.2, 1.0, 0.7),
        range: 640.0,
        reload: None,
        harm: Harm::OnTouch(0.14),
        damage: 1,
    },
    WeaponKind {
        name: "rail",
        description: "pierces a whole line",
        color: Color::srgb(0.85, 0.88, 1.0),
        range: 1100.0,
        reload: Some(0.7),
        harm: Harm::Piercing(0.5),
        damage: 5,
    },
    WeaponKind {
        name: "nova",
        description: "clears all around you",
        color: Color::srgb(1.0, 0.45, 0.9),
        range: 340.0,
        reload: Some(0.8),
        harm: Harm::OnTouch(0.6),
        damage: 4,
    },
];

pub fn plugin(app: &mut App) {
    app.add_observer(equip)
        .add_observer(|_: On<Restart>, mut commands: Commands| commands.trigger(Equip(0)))
        .add_systems(Startup, |mut commands: Commands| commands.trigger(Equip(0)))
        .add_systems(Update, (aim, fire, harm_by_touch).chain().in_set(GameSystems::Fight));
}

/// The entity with this has the weapon's `LightningPlayer`.
#[derive(Component)]
pub struct Weapon {
    pub index: usize,
    until_loaded: f32,
}

impl Weapon {
    pub fn kind(&self) -> &'static WeaponKind {
        &WEAPONS[self.index]
    }
}

/// Replaces the ship's weapon with the one at this index of [`WEAPONS`].
#[derive(Event)]
pub struct Equip(pub usize);

fn equip(
    equip: On<Equip>,
    ship: Single<Entity, With<Ship>>,
    old: Query<Entity, With<Weapon>>,
    effects: Res<Effects>,
    mut commands: Commands,
) {
    old.iter().for_each(|weapon| commands.entity(weapon).despawn());
    let (index, kind) = (equip.0, &WEAPONS[equip.0]);
    let (player, transform) =
        cast(&effects.weapons[index], Endpoint::on(*ship, MUZZLE), Vec2::ZERO);
    let reuse = if kind.reload.is_some() { Reusable::Overlaps } else { Reusable::default() };
    let mut weapon = commands.spawn((
        Weapon { index, until_loaded: 0.0 },
        player.with_enabled(false),
        reuse,
        transform,
    ));
    if kind.harm == Harm::OnHit {
        let amount = kind.damage;
        weapon.observe(move |hit: On<LightningHit>, mut commands: Commands| {
            commands.trigger(Damage { entity: hit.target, amount })
        });
    }
}

/// Aims at the nearest enemy in view, or else at the rock ahead.
fn aim(
    weapon: Single<(Entity, &Weapon, &mut LightningPlayer)>,
    ship: Single<&Transform, With<Ship>>,
    targets: Query<(Entity, &Enemy, &Transform), With<ChainTarget>>,
    (cavern, view, pilot): (Res<Cavern>, Res<View>, Res<Pilot>),
    mut sight: LightningSight,
) {
    // A beam that has been released fades where it was.
    if !pilot.fires {
        return;
    }
    let (entity, weapon, mut player) = weapon.into_inner();
    let muzzle = ship.transform_point(MUZZLE.extend(0.0)).xy();
    let nearest = targets
        .iter()
        .filter(|(target, enemy, transform)| {
            enemy.distance(transform, muzzle) < weapon.kind().range
                && sight.check(entity, muzzle, *target) == LineOfSight::Clear
        })
        .map(|(target, _, transform)| (target, transform.translation.xy() - muzzle))
        .min_by(|a, b| a.1.length().total_cmp(&b.1.length()));
    player.to = match (nearest, weapon.kind().harm) {
        (_, Harm::Piercing(_)) => (muzzle
            + nearest.map_or(Vec2::X, |(_, offset)| offset.normalize_or(Vec2::X))
                * view.visible.width())
        .into(),
        (Some((target, _)), _) => target.into(),
        (None, _) => cavern
            .surface_near(muzzle.with_x((muzzle.x + 400.0).min(view.visible.max.x - 30.0)))
            .into(),
    };
}

fn fire(
    weapon: Single<(Entity, &mut Weapon, &mut LightningPlayer)>,
    ship: Single<&Ship>,
    (pilot, switch, time): (Res<Pilot>, Res<Switch>, Res<Time>),
    mut commands: Commands,
) {
    let (entity, mut weapon, mut player) = weapon.into_inner();
    let fires = pilot.fires && ship.hull > 0 && !switch.is_flipped();
    weapon.until_loaded -= time.delta_secs();
    match weapon.kind().reload {
        None => player.enabled = fires,
        Some(seconds) if fires && weapon.until_loaded <= 0.0 => {
            weapon.until_loaded = seconds;
            commands.trigger(FireLightning(entity));
        }
        Some(_) => {}
    }
}

fn harm_by_touch(
    weapon: Single<(Entity, &Weapon)>,
    enemies: Query<(Entity, &Enemy, &Transform), With<ChainTarget>>,
    lightnings: LightningQuery,
    mut commands: Commands,
) {
    let (weapon, kind) = (weapon.0, weapon.1.kind());
    let (Harm::OnTouch(seconds) | Harm::Piercing(seconds)) = kind.harm else { return };
    for (entity, enemy, transform) in
        enemies.iter().filter(|(_, enemy, _)| enemy.since_hit > seconds)
    {
        if lightnings.touches(weapon, transform.translation.xy(), enemy.kind.body.radius + 8.0) {
            commands.trigger(Damage { entity, amount: kind.damage });
        }
    }
}
