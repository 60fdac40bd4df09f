//! Moves the built frame into the render world, and finds the meshes that lie between its batches.

use bevy::{
    camera::primitives::Aabb,
    prelude::*,
    render::{Extract, MainWorld},
};

use crate::geometry::frame::{Batch, Frame};

pub fn is_built(frame: Extract<Res<Frame>>) -> bool {
    frame.is_built
}

/// Swaps the two worlds' frames. It runs only if the main world has built a new one.
pub fn extract_frame(mut main_world: ResMut<MainWorld>, mut frame: ResMut<Frame>) {
    let mut latest: Mut<Frame> = main_world.resource_mut();
    latest.is_built = false;
    core::mem::swap(&mut *frame, &mut latest);
}

/// Sets [`Batch::follows_a_mesh`]. Halos that share a tile are blitted at one depth, so no opaque
/// mesh may lie between them.
pub fn find_meshes_between_batches(
    mut frame: ResMut<Frame>,
    meshes: Extract<Query<(&GlobalTransform, Option<&Aabb>, &ViewVisibility), With<Mesh2d>>>,
    mut count_deltas: Local<Vec<i32>>,
) {
    let batches: &mut [Batch] = &mut frame.batches;
    if batches.iter().filter(|batch| !batch.halos.joints.is_empty()).count() < 2 {
        return;
    }
    // A difference array: the number of meshes in the gap before each batch, minus that in the
    // previous gap.
    count_deltas.clear();
    count_deltas.resize(batches.len() + 1, 0);
    for (transform, bounds, _) in meshes.iter().filter(|(.., visibility)| visibility.get()) {
        let Aabb { center, half_extents } = bounds.copied().unwrap_or_default();
        let z = transform.affine().transform_point3a(center).z;
        let reach = transform.affine().matrix3.row(2).abs().dot(half_extents);
        let first_in_front_of = |z: f32| batches.partition_point(|batch| batch.key.z < z);
        count_deltas[first_in_front_of(z - reach)] += 1;
        if let Some(after) = count_deltas.get_mut(first_in_front_of(z + reach) + 1) {
            *after -= 1;
        }
    }
    let mut between: i32 = 0;
    for (batch, delta) in batches.iter_mut().zip(&count_deltas) {
        between += delta;
        batch.follows_a_mesh = between > 0;
    }
}
