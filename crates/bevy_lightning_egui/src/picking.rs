//! Stops `bevy_picking` at the panel, in a game that has it.

use bevy::{camera::NormalizedRenderTarget, prelude::*, window::PrimaryWindow};
use bevy_picking::{
    Pickable, PickingSystems,
    backend::{HitData, PointerHits},
    pointer::{PointerId, PointerLocation},
};

use crate::claim::Claim;

/// What a pointer over the panel hits. It gets no events, so the game's observers hear nothing.
#[derive(Component)]
struct Blocker;

pub fn set_up(app: &mut App) {
    if app.world().contains_resource::<Messages<PointerHits>>() {
        let blocks = Pickable { should_block_lower: true, is_hoverable: false };
        app.world_mut().spawn((Name::new("lightning panel"), Blocker, blocks));
        app.add_systems(PreUpdate, block_pointers.in_set(PickingSystems::Backend));
    }
}

fn block_pointers(
    claim: Res<Claim>,
    blocker: Single<Entity, With<Blocker>>,
    window: Single<Entity, With<PrimaryWindow>>,
    pointers: Query<(&PointerId, &PointerLocation)>,
    mut hits: MessageWriter<PointerHits>,
) {
    let Some(camera) = claim.camera else { return };
    for (pointer, place) in &pointers {
        if let Some(place) = place.location()
            && matches!(place.target, NormalizedRenderTarget::Window(shown) if shown.entity() == *window)
            && claim.covers(Some(place.position))
        {
            let hit = (*blocker, HitData::new(camera, 0.0, None, None));
            hits.write(PointerHits::new(*pointer, vec![hit], f32::MAX));
        }
    }
}
