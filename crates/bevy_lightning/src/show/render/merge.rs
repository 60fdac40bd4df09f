//! Merges the batches that sorting has left side by side into runs.

use core::ops::Range;

use bevy::{
    core_pipeline::core_2d::Transparent2d,
    prelude::*,
    render::render_phase::{
        DrawFunctionId, DrawFunctions, PhaseItemExtraIndex, ViewSortedRenderPhases,
    },
};

use super::{
    draw::DrawLightning,
    prepare::GpuFrame,
    views::{Draws, Item, Run, ViewDraws},
};
use crate::{
    Blend,
    show::geometry::frame::{Batch, Frame, Halos},
};

/// Max-blended lightnings with something else between them in z need a layer each. Past this many
/// in one view, those in front are added instead, which keeps their order.
pub const MAX_LAYERS: usize = 4;

pub fn merge_neighbours(
    frame: Res<Frame>,
    gpu: Res<GpuFrame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut view_draws: ResMut<ViewDraws>,
) {
    let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
    for (view, draws) in view_draws.iter_mut() {
        draws.runs.clear();
        draws.items.clear();
        if draws.limiter.is_some() {
            merge_all(frame.batches_for(view.main_entity.id()), gpu.joint_count, draws);
            continue;
        }
        let Some(phase) = phases.get_mut(view).filter(|_| !frame.batches.is_empty()) else {
            continue;
        };
        let (mut previous, mut layers): (Option<Blend>, usize) = (None, 0);
        for item in phase.items.values_mut() {
            let (PhaseItemExtraIndex::DynamicOffset(index), true) =
                (&item.extra_index, item.draw_function == draw_function)
            else {
                previous = None;
                continue;
            };
            let batch: &Batch = &frame.batches[*index as usize];
            let mut run: Run = uploaded_part(batch, gpu.joint_count);
            if run.joints.len() < 2 {
                continue;
            }
            if run.blend == Blend::Max && previous != Some(Blend::Max) && layers == MAX_LAYERS {
                run.blend = Blend::Additive;
            }
            let follows_its_kind = previous.replace(run.blend) == Some(run.blend);
            let is_parted = batch.follows_a_mesh && draws.has_depth;
            let is_merged = follows_its_kind
                && draws.runs.last_mut().is_some_and(|last| extend(last, &run, is_parted));
            let is_max = run.blend == Blend::Max;
            if !is_merged {
                draws.runs.push(run);
            }

            let (count, z): (usize, f32) = (draws.runs.len(), batch.key.z);
            match draws.items.last_mut() {
                Some(Item::MaxLayer { runs, z: front, .. }) if follows_its_kind => {
                    (runs.end, *front) = (count, z);
                    continue;
                }
                _ if is_merged => continue,
                _ if is_max => {
                    let runs = count - 1..count;
                    draws.items.push(Item::MaxLayer { layer: layers, runs, z, stamps: 0..0 });
                    layers += 1;
                }
                _ => draws.items.push(Item::Run(count - 1)),
            }
            // An item whose range stays empty is passed over.
            item.batch_range = 0..1;
            item.extra_index = PhaseItemExtraIndex::DynamicOffset(draws.items.len() as u32 - 1);
        }
    }
}

/// In the flash limiter's layer nothing else lies between batches.
fn merge_all<'a>(
    batches: impl Iterator<Item = (u32, &'a Batch)>,
    uploaded: u32,
    draws: &mut Draws,
) {
    for (_, batch) in batches {
        let (run, is_parted) =
            (uploaded_part(batch, uploaded), batch.follows_a_mesh && draws.has_depth);
        let last = draws.runs.last_mut().filter(|last| last.blend == run.blend);
        if !last.is_some_and(|last| extend(last, &run, is_parted)) {
            draws.runs.push(run);
        }
    }
}

fn uploaded_part(Batch { key, joints, halos, .. }: &Batch, uploaded: u32) -> Run {
    let within = |range: &Range<u32>| range.start.min(uploaded)..range.end.min(uploaded);
    let halos = Halos { joints: within(&halos.joints), radius: halos.radius };
    Run { blend: key.blend, joints: within(joints), halos, z: key.z, tile: None }
}

/// Adds `next` to `run` if one draw can serve both. `is_parted` says that an opaque mesh may lie between.
fn extend(run: &mut Run, next: &Run, is_parted: bool) -> bool {
    if run.joints.end != next.joints.start || is_parted && !run.halos.joints.is_empty() {
        return false;
    }
    run.joints.end = next.joints.end;
    run.halos.extend(&next.halos);
    if !next.halos.joints.is_empty() {
        run.z = next.z;
    }
    true
}
