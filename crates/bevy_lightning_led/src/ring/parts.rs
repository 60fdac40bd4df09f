//! Spawns the children that draw a ring, and rebuilds them whenever any is missing or outdated.

use bevy::{camera::visibility::RenderLayers, prelude::*};

use super::{
    board::{BoardLayout, LAYER_SPACING},
    component::{NeoPixelRing, RingParts, direction},
    glow::{GlowImages, pixel_sprites},
};

/// Marks a child that draws a ring. It is cloned and reflected, so that copies of parts can be
/// found and despawned.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct RingPart;

/// The ring that a part was built for. A part that was cloned or loaded from a scene lacks it.
#[derive(Component)]
pub struct PartOf(Entity);

/// The plain white material of all boards, whose colours are in their vertices.
#[derive(Resource)]
pub struct BoardMaterial(Handle<ColorMaterial>);

impl FromWorld for BoardMaterial {
    fn from_world(world: &mut World) -> Self {
        Self(world.add_asset(ColorMaterial::default()))
    }
}

pub fn sync_parts(
    mut rings: Query<(Entity, &NeoPixelRing, Option<&RenderLayers>, &mut RingParts)>,
    all_parts: Query<(Entity, Option<&PartOf>, Option<&ChildOf>), With<RingPart>>,
    images: Res<GlowImages>,
    material: Res<BoardMaterial>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut commands: Commands,
) {
    let is_in_place = |part_of: Option<&PartOf>, child_of: Option<&ChildOf>| -> bool {
        part_of.zip(child_of).is_some_and(|(ring, child_of)| ring.0 == child_of.parent())
    };
    for (part, part_of, child_of) in &all_parts {
        // Its ring may have been removed or disabled.
        if !is_in_place(part_of, child_of) || part_of.is_some_and(|ring| !rings.contains(ring.0)) {
            commands.entity(part).try_despawn();
        }
    }

    for (entity, ring, layers, mut parts) in &mut rings {
        let count = ring.count();
        let is_current = parts.built_for.as_ref().is_some_and(|(old_count, old_layers)| {
            (*old_count, old_layers.as_ref()) == (count, layers)
        });
        let in_place = parts
            .entities
            .iter()
            .filter_map(|part| all_parts.get(*part).ok())
            .filter(|(_, part_of, child_of)| is_in_place(*part_of, *child_of));
        if is_current && in_place.count() == parts.entities.len() {
            continue;
        }
        for part in parts.entities.drain(..) {
            commands.entity(part).try_despawn();
        }
        parts.built_for = Some((count, layers.cloned()));

        let layout = BoardLayout::new(count);
        let shared =
            || (ChildOf(entity), RingPart, PartOf(entity), layers.cloned().unwrap_or_default());
        let shapes = layout.shapes();
        let top = shapes.len() as f32 * LAYER_SPACING;
        for (layer, shape) in shapes.into_iter().enumerate() {
            let transform = Transform::from_xyz(0.0, 0.0, layer as f32 * LAYER_SPACING);
            let mesh = (Mesh2d(meshes.add(shape.into_mesh())), MeshMaterial2d(material.0.clone()));
            parts.entities.push(commands.spawn((mesh, transform, shared())).id());
        }
        for index in 0..count {
            let position = (direction(index as f32, count) * NeoPixelRing::RADIUS).extend(top);
            for sprite in pixel_sprites(&images, index, position, layout.package) {
                parts.entities.push(commands.spawn((sprite, shared())).id());
            }
        }
    }
}
