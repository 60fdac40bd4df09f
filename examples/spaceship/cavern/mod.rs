//! Four layers of scrolling rock. Their walls are fBm curves, which come from the bolts' own subdivision.

mod facets;
mod layers;
mod lighting;

use bevy::{prelude::*, sprite_render::AlphaMode2d};
use bevy_lightning::prelude::*;

use self::layers::{LAYERS, NEAREST, TILE_WIDTH};
pub use self::lighting::Lit;
use crate::{
    FIELD, GameSystems,
    art::{line, neon, outlined},
    view::View,
};

pub fn plugin(app: &mut App) {
    app.init_resource::<Cavern>()
        .add_systems(Update, (scroll, stream_tiles).chain().in_set(GameSystems::Move))
        .add_plugins(lighting::plugin);
}

#[derive(Resource)]
pub struct Cavern {
    /// A factor on the speed of the rock, and of the enemies.
    pub pace: f32,
    /// A factor on all light that does not come from lightning.
    pub ambient: f32,
    /// How long it has scrolled for, at full pace.
    seconds: f64,
    tiles: Vec<Tile>,
    material: Handle<ColorMaterial>,
}

struct Tile {
    entity: Entity,
    layer: usize,
    number: i64,
    /// The floor and the ceiling, from left to right.
    walls: [Vec<Vec2>; 2],
}

/// Makes an entity move with the nearest rock.
#[derive(Component)]
pub struct OnRock;

impl FromWorld for Cavern {
    fn from_world(world: &mut World) -> Self {
        let material =
            world.add_asset(ColorMaterial { alpha_mode: AlphaMode2d::Opaque, ..default() });
        Self { pace: 1.0, ambient: 1.0, seconds: 0.0, tiles: Vec::new(), material }
    }
}

impl Cavern {
    /// The heights of the floor and the ceiling that things can hit.
    pub fn walls_at(&self, x: f32) -> (f32, f32) {
        let mut heights =
            self.tiles.iter().filter(|tile| tile.layer == NEAREST).filter_map(|tile| {
                let fraction = (x - self.left_edge(tile.layer, tile.number)) / TILE_WIDTH;
                let height = |wall: &[Vec2]| {
                    let place = fraction * (wall.len() - 1) as f32;
                    wall[place as usize].y.lerp(wall[place as usize + 1].y, place.fract())
                };
                (0.0..0.9999)
                    .contains(&fraction)
                    .then(|| (height(&tile.walls[0]), height(&tile.walls[1])))
            });
        heights.next().unwrap_or((-LAYERS[NEAREST].half_gap, LAYERS[NEAREST].half_gap))
    }

    /// The height nearest to `position` that is `margin` away from the floor and the ceiling.
    pub fn clamp(&self, position: Vec2, margin: f32) -> f32 {
        let (floor, ceiling) = self.walls_at(position.x);
        position.y.max(floor + margin).min(ceiling - margin)
    }

    /// The point just off the floor or the ceiling, whichever `position` is nearer to.
    pub fn surface_near(&self, position: Vec2) -> Vec2 {
        position.with_y(self.clamp(position.with_y(FIELD.y.copysign(position.y)), 3.0))
    }

    fn left_edge(&self, layer: usize, number: i64) -> f32 {
        (number as f64 * f64::from(TILE_WIDTH) - self.seconds * f64::from(LAYERS[layer].speed))
            as f32
    }
}

fn scroll(
    mut cavern: ResMut<Cavern>,
    mut transforms: Query<&mut Transform>,
    marks: Query<Entity, With<OnRock>>,
    time: Res<Time>,
) {
    let seconds = cavern.pace * time.delta_secs();
    cavern.seconds += f64::from(seconds);
    for tile in &cavern.tiles {
        if let Ok(mut transform) = transforms.get_mut(tile.entity) {
            transform.translation.x = cavern.left_edge(tile.layer, tile.number);
        }
    }
    for mark in &marks {
        if let Ok(mut transform) = transforms.get_mut(mark) {
            transform.translation.x -= LAYERS[NEAREST].speed * seconds;
        }
    }
}

fn stream_tiles(
    mut cavern: ResMut<Cavern>,
    view: Res<View>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut commands: Commands,
) {
    for (layer, rock) in LAYERS.iter().enumerate() {
        // Enemies start beyond the right edge, and need the walls there.
        let [first, last] = [
            view.visible.min.x - 100.0,
            view.visible.max.x + if layer == NEAREST { 700.0 } else { 100.0 },
        ]
        .map(|x| ((x - cavern.left_edge(layer, 0)) / TILE_WIDTH).floor() as i64);
        for gone in cavern.tiles.extract_if(.., |tile| tile.layer == layer && tile.number < first) {
            commands.entity(gone.entity).despawn();
        }
        for number in first..=last {
            if cavern.tiles.iter().any(|tile| (tile.layer, tile.number) == (layer, number)) {
                continue;
            }
            let seed = lightning_core::derive_seed(number as u64, layer as u64);
            let walls = rock.walls(seed);
            let (mesh, facets) = facets::build(rock, &walls, seed);
            let transform = Transform::from_xyz(cavern.left_edge(layer, number), 0.0, rock.z);
            let mut tile = commands.spawn((
                Mesh2d(meshes.add(mesh)),
                MeshMaterial2d(cavern.material.clone()),
                facets,
                transform,
            ));
            for wall in walls.iter().filter(|_| layer == NEAREST) {
                tile.with_child(PolylineObstacle(wall.clone()));
                add_crystals(
                    &mut tile,
                    wall[1 + (seed % 1000 + wall[1].y.abs() as u64) as usize % (wall.len() - 2)],
                );
            }
            cavern.tiles.push(Tile { entity: tile.id(), layer, number, walls });
        }
    }
}

fn add_crystals(tile: &mut EntityCommands, root: Vec2) {
    let glow = Color::srgb(0.25, 0.62, 0.66);
    for (lean, height) in [(-0.6, 24.0), (0.55, 19.0), (0.05, 36.0)] {
        let place = |corner: (f32, f32)| {
            root - Vec2::from_angle(lean).rotate(corner.into()) * height * root.y.signum()
        };
        let outline = [(-0.14, -0.6), (-0.17, 0.7), (0.0, 1.0), (0.17, 0.7), (0.14, -0.6)]
            .map(place)
            .to_vec();
        let depth = -0.5 + height / 100.0;
        tile.with_child((
            outlined(outline, Color::srgb(0.07, 0.26, 0.32), glow, 1.0),
            Transform::from_xyz(0.0, 0.0, depth),
        ));
        tile.with_child((
            line([(0.0, -0.4), (0.0, 0.95)].map(place).to_vec(), neon(glow, 1.3), 1.0),
            Transform::from_xyz(0.0, 0.0, depth + 0.01),
        ));
    }
}
