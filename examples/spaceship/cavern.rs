//! Three layers of scrolling rock, whose walls are fBm curves: the bolts' own subdivision.

use bevy::prelude::*;
use bevy_lightning::{FlashLimiter, prelude::*};
use lightning_core::{FbmCurve, derive_seed};

use crate::{
    FIELD, GameSystems,
    art::{neon, polygon, z},
    weapon::Beam,
};

const TILE_WIDTH: f32 = 900.0;
/// Enough to cover a very wide window.
const TILES: i64 = 5;
const ROCK_DEPTH: f32 = 1200.0;

pub fn plugin(app: &mut App) {
    app.init_resource::<Cavern>().add_systems(
        Update,
        (scroll.in_set(GameSystems::Move), light_up.in_set(GameSystems::Draw)),
    );
}

struct Layer {
    speed: f32,
    /// The average distance from the middle of the cavern to a wall, and how much that varies.
    half_gap: f32,
    relief: f32,
    hurst: f32,
    z: f32,
    rock: Color,
    rim: Color,
}

const NEAREST: usize = 2;
const LAYERS: [Layer; 3] = [
    Layer {
        speed: 35.0,
        half_gap: 150.0,
        relief: 150.0,
        hurst: 0.62,
        z: z::FAR_WALLS,
        rock: Color::srgb(0.055, 0.06, 0.125),
        rim: Color::srgb(0.08, 0.09, 0.165),
    },
    Layer {
        speed: 80.0,
        half_gap: 225.0,
        relief: 125.0,
        hurst: 0.58,
        z: z::FAR_WALLS + 2.0,
        rock: Color::srgb(0.085, 0.088, 0.175),
        rim: Color::srgb(0.14, 0.15, 0.27),
    },
    Layer {
        speed: 170.0,
        half_gap: 292.0,
        relief: 85.0,
        hurst: 0.66,
        z: z::NEAR_WALLS,
        rock: Color::srgb(0.02, 0.018, 0.04),
        rim: Color::srgb(0.33, 0.34, 0.58),
    },
];

#[derive(Resource)]
pub struct Cavern {
    seconds: f64,
    tiles: Vec<Tile>,
    /// All rock shares this, so that lightning lights it all.
    material: Handle<ColorMaterial>,
}

struct Tile {
    entity: Entity,
    layer: usize,
    number: i64,
    /// The heights of the floor and of the ceiling, from left to right.
    walls: [Vec<f32>; 2],
}

impl FromWorld for Cavern {
    fn from_world(world: &mut World) -> Self {
        // Opaque, because Bevy draws those in z order however they come and go.
        let material =
            ColorMaterial { alpha_mode: bevy::sprite_render::AlphaMode2d::Opaque, ..default() };
        Self {
            seconds: 0.0,
            tiles: Vec::new(),
            material: world.resource_mut::<Assets<ColorMaterial>>().add(material),
        }
    }
}

impl Cavern {
    /// The heights of the floor and the ceiling that things can hit.
    pub fn walls_at(&self, x: f32) -> (f32, f32) {
        let nearest = self.tiles.iter().filter(|tile| tile.layer == NEAREST);
        let mut heights = nearest.filter_map(|tile| {
            let fraction = (x - self.left_edge(tile)) / TILE_WIDTH;
            let height = |wall: &[f32]| wall[(fraction * (wall.len() - 1) as f32).round() as usize];
            (0.0..=1.0)
                .contains(&fraction)
                .then(|| (height(&tile.walls[0]), height(&tile.walls[1])))
        });
        heights.next().unwrap_or((-FIELD.y / 2.0, FIELD.y / 2.0))
    }

    fn left_edge(&self, tile: &Tile) -> f32 {
        (tile.number as f64 * f64::from(TILE_WIDTH)
            - self.seconds * f64::from(LAYERS[tile.layer].speed)) as f32
    }
}

fn scroll(
    mut cavern: ResMut<Cavern>,
    mut transforms: Query<&mut Transform>,
    time: Res<Time>,
    mut commands: Commands,
) {
    cavern.seconds += time.delta_secs_f64();
    for (layer, settings) in LAYERS.iter().enumerate() {
        let first = (cavern.seconds * f64::from(settings.speed / TILE_WIDTH)) as i64 - TILES / 2;
        for gone in cavern.tiles.extract_if(.., |tile| tile.layer == layer && tile.number < first) {
            commands.entity(gone.entity).despawn();
        }
        for number in first..first + TILES {
            if !cavern.tiles.iter().any(|tile| (tile.layer, tile.number) == (layer, number)) {
                let tile = spawn_tile(&mut commands, &cavern, layer, number);
                cavern.tiles.push(tile);
            }
        }
    }
    for tile in &cavern.tiles {
        if let Ok(mut transform) = transforms.get_mut(tile.entity) {
            transform.translation.x = cavern.left_edge(tile);
        }
    }
}

