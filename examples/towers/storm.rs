//! A storm that marks the ground before each strike, and that lightning rods draw.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;

use crate::{
    enemies::Enemy,
    shapes::{Part, Shapes},
};

const WARNING_SECONDS: f32 = 1.2;
const BLAST_RADIUS: f32 = 70.0;
const BLAST_DAMAGE: f32 = 120.0;

/// A ring that closes in on the place of a coming strike.
#[derive(Component)]
struct WarningRing {
    timer: Timer,
    target: Option<Entity>,
}

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_storm).add_systems(Update, close_rings);
}

fn spawn_storm(mut shapes: Shapes, mut commands: Commands) {
    // The strikes are aimed below the ground, and `Routing::Straight` stops them on its surface.
    let (clouds, underground) =
        (Rect::new(-560.0, 335.0, 560.0, 345.0), Rect::new(-600.0, -300.0, 600.0, -300.0));
    let storm = Storm::between(clouds, underground)
        .with_rate(0.7)
        .with_max_slant_degrees(12.0)
        .with_warning(WARNING_SECONDS)
        .with_seek_radius(200.0)
        .with_strike(Strike::natural())
        .with_seed(5);
    let style = LightningStyle::thunderbolt().with_color(Color::srgb(0.7, 0.5, 1.0));
    let ring: Part = shapes.part(
        Annulus::new(BLAST_RADIUS - 3.0, BLAST_RADIUS),
        Color::linear_rgba(2.0, 0.5, 0.1, 0.8),
        Vec3::ZERO,
    );
    commands
        .spawn((
            Name::new("storm"),
            storm,
            style,
            LightningSound::default().with_volume(0.7),
            Routing::Straight,
            Transform::from_xyz(0.0, 0.0, 6.0),
        ))
        .observe(move |warning: On<StrikeWarning>, mut commands: Commands| {
            let timer = Timer::from_seconds(WARNING_SECONDS, TimerMode::Once);
            commands
                .spawn((ring.clone(), WarningRing { timer, target: warning.target }))
                .insert(Transform::from_translation(warning.position.extend(4.0)));
        })
        .observe(|struck: On<Struck>, mut enemies: Query<(&mut Enemy, &Transform)>| {
            for (mut enemy, transform) in &mut enemies {
                if transform.translation.xy().distance(struck.position) < BLAST_RADIUS {
                    enemy.health -= BLAST_DAMAGE;
                }
            }
        });
}

fn close_rings(
    mut rings: Query<(Entity, &mut WarningRing, &mut Transform)>,
    targets: Query<&GlobalTransform>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut ring, mut transform) in &mut rings {
        transform.scale = Vec3::splat(1.0.lerp(0.15, ring.timer.tick(time.delta()).fraction()));
        if let Some(target) = ring.target.and_then(|target| targets.get(target).ok()) {
            transform.translation = target.translation().with_z(transform.translation.z);
        }
        if ring.timer.is_finished() {
            commands.entity(entity).despawn();
        }
    }
}
