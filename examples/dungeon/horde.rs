//! A thousand imps that wander, and are each tested against every bolt in every frame.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{GameRng, art, level::Floor};

const COUNT: usize = 1000;
const RADIUS: f32 = 5.0;
const SKIN: Color = Color::srgb(0.33, 0.5, 0.24);
const SHOCKED: Color = Color::srgb(1.3, 1.35, 1.6);

#[derive(Component)]
pub struct Imp {
    velocity: Vec2,
    /// From 1 when a bolt touches it, to 0 when it walks on.
    pub stun: f32,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_horde).add_systems(Update, (shock, wander).chain());
}

fn spawn_horde(
    floor: Res<Floor>,
    mut images: ResMut<Assets<Image>>,
    mut rng: ResMut<GameRng>,
    mut commands: Commands,
) {
    let image = images
        .add(art::figure(&art::IMP, [Srgba::WHITE, Srgba::rgb(0.15, 0.05, 0.05), Srgba::NONE]));
    for _ in 0..COUNT {
        let position = floor.0[rng.random_range(0..floor.0.len())];
        let velocity = Vec2::from_angle(rng.random_range(0.0..6.3)) * rng.random_range(12.0..30.0);
        commands.spawn((
            Imp { velocity, stun: 0.0 },
            ChainTarget,
            Sprite {
                image: image.clone(),
                custom_size: Some(Vec2::splat(1.5 * RADIUS)),
                ..default()
            },
            Transform::from_translation(position.extend(-2.0)),
        ));
    }
}

pub fn shock(lightnings: LightningQuery, mut imps: Query<(&mut Imp, &Transform)>) {
    for (mut imp, transform) in &mut imps {
        if lightnings.touching(transform.translation.xy(), RADIUS).next().is_some() {
            imp.stun = 1.0;
        }
    }
}

fn wander(
    mut imps: Query<(&mut Imp, &mut Transform, &mut Sprite)>,
    tiles: Single<&TileObstacle>,
    time: Res<Time>,
) {
    let is_solid = |point: Vec2| tiles.tile_at(point).is_none_or(|tile| tiles.is_solid(tile));
    for (mut imp, mut transform, mut sprite) in &mut imps {
        imp.stun = (imp.stun - 1.5 * time.delta_secs()).max(0.0);
        sprite.color = SKIN.mix(&SHOCKED, imp.stun);
        let position = transform.translation.xy();
        for axis in [Vec2::X, Vec2::Y] {
            // An imp that is inside a door that has shut walks out of it.
            if is_solid(position + axis * imp.velocity.signum() * RADIUS) && !is_solid(position) {
                imp.velocity *= 1.0 - 2.0 * axis;
            }
        }
        let next = position + imp.velocity * (1.0 - imp.stun) * time.delta_secs();
        if !is_solid(next) || is_solid(position) {
            transform.translation = next.extend(-2.0);
        }
    }
}
