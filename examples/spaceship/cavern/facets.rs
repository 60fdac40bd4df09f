//! Breaks the rock behind a wall into triangles, each of which faces its own way.

use bevy::{asset::RenderAssetUsages, mesh::PrimitiveTopology, prelude::*};

use super::layers::{Layer, TILE_WIDTH, noise};

/// How far each row of corners is from the surface, in widths of a column. The last is beyond any view.
const ROWS: [f32; 9] = [0.0, 0.7, 1.4, 2.5, 3.8, 5.4, 7.4, 10.0, 60.0];
const DAYLIGHT: Vec3 = Vec3::new(0.55, 0.35, 0.75);

/// One for each triangle of the entity's mesh.
#[derive(Component)]
pub struct Facets(pub Vec<Facet>);

pub struct Facet {
    pub center: Vec2,
    pub normal: Vec3,
    /// Its colour with no lightning, and the share of a bolt's light that it reflects.
    pub color: Vec3,
    pub reflectance: f32,
    /// The bolts' light on it in the previous frame.
    pub light: Vec3,
}

pub fn build(layer: &Layer, walls: &[Vec<Vec2>; 2], seed: u64) -> (Mesh, Facets) {
    let (mut positions, mut facets): (Vec<Vec3>, Vec<Facet>) = default();
    for (wall, side) in walls.iter().zip([-1.0, 1.0]) {
        let (last, seed) = (wall.len() - 1, seed ^ f32::to_bits(side) as u64);
        let spacing = TILE_WIDTH / last as f32;
        let bevel = if layer.is_closed() { 0.0 } else { 0.6 };
        // A corner's z is how far it stands out.
        let corner = |column: usize, row: usize| {
            let random = |channel: usize| {
                if column.is_multiple_of(last) {
                    0.0
                } else {
                    noise(seed, 3 * (row * wall.len() + column) + channel)
                }
            };
            let (depth, jitter) = (ROWS[row] * spacing, 0.36 * spacing * ROWS[row].min(1.0));
            // Deeper rows follow the wall less closely.
            let height = wall[column].y.lerp(side * layer.half_gap, (depth / 300.0).min(1.0));
            vec3(
                wall[column].x + jitter * random(0),
                height + side * depth + jitter * random(1),
                spacing * (0.4 * random(2) + ROWS[row].min(1.4) * bevel),
            )
        };
        for (column, row) in
            (0..last).flat_map(|column| (1..ROWS.len()).map(move |row| (column, row)))
        {
            let quad = [
                corner(column, row - 1),
                corner(column + 1, row - 1),
                corner(column + 1, row),
                corner(column, row),
            ];
            let halves = if noise(seed + 1, column * ROWS.len() + row) > 0.0 {
                [[0, 1, 2], [0, 2, 3]]
            } else {
                [[0, 1, 3], [1, 2, 3]]
            };
            for [a, b, c] in halves.map(|half| half.map(|index| quad[index])) {
                let normal = (b - a).cross(c - a).normalize_or(Vec3::Z);
                positions.extend([a, b, c].map(|point| point.with_z(0.0)));
                facets.push(facet(
                    layer,
                    ((a + b + c) / 3.0).xy(),
                    normal * normal.z.signum(),
                    ROWS[row - 1] * spacing,
                ));
            }
        }
    }
    let mesh = Mesh::new(PrimitiveTopology::TriangleList, RenderAssetUsages::default())
        .with_inserted_attribute(Mesh::ATTRIBUTE_COLOR, vec![Vec4::W; positions.len()])
        .with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, positions);
    (mesh, Facets(facets))
}

fn facet(layer: &Layer, center: Vec2, normal: Vec3, depth: f32) -> Facet {
    let fade = (depth / layer.shading_depth).min(1.0);
    // The light is in the middle of the cavern, so both walls face it.
    let daylight = DAYLIGHT.with_y(-DAYLIGHT.y.copysign(center.y));
    let shade = 1.0 + 2.2 * layer.contrast * (normal.dot(daylight) - 0.75) * (1.0 - 0.7 * fade);
    let color = layer.colors[0].mix(&layer.colors[1], fade).to_linear().to_vec3() * shade.max(0.15);
    let reflectance = if depth < ROWS[ROWS.len() - 2] * TILE_WIDTH / 2f32.powi(layer.levels as i32)
    {
        layer.exposure * (1.0 - 0.75 * fade)
    } else {
        0.0
    };
    Facet { center, normal, color, reflectance, light: Vec3::ZERO }
}
