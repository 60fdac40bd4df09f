//! Merges batches that are adjacent after sorting into runs, to save draw calls.

use core::ops::Range;

use bevy::{
    core_pipeline::core_2d::Transparent2d,
    prelude::*,
    render::render_phase::{DrawFunctions, PhaseItemExtraIndex, ViewSortedRenderPhases},
};

use super::{
    draw::DrawLightning,
    prepare::GpuFrame,
    views::{DrawOp, PreparedView, PreparedViews, Run},
};
use crate::{
    geometry::frame::{Batch, BatchKey, Frame, Halos},
    style::look::Blend,
};

/// The limit on max layers in one view. Max-blended lightnings with something else between them in
/// z need a layer each. Past the limit, those in front are blended additively, which keeps their
/// order.
pub const MAX_LAYERS: usize = 4;

/// Fills in each view's runs and [`DrawOp`]s from its sorted phase items.
pub fn merge_batches(
    frame: Res<Frame>,
    gpu: Res<GpuFrame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut prepared_views: ResMut<PreparedViews>,
) {
    let draw_function = functions.read().id::<DrawLightning>();
    for (view, prepared) in prepared_views.iter_mut() {
        prepared.runs.clear();
        prepared.draw_ops.clear();
        if prepared.limiter.is_some() {
            merge_all(frame.batches_for(view.main_entity.id()), gpu.joint_count, prepared);
            continue;
        }
        let Some(phase) = phases.get_mut(view).filter(|_| !frame.batches.is_empty()) else {
            continue;
        };
        let (mut previous, mut layers) = (None, 0);
        for item in phase.items.values_mut() {
            let (PhaseItemExtraIndex::DynamicOffset(index), true) =
                (&item.extra_index, item.draw_function == draw_function)
            else {
                // One of the game's own items lies between two batches, so they cannot share a call.
                previous = None;
                continue;
            };
            let batch = &frame.batches[*index as usize];
            let mut run = uploaded_part(batch, gpu.joint_count);
            if run.joints.len() < 2 {
                continue;
            }
            if run.blend == Blend::Max && previous != Some(Blend::Max) && layers == MAX_LAYERS {
                run.blend = Blend::Additive;
            }
            let follows_same_blend = previous.replace(run.blend) == Some(run.blend);
            let has_mesh_between = batch.follows_a_mesh && prepared.has_depth;
            let is_merged = follows_same_blend
                && prepared
                    .runs
                    .last_mut()
                    .is_some_and(|last| try_extend(last, &run, has_mesh_between));
            let is_max = run.blend == Blend::Max;
            if !is_merged {
                prepared.runs.push(run);
            }

            let (count, z) = (prepared.runs.len(), batch.key.z);
            match prepared.draw_ops.last_mut() {
                Some(DrawOp::MaxLayer { runs, z: front, .. }) if follows_same_blend => {
                    (runs.end, *front) = (count, z);
                    continue;
                }
                _ if is_merged => continue,
                _ if is_max => {
                    let runs = count - 1..count;
                    prepared.draw_ops.push(DrawOp::MaxLayer {
                        layer: layers,
                        runs,
                        z,
                        blits: 0..0,
                    });
                    layers += 1;
                }
                _ => prepared.draw_ops.push(DrawOp::Run(count - 1)),
            }
            // Bevy skips the phase items whose range stays empty.
            item.batch_range = 0..1;
            item.extra_index =
                PhaseItemExtraIndex::DynamicOffset(prepared.draw_ops.len() as u32 - 1);
        }
    }
}

/// Merges a view's batches for the flash limiter's layer, where nothing else is drawn between them.
fn merge_all<'a>(
    batches: impl Iterator<Item = (u32, &'a Batch)>,
    uploaded: u32,
    prepared: &mut PreparedView,
) {
    for (_, batch) in batches {
        let (run, has_mesh_between) =
            (uploaded_part(batch, uploaded), batch.follows_a_mesh && prepared.has_depth);
        let last = prepared.runs.last_mut().filter(|last| last.blend == run.blend);
        if !last.is_some_and(|last| try_extend(last, &run, has_mesh_between)) {
            prepared.runs.push(run);
        }
    }
}

/// Makes a run from the part of a batch that fitted into the vertex buffer.
fn uploaded_part(Batch { key, joints, halos, .. }: &Batch, uploaded: u32) -> Run {
    let within = |range: &Range<u32>| range.start.min(uploaded)..range.end.min(uploaded);
    let halos = Halos { joints: within(&halos.joints), radius: halos.radius };
    let BatchKey { blend, image, alpha_group, z, .. } = *key;
    Run { blend, image, alpha_group, joints: within(joints), halos, z, tile: default() }
}

/// Appends `next` to `run` if they can be drawn together, and returns whether it did.
/// `has_mesh_between` is true if an opaque mesh may lie between them in z.
fn try_extend(run: &mut Run, next: &Run, has_mesh_between: bool) -> bool {
    // A run's wide halos are drawn together at one z, so they must not pass a mesh or another alpha group.
    if (run.joints.end, run.image) != (next.joints.start, next.image)
        || has_mesh_between && !run.halos.joints.is_empty()
        || run.alpha_group != next.alpha_group && !next.halos.joints.is_empty()
    {
        return false;
    }
    run.joints.end = next.joints.end;
    run.halos.extend(&next.halos);
    if !next.halos.joints.is_empty() {
        run.z = next.z;
    }
    true
}
