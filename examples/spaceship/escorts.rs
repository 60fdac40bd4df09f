//! Friends that fly ahead of the ship, right in the line of fire. Lightning goes around them.

use bevy::prelude::*;
use bevy_lightning::prelude::*;

use crate::{
    GameSystems,
    art::{self, z},
    cavern::Cavern,
    ship::Ship,
};

const SHIELD_RADIUS: f32 = 29.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_escorts)
        .add_systems(Update, keep_station.in_set(GameSystems::Move));
}

#[derive(Component)]
struct Escort {
    lead: f32,
    phase: f32,
}

fn spawn_escorts(mut commands: Commands) {
    for (lead, phase) in [(165.0, 0.0), (255.0, 2.6)] {
        let mut escort = commands.spawn((
            Name::new("escort"),
            Escort { lead, phase },
            LightningObstacle::Circle(SHIELD_RADIUS),
            Transform::from_xyz(lead - 500.0, 0.0, z::SHIP),
            Visibility::default(),
        ));
        art::draw(&mut escort, art::escort(SHIELD_RADIUS));
    }
}

fn keep_station(
    mut escorts: Query<(&Escort, &mut Transform)>,
    ship: Single<&Transform, (With<Ship>, Without<Escort>)>,
    cavern: Res<Cavern>,
    time: Res<Time>,
) {
    for (escort, mut transform) in &mut escorts {
        let mut station = ship.translation
            + Vec3::new(escort.lead, 85.0 * (1.1 * time.elapsed_secs() + escort.phase).sin(), 0.0);
        let (floor, ceiling) = cavern.walls_at(station.x);
        station.y = station.y.clamp(floor + 50.0, ceiling - 50.0);
        transform.translation.smooth_nudge(&station, 4.0, time.delta_secs());
    }
}
