//! The children that draw a ring. They are built again whenever they are not all there.

use bevy::{camera::visibility::RenderLayers, prelude::*};

use super::{
    NeoPixelRing,
    board::{LAYER_STEP, Layout},
    direction,
    glow::{GlowImages, pixel_sprites},
};

/// A ring's children, and what they were built for. A clone or a scene does not get this.
#[derive(Component, Default)]
pub struct Parts {
    entities: Vec<Entity>,
    built_for: Option<(usize, Option<RenderLayers>)>,
}

/// On each part. A clone or a scene does get this, so that its copies of parts are known.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct RingPart;

/// On each part but a copy: the ring that it was built for.
#[derive(Component)]
pub struct BuiltFor(Entity);

pub fn keep_parts(
    mut rings: Query<(Entity, &NeoPixelRing, Option<&RenderLayers>, &mut Parts)>,
    all_parts: Query<(Entity, Option<&BuiltFor>, Option<&ChildOf>), With<RingPart>>,
    images: Res<GlowImages>,
    mut commands: Commands,
) {
    let is_in_place = |built_for: Option<&BuiltFor>, child_of: Option<&ChildOf>| -> bool {
        built_for.zip(child_of).is_some_and(|(ring, child_of)| ring.0 == child_of.parent())
    };
    for (part, built_for, child_of) in &all_parts {
        // Its ring may have been removed or disabled.
        if !is_in_place(built_for, child_of)
            || built_for.is_some_and(|ring| !rings.contains(ring.0))
        {
            commands.entity(part).try_despawn();
        }
    }

    for (entity, ring, layers, mut parts) in &mut rings {
        let count = ring.count();
        let is_current = parts.built_for.as_ref().is_some_and(|(old_count, old_layers)| {
            (*old_count, old_layers.as_ref()) == (count, layers)
        });
        let in_place = all_parts
            .iter_many(&parts.entities)
            .filter(|(_, built_for, child_of)| is_in_place(*built_for, *child_of));
        if is_current && in_place.count() == parts.entities.len() {
            continue;
        }
        for part in parts.entities.drain(..) {
            commands.entity(part).try_despawn();
        }
        parts.built_for = Some((count, layers.cloned()));

        let layout = Layout::new(count);
        let shared =
            || (ChildOf(entity), RingPart, BuiltFor(entity), layers.cloned().unwrap_or_default());
        let art = layout.art();
        let top = art.len() as f32 * LAYER_STEP;
        for (layer, shape) in art.into_iter().enumerate() {
            let transform = Transform::from_xyz(0.0, 0.0, layer as f32 * LAYER_STEP);
            parts.entities.push(commands.spawn((shape, transform, shared())).id());
        }
        for index in 0..count {
            let position = (direction(index as f32, count) * NeoPixelRing::RADIUS).extend(top);
            for sprite in pixel_sprites(&images, index, position, layout.package) {
                parts.entities.push(commands.spawn((sprite, shared())).id());
            }
        }
    }
}
