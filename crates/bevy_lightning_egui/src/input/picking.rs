//! Blocks `bevy_picking` under the panel, in a game that uses it.

use bevy::{camera::NormalizedRenderTarget, prelude::*, window::PrimaryWindow};
use bevy_picking::{
    Pickable, PickingSystems,
    backend::{HitData, PointerHits},
    pointer::{PointerId, PointerLocation},
};

use super::capture::InputCapture;

/// The entity that a pointer over the panel hits. It is not hoverable, so no picking events reach
/// the game's observers.
#[derive(Component)]
struct PickingBlocker;

pub fn plugin(app: &mut App) {
    if app.world().contains_resource::<Messages<PointerHits>>() {
        let blocks = Pickable { should_block_lower: true, is_hoverable: false };
        app.world_mut().spawn((Name::new("lightning panel"), PickingBlocker, blocks));
        app.add_systems(PreUpdate, block_pointers.in_set(PickingSystems::Backend));
    }
}

fn block_pointers(
    capture: Res<InputCapture>,
    blocker: Single<Entity, With<PickingBlocker>>,
    window: Single<Entity, With<PrimaryWindow>>,
    pointers: Query<(&PointerId, &PointerLocation)>,
    mut hits: MessageWriter<PointerHits>,
) {
    let Some(camera) = capture.camera else { return };
    for (pointer, location) in &pointers {
        if let Some(location) = location.location()
            && let NormalizedRenderTarget::Window(target) = location.target
            && target.entity() == *window
            && capture.captures_pointer(Some(location.position))
        {
            let hit = (*blocker, HitData::new(camera, 0.0, None, None));
            hits.write(PointerHits::new(*pointer, vec![hit], f32::MAX));
        }
    }
}
