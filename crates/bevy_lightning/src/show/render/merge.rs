//! Merges the batches that sorting has left side by side into one draw.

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
    pipeline::Pass,
    prepare::GpuFrame,
    views::{Draw, Draws, ViewDraws},
};
use crate::{
    Blend,
    show::geometry::frame::{Batch, Frame},
};

/// Max-blended lightnings with something else between them in z need a layer each. Past this many
/// in one view, those in front are added instead, which keeps their order.
const MAX_LAYERS: usize = 4;

pub fn merge_neighbours(
    frame: Res<Frame>,
    gpu: Res<GpuFrame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut view_draws: ResMut<ViewDraws>,
) {
    let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
    for (view, Draws { in_scene, in_layers, pipelines, .. }) in view_draws.iter_mut() {
        in_scene.clear();
        in_layers.clear();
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
            let Batch { key, joints } = &frame.batches[*index as usize];
            let joints: Range<u32> = joints.start..joints.end.min(gpu.joint_count);
            if joints.len() < 2 {
                continue;
            }
            let mut blend: Blend = key.blend;
            if blend == Blend::Max && previous != Some(blend) && layers == MAX_LAYERS {
                blend = Blend::Additive;
                item.pipeline = pipelines[Pass::Additive as usize].unwrap_or(item.pipeline);
            }
            let follows_its_kind: bool = previous.replace(blend) == Some(blend);

            let starts_a_draw: bool = if blend == Blend::Max {
                layers += usize::from(!follows_its_kind);
                let draw = Draw { joints, layer: Some(layers - 1) };
                add(in_layers, draw.clone(), true);
                // The layer is added at the depth of its frontmost lightning.
                in_scene.truncate(in_scene.len() - usize::from(follows_its_kind));
                in_scene.push(draw);
                !follows_its_kind
            } else {
                add(in_scene, Draw { joints, layer: None }, follows_its_kind)
            };
            // An item whose range stays empty is passed over.
            if starts_a_draw {
                item.batch_range = 0..1;
                item.extra_index = PhaseItemExtraIndex::DynamicOffset(in_scene.len() as u32 - 1);
            }
        }
    }
}

/// Extends the last draw if that is allowed and possible. The result is whether a new one began.
fn add(draws: &mut Vec<Draw>, draw: Draw, may_merge: bool) -> bool {
    match draws.last_mut() {
        Some(last)
            if may_merge && last.layer == draw.layer && last.joints.end == draw.joints.start =>
        {
            last.joints.end = draw.joints.end;
            false
        }
        _ => {
            draws.push(draw);
            true
        }
    }
}
