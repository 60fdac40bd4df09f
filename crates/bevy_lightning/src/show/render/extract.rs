use bevy::{
    camera::primitives::Aabb,
    prelude::*,
    render::{Extract, MainWorld},
};

use crate::show::geometry::frame::{Batch, Frame};

pub fn extract_frame(mut main_world: ResMut<MainWorld>, mut frame: ResMut<Frame>) {
    let mut latest: Mut<Frame> = main_world.resource_mut();
    if core::mem::take(&mut latest.is_built) {
        core::mem::swap(&mut *frame, &mut latest);
    }
}

/// Halos that are drawn together are added at one depth, so no opaque mesh may lie among them.
pub fn find_meshes_between_batches(
    mut frame: ResMut<Frame>,
    meshes: Extract<Query<(&GlobalTransform, Option<&Aabb>, &ViewVisibility), With<Mesh2d>>>,
    mut changes: Local<Vec<i32>>,
) {
    let batches: &mut [Batch] = &mut frame.batches;
    if batches.iter().filter(|batch| !batch.halos.joints.is_empty()).count() < 2 {
        return;
    }
    // How many more meshes lie in the gap before each batch than in the gap before that.
    changes.clear();
    changes.resize(batches.len() + 1, 0);
    for (transform, bounds, _) in meshes.iter().filter(|(.., visibility)| visibility.get()) {
        let Aabb { center, half_extents } = bounds.copied().unwrap_or_default();
        let z: f32 = transform.affine().transform_point3a(center).z;
        let reach: f32 = transform.affine().matrix3.row(2).abs().dot(half_extents);
        let first_in_front_of = |z: f32| batches.partition_point(|batch| batch.key.z < z);
        changes[first_in_front_of(z - reach)] += 1;
        if let Some(after) = changes.get_mut(first_in_front_of(z + reach) + 1) {
            *after -= 1;
        }
    }
    let mut between: i32 = 0;
    for (batch, change) in batches.iter_mut().zip(&changes) {
        between += change;
        batch.follows_a_mesh = between > 0;
    }
}
