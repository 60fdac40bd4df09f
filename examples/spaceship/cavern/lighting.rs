//! Lights each facet of the rock with the point lights that the plugin places along its bolts.

use bevy::{mesh::VertexAttributeValues, prelude::*};
use bevy_lightning::{BoltLight, prelude::*};

use super::{
    Cavern,
    facets::{Facet, Facets},
    layers::TILE_WIDTH,
};
use crate::view::View;

const MAX_LIGHTS: usize = 16;
/// How far the bolts are in front of the rock.
const LIGHT_HEIGHT: f32 = 110.0;
/// With reduced flashing, the light on the rock follows the bolts at this rate, which is too slow to flash.
const REDUCED_RATE: f32 = 2.5;

pub fn light_rock(
    mut tiles: Query<(&mut Facets, &Mesh2d, &Transform)>,
    lightnings: LightningQuery,
    (cavern, view, reduced, time): (Res<Cavern>, Res<View>, Res<ReducedFlashing>, Res<Time<Real>>),
    mut meshes: ResMut<Assets<Mesh>>,
) {
    let lights = lightnings.lights(view.visible, MAX_LIGHTS);
    let follows = if reduced.0 { 1.0 - (-REDUCED_RATE * time.delta_secs()).exp() } else { 1.0 };
    for (mut facets, mesh, transform) in &mut tiles {
        let left = transform.translation.x;
        let is_near = |x: f32, distance: f32| {
            (x - left - TILE_WIDTH / 2.0).abs() < TILE_WIDTH / 2.0 + distance
        };
        let Some(mut mesh) =
            is_near(0.0, view.visible.max.x + 100.0).then(|| meshes.get_mut(&mesh.0)).flatten()
        else {
            continue;
        };
        let Some(VertexAttributeValues::Float32x4(colors)) =
            mesh.attribute_mut(Mesh::ATTRIBUTE_COLOR)
        else {
            continue;
        };
        let near: Vec<&BoltLight> =
            lights.iter().filter(|light| is_near(light.position.x, light.radius)).collect();
        for (facet, corners) in facets.0.iter_mut().zip(colors.chunks_mut(3)) {
            let sum: Vec3 = near.iter().map(|light| light_on(facet, left, light)).sum();
            // Many bolts at once must not wash the rock out.
            facet.light = facet.light.lerp(sum / (1.0 + 0.6 * sum.max_element()), follows);
            corners.fill(
                (facet.color * cavern.ambient + facet.light * facet.reflectance).extend(1.0).into(),
            );
        }
    }
}

fn light_on(facet: &Facet, left: f32, light: &BoltLight) -> Vec3 {
    let offset = light.position - facet.center - Vec2::X * left;
    let nearness = 1.0 - offset.length() / light.radius;
    if nearness <= 0.0 {
        return Vec3::ZERO;
    }
    let facing = facet.normal.dot(offset.extend(LIGHT_HEIGHT).normalize()).max(0.0);
    light.color.to_vec3() * light.intensity * nearness * nearness * (0.1 + facing * facing)
}
