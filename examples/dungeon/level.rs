//! The whole level is one obstacle, and a door is a tile of it that is set and cleared.

use bevy::{diagnostic::FrameCount, prelude::*};
use bevy_lightning::{LightningSettings, prelude::*};
use levels::Level;
use rand::RngExt;

use crate::{GameRng, art, shadows};

pub const TILE: f32 = 16.0;
/// A fully lit frame takes a software renderer seconds, and the window is black until the second one. So the
/// first frames have only a few wide lights, and no shadows of walls.
const QUICK_FRAMES: u32 = 4;

/// The middle of each floor tile.
#[derive(Resource)]
pub struct Floor(pub Vec<Vec2>);

/// The boxes that cast the walls' shadows, in the world.
#[derive(Resource)]
struct WallShadows(Vec<Rect>);

#[derive(Component)]
struct Door {
    tile: UVec2,
    timer: Timer,
}

pub fn plugin(app: &mut App) {
    let is_started = |frames: Res<FrameCount>| frames.0 == QUICK_FRAMES;
    app.insert_resource(LightningSettings::default().with_max_lights(6))
        .add_systems(PreStartup, spawn_level)
        .add_systems(Update, (swing_doors, light_fully.run_if(is_started)));
}

fn spawn_level(
    mut images: ResMut<Assets<Image>>,
    mut rng: ResMut<GameRng>,
    mut commands: Commands,
) {
    let level = Level::rooms(IVec2::new(79, 40), 13, 4);
    let is_wall = |tile: UVec2| level.is_wall(tile.as_ivec2());
    let tiles = TileObstacle::from_fn(level.size.as_uvec2(), Vec2::splat(TILE), is_wall);
    let center = |tile: &IVec2| tiles.tile_center(tile.as_uvec2());
    let sprite =
        |image: Handle<Image>, size: Vec2| Sprite { image, custom_size: Some(size), ..default() };

    let wood =
        [Srgba::rgb(0.5, 0.3, 0.13), Srgba::rgb(0.66, 0.6, 0.5), Srgba::rgb(0.3, 0.17, 0.08)];
    let door = images.add(art::figure(&art::DOOR, wood));
    for tile in level.doorways.iter().step_by(2) {
        let timer = Timer::from_seconds(rng.random_range(4.0..12.0), TimerMode::Repeating);
        commands.spawn((
            Door { tile: tile.as_uvec2(), timer },
            sprite(door.clone(), Vec2::splat(TILE)),
            Transform::from_translation(center(tile).extend(-1.0)),
            shadows::occluder(Vec2::splat(TILE / 4.0)),
            Visibility::Hidden,
        ));
    }
    let to_world = |wall: &Rect| {
        Rect::from_center_size(
            (wall.center() - level.size.as_vec2() / 2.0) * TILE,
            wall.size() * TILE,
        )
    };
    commands.insert_resource(WallShadows(shadows::boxes(&level).iter().map(to_world).collect()));
    commands.insert_resource(Floor(level.floor().iter().map(center).collect()));
    let picture = sprite(images.add(art::level(&level)), level.size.as_vec2() * TILE);
    commands.spawn((tiles, picture, Transform::from_xyz(0.0, 0.0, -3.0)));
}

fn light_fully(walls: Res<WallShadows>, mut commands: Commands) {
    commands.insert_resource(LightningSettings::default());
    for wall in &walls.0 {
        let transform = Transform::from_translation(wall.center().extend(0.0));
        commands.spawn((shadows::occluder(wall.half_size()), transform));
    }
}

fn swing_doors(
    mut doors: Query<(&mut Door, &mut Visibility)>,
    mut tiles: Single<&mut TileObstacle>,
    time: Res<Time>,
) {
    for (mut door, mut visibility) in &mut doors {
        if door.timer.tick(time.delta()).just_finished() {
            // Each is shut for less time than it is open.
            let shuts = !tiles.is_solid(door.tile);
            let wait = door.timer.duration().mul_f32(if shuts { 0.25 } else { 4.0 });
            door.timer.set_duration(wait);
            tiles.set(door.tile, shuts);
            *visibility = if shuts { Visibility::Inherited } else { Visibility::Hidden };
        }
    }
}
