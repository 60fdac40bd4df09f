//! Lights each facet of the rock, and each hull, with the point lights that the plugin places along its bolts.

use bevy::{mesh::VertexAttributeValues, prelude::*};
use bevy_lightning::{BoltLight, prelude::*};
use bevy_prototype_lyon::prelude::Shape;

use super::{Cavern, facets::Facets, layers::TILE_WIDTH};
use crate::view::View;

const MAX_LIGHTS: usize = 16;
/// How far the bolts are in front of the rock.
const LIGHT_HEIGHT: f32 = 110.0;
/// With reduced flashing, the light follows the bolts at this rate, which is too slow to flash.
const REDUCED_RATE: f32 = 2.5;
/// In the dark, a hull is still a silhouette.
const LEAST_HULL_LIGHT: f32 = 0.14;
const HOT: Vec3 = Vec3::new(45.0, 14.0, 1.0);

pub fn plugin(app: &mut App) {
    let systems = (gather_lights, light_rock, add_materials, light_hulls).chain();
    app.init_resource::<Lights>().add_systems(
        PostUpdate,
        systems.after(LightningSystems::Follow).before(bevy::asset::AssetEventSystems),
    );
}

/// Makes a drawing dark when the cavern is, and bright near a bolt. Its neon parts stay as they are.
#[derive(Component, Default)]
pub struct Lit {
    material: Handle<ColorMaterial>,
    light: Vec3,
    /// From 0 to 1. It cools by itself.
    heat: f32,
}

impl Lit {
    pub fn hot(heat: f32) -> Self {
        Self { heat, ..default() }
    }
}

#[derive(Resource, Default)]
struct Lights {
    all: Vec<BoltLight>,
    /// How far the light on a surface moves towards theirs in this frame.
    follows: f32,
}

impl Lights {
    fn shine_on(&self, position: Vec2, normal: Vec3, light: &mut Vec3) {
        let of_one = |light: &BoltLight| {
            let offset = light.position - position;
            let nearness = 1.0 - offset.length() / light.radius;
            if nearness <= 0.0 {
                return Vec3::ZERO;
            }
            let facing = normal.dot(offset.extend(LIGHT_HEIGHT).normalize()).max(0.0);
            light.color.to_vec3() * light.intensity * nearness * nearness * (0.1 + facing * facing)
        };
        let sum: Vec3 = self.all.iter().map(of_one).sum();
        // Many bolts at once must not wash everything out.
        *light = light.lerp(sum / (1.0 + 0.6 * sum.max_element()), self.follows);
    }
}

fn gather_lights(
    lightnings: LightningQuery,
    (view, reduced, time): (Res<View>, Res<ReducedFlashing>, Res<Time<Real>>),
    mut lights: ResMut<Lights>,
) {
    lights.all = lightnings.lights(view.visible, MAX_LIGHTS);
    lights.follows = if reduced.0 { 1.0 - (-REDUCED_RATE * time.delta_secs()).exp() } else { 1.0 };
    // The plugin's pale colours suit textured ground. On plain facets they would look grey.
    for light in &mut lights.all {
        light.color = LinearRgba::from_vec3(1.5 * light.color.to_vec3().powf(2.6));
    }
}

fn light_rock(
    mut tiles: Query<(&mut Facets, &Mesh2d, &Transform)>,
    (cavern, view, lights): (Res<Cavern>, Res<View>, Res<Lights>),
    mut meshes: ResMut<Assets<Mesh>>,
) {
    for (mut facets, mesh, transform) in &mut tiles {
        let left = transform.translation.x;
        let is_in_view =
            left < view.visible.max.x + 100.0 && left + TILE_WIDTH > view.visible.min.x - 100.0;
        let Some(mut mesh) = is_in_view.then(|| meshes.get_mut(&mesh.0)).flatten() else {
            continue;
        };
        let Some(VertexAttributeValues::Float32x4(colors)) =
            mesh.attribute_mut(Mesh::ATTRIBUTE_COLOR)
        else {
            continue;
        };
        for (facet, corners) in facets.0.iter_mut().zip(colors.chunks_mut(3)) {
            lights.shine_on(facet.center + Vec2::X * left, facet.normal, &mut facet.light);
            corners.fill(
                (facet.color * cavern.ambient + facet.light * facet.reflectance).extend(1.0).into(),
            );
        }
    }
}

fn add_materials(
    mut hulls: Query<(Entity, &mut Lit, Option<&Children>), Added<Lit>>,
    mut parts: Query<(&Shape, &mut MeshMaterial2d<ColorMaterial>)>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    let is_neon = |shape: &Shape| {
        shape.fill.is_some_and(|fill| fill.color.to_linear().to_vec3().max_element() > 1.0)
    };
    for (hull, mut lit, children) in &mut hulls {
        lit.material = materials.add(Color::WHITE);
        for part in children.into_iter().flatten().chain([&hull]) {
            if let Ok((shape, mut material)) = parts.get_mut(*part)
                && !is_neon(shape)
            {
                material.0 = lit.material.clone();
            }
        }
    }
}

fn light_hulls(
    mut hulls: Query<(&mut Lit, &Transform)>,
    (cavern, lights, time): (Res<Cavern>, Res<Lights>, Res<Time>),
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    for (mut lit, transform) in &mut hulls {
        lights.shine_on(transform.translation.xy(), Vec3::Z, &mut lit.light);
        lit.heat.smooth_nudge(&0.0, 7.0, time.delta_secs());
        // Red paint would stay dark in a blue light.
        let light =
            cavern.ambient.max(LEAST_HULL_LIGHT) + 0.8 * lit.light.max_element() + 1.5 * lit.light;
        if let Some(mut material) = materials.get_mut(&lit.material) {
            material.color = LinearRgba::from_vec3(light + HOT * lit.heat).into();
        }
    }
}
