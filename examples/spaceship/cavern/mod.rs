//! Four layers of scrolling rock. Their walls are fBm curves, which come from the bolts' own subdivision.

mod facets;
mod layers;
mod lighting;

use bevy::{prelude::*, sprite_render::AlphaMode2d};
use bevy_lightning::prelude::*;

use self::layers::{LAYERS, NEAREST, TILE_WIDTH, noise};
pub use self::lighting::Lit;
use crate::{
    FIELD, GameSystems,
    art::{filled, line},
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

    /// Chars the rock at a point of its surface. Returns that point, as an endpoint that moves with the rock.
    pub fn scorch(&self, surface: Vec2, commands: &mut Commands) -> Endpoint {
        let origin = |tile: &Tile| Vec2::X * self.left_edge(tile.layer, tile.number);
        let is_under = |tile: &&Tile| {
            tile.layer == NEAREST && (0.0..TILE_WIDTH).contains(&(surface - origin(tile)).x)
        };
        let Some(tile) = self.tiles.iter().find(is_under) else { return surface.into() };
        let inwards = Vec2::Y * surface.y.signum();
        for (width, alpha) in [(14.0, 0.55), (8.0, 0.8)] {
            let edge = (-4..=4i8).map(|step| {
                let x = surface.x + width * f32::from(step);
                let point = vec2(x, self.clamp(vec2(x, FIELD.y * inwards.y), 0.0)) - origin(tile);
                let jag = 1.0 + 0.45 * noise(surface.x.to_bits().into(), step as usize);
                (point, point + inwards * (1.0 + width * f32::from(4 - step.abs()) * jag))
            });
            let (outer, inner): (Vec<Vec2>, Vec<Vec2>) = edge.unzip();
            let patch = filled(
                outer.into_iter().chain(inner.into_iter().rev()).collect(),
                Color::BLACK.with_alpha(alpha),
            );
            commands.spawn((patch, Transform::from_xyz(0.0, 0.0, 0.2), ChildOf(tile.entity)));
        }
        Endpoint::on(tile.entity, surface + 8.0 * inwards - origin(tile))
    }

    fn left_edge(&self, layer: usize, number: i64) -> f32 {
        (number as f64 * f64::from(TILE_WIDTH) - self.seconds * f64::from(LAYERS[layer].speed))
            as f32
    }
}

fn scroll(mut cavern: ResMut<Cavern>, mut transforms: Query<&mut Transform>, time: Res<Time>) {
    cavern.seconds += f64::from(cavern.pace * time.delta_secs());
    for tile in &cavern.tiles {
        if let Ok(mut transform) = transforms.get_mut(tile.entity) {
            transform.translation.x = cavern.left_edge(tile.layer, tile.number);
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
                // The edge that can be hit stays plain in any light.
                let edge = line(wall.clone(), Color::srgb(0.46, 0.37, 0.35), 2.0);
                tile.with_child((
                    PolylineObstacle(wall.clone()),
                    edge,
                    Transform::from_xyz(0.0, 0.0, 0.1),
                ));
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
    let glow = Color::srgb(0.4, 0.55, 0.9);
    for (index, (lean, height)) in
        [(-1.0, 15.0), (0.85, 18.0), (-0.5, 27.0), (0.4, 23.0), (0.0, 36.0)].into_iter().enumerate()
    {
        let random = |channel: usize| noise(root.y.to_bits().into(), 2 * index + channel);
        let (lean, height): (f32, f32) =
            (lean + 0.25 * random(0), height * (1.0 + 0.4 * random(1)));
        let place = |corner: (f32, f32)| {
            root - Vec2::from_angle(lean).rotate(corner.into()) * height * root.y.signum()
        };
        for (side, shade) in [(-1.0, 0.15), (1.0, 0.65)] {
            let face = [(0.0, -0.6), (0.1 * side, -0.6), (0.17 * side, 0.68), (0.0, 1.0)]
                .map(place)
                .to_vec();
            tile.with_child((
                filled(face, glow.mix(&Color::BLACK, shade)),
                Transform::from_xyz(0.0, 0.0, -0.5 + 0.01 * index as f32),
            ));
        }
    }
}