fn spawn_tile(commands: &mut Commands, cavern: &Cavern, layer: usize, number: i64) -> Tile {
    let settings = &LAYERS[layer];
    let seed = |side: u64| derive_seed(number as u64, 2 * layer as u64 + side);
    let walls = [wall(settings, seed(0), -1.0), wall(settings, seed(1), 1.0)];
    let tile = Tile { entity: commands.spawn(Visibility::default()).id(), layer, number, walls };
    let mut entity = commands.entity(tile.entity);
    entity.insert(Transform::from_xyz(cavern.left_edge(&tile), 0.0, settings.z));

    for (heights, side) in tile.walls.iter().zip([-1.0, 1.0]) {
        let spacing = TILE_WIDTH / (heights.len() - 1) as f32;
        let edge: Vec<Vec2> = (0..)
            .zip(heights)
            .map(|(index, y): (u16, _)| Vec2::new(f32::from(index) * spacing, *y))
            .collect();
        // The rock is drawn over its own outline, which leaves a lit rim and no line between tiles.
        let bands = [
            (0.0, settings.rim),
            (2.5, settings.rim.mix(&settings.rock, 0.72)),
            (13.0, settings.rock),
        ];
        for (order, (inset, color)) in bands.into_iter().enumerate() {
            let far_corners = [TILE_WIDTH, 0.0].map(|x| Vec2::new(x, side * ROCK_DEPTH));
            let outline: Vec<Vec2> = edge
                .iter()
                .map(|point| *point + Vec2::Y * side * inset)
                .chain(far_corners)
                .collect();
            let transform = Transform::from_xyz(0.0, 0.0, 0.1 * order as f32);
            entity.with_child((
                polygon(outline, color, color, 0.6),
                MeshMaterial2d(cavern.material.clone()),
                transform,
            ));
        }
        if layer == NEAREST {
            entity.with_child(PolylineObstacle(edge.clone()));
            for cluster in 0..3 {
                let random = derive_seed(seed(side.max(0.0) as u64), cluster);
                spawn_crystals(&mut entity, edge[random as usize % edge.len()], -side, random);
            }
        }
    }
    tile
}

/// A curve with its overall slope taken out, so that each tile meets the next.
fn wall(layer: &Layer, seed: u64, side: f32) -> Vec<f32> {
    let curve = FbmCurve::new(seed, 7, layer.hurst).expect("the levels and exponent are in range");
    let (values, last) = (curve.values(), curve.values().len() - 1);
    let level = |index: usize| values[index] - values[last] * index as f32 / last as f32;
    (0..=last)
        .map(|index| side * (layer.half_gap + layer.relief * (1.3 * level(index)).tanh()))
        .collect()
}

fn spawn_crystals(tile: &mut EntityCommands, root: Vec2, up: f32, random: u64) {
    for (lean, height) in [(-0.55, 20.0), (0.6, 16.0), (0.05, 31.0)] {
        let size = height * (0.7 + f32::from((random >> 32) as u8) / 400.0);
        let corners = [(-0.14, -0.4), (-0.17, 0.7), (0.0, 1.0), (0.17, 0.7), (0.14, -0.4)];
        let outline = corners
            .map(|corner| root + Vec2::from_angle(lean).rotate(corner.into()) * size * up)
            .to_vec();
        let crystal =
            polygon(outline, Color::srgb(0.06, 0.25, 0.33), neon(0.2, 0.75, 0.85, 0.8), 1.1);
        tile.with_child((crystal, Transform::from_xyz(0.0, 0.0, -0.5 + height / 100.0)));
    }
}

fn light_up(
    cavern: Res<Cavern>,
    beam: Single<Entity, With<Beam>>,
    lightnings: LightningQuery,
    reduced: Res<ReducedFlashing>,
    time: Res<Time<Real>>,
    mut limiter: Local<FlashLimiter>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    let flash = limiter.limit(lightnings.brightness(*beam), time.delta(), *reduced);
    if let Some(mut material) = materials.get_mut(&cavern.material) {
        material.color =
            LinearRgba::from_vec3(Vec3::ONE + Vec3::new(0.9, 1.4, 2.4) * flash * flash).into();
    }
}
