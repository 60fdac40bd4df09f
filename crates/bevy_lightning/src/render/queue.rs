//! Sorts batches in among the sprites, and merges those that end up side by side into one draw.

use core::ops::Range;

use bevy::{
    core_pipeline::core_2d::Transparent2d,
    math::FloatOrd,
    platform::collections::HashMap,
    prelude::*,
    render::{
        camera::ExtractedCamera,
        render_phase::{
            DrawFunctionId, DrawFunctions, PhaseItemExtraIndex, ViewSortedRenderPhases,
        },
        render_resource::{
            CachedRenderPipelineId, PipelineCache, SpecializedRenderPipelines, TextureFormat,
        },
        view::{ExtractedView, RetainedViewEntity},
    },
};

use super::{
    draw::DrawLightning,
    max_layer::{MAX_LAYERS, MaxLayer},
    pipeline::{LightningPipeline, Pass, PipelineKey},
    prepare::GpuFrame,
};
use crate::{
    Blend,
    geometry::frame::{Batch, Frame},
};

#[derive(Resource, Default, Deref, DerefMut)]
pub struct ViewDraws(HashMap<RetainedViewEntity, Draws>);

/// What one view draws in this frame.
#[derive(Default)]
pub struct Draws {
    /// Indexed by a phase item's `extra_index`.
    pub in_scene: Vec<Draw>,
    /// The strips that go into max layers beforehand.
    pub in_layers: Vec<Draw>,
    pub layers: Vec<MaxLayer>,
    pub layer_pipeline: Option<CachedRenderPipelineId>,
    pub target: Option<(UVec2, TextureFormat)>,
}

#[derive(Clone)]
pub struct Draw {
    pub joints: Range<u32>,
    pub layer: Option<usize>,
}

pub fn queue_batches(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ExtractedCamera, &Msaa)>,
    functions: Res<DrawFunctions<Transparent2d>>,
    pipeline: Res<LightningPipeline>,
    mut pipelines: ResMut<SpecializedRenderPipelines<LightningPipeline>>,
    mut cache: ResMut<PipelineCache>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut view_draws: ResMut<ViewDraws>,
) {
    let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
    view_draws.retain(|view, _| phases.contains_key(view));
    for (view, camera, msaa) in &views {
        let id: RetainedViewEntity = view.retained_view_entity;
        let bit: Option<usize> =
            frame.cameras.iter().position(|camera| *camera == id.main_entity.id());
        let Some((bit, phase)) = bit.zip(phases.get_mut(&id)) else { continue };
        let draws: &mut Draws = view_draws.entry(id).or_default();
        draws.target = camera.physical_target_size.map(|size| (size, view.target_format));

        let key = |pass: Pass| -> PipelineKey {
            PipelineKey {
                pass,
                format: view.target_format,
                samples: msaa.samples(),
                hdr: camera.hdr,
                space: camera.compositing_space,
            }
        };
        // The usual pipeline compiles in the background long before a game's first lightning.
        pipelines.specialize(&cache, &pipeline, key(Pass::Additive));
        let mut compiled: [Option<CachedRenderPipelineId>; 4] = [None; 4];
        let mut compile = |pass: Pass| -> CachedRenderPipelineId {
            *compiled[pass as usize].get_or_insert_with(|| {
                let id: CachedRenderPipelineId = pipelines.specialize(&cache, &pipeline, key(pass));
                // A strike may be over before a background compile is.
                cache.block_on_render_pipeline(id);
                id
            })
        };

        for (index, batch) in
            (0..).zip(&frame.batches).filter(|(_, batch)| batch.key.cameras >> bit & 1 == 1)
        {
            let pass: Pass = match batch.key.blend {
                Blend::Additive => Pass::Additive,
                Blend::Alpha => Pass::Alpha,
                Blend::Max => {
                    draws.layer_pipeline = Some(compile(Pass::Max));
                    Pass::Composite
                }
            };
            phase.add_transient(Transparent2d {
                sort_key: FloatOrd(batch.key.z),
                entity: (Entity::PLACEHOLDER, stand_in(index).into()),
                pipeline: compile(pass),
                draw_function,
                batch_range: 0..0,
                extracted_index: usize::MAX,
                extra_index: PhaseItemExtraIndex::DynamicOffset(index),
                indexed: false,
            });
        }
    }
}

/// A phase wants an entity for each item. A batch has none, so it takes an id that no world reaches.
fn stand_in(batch: u32) -> Entity {
    Entity::from_raw_u32(u32::MAX - 2 - batch).unwrap_or(Entity::PLACEHOLDER)
}

pub fn merge_neighbours(
    frame: Res<Frame>,
    gpu: Res<GpuFrame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut view_draws: ResMut<ViewDraws>,
) {
    let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
    for (view, Draws { in_scene, in_layers, .. }) in view_draws.iter_mut() {
        in_scene.clear();
        in_layers.clear();
        let Some(phase) = phases.get_mut(view).filter(|_| !frame.batches.is_empty()) else {
            continue;
        };
        let mut previous_blend: Option<Blend> = None;
        for item in phase.items.values_mut() {
            let batch: Option<&Batch> = match item.extra_index {
                PhaseItemExtraIndex::DynamicOffset(index)
                    if item.draw_function == draw_function =>
                {
                    frame.batches.get(index as usize)
                }
                _ => None,
            };
            let follows_its_kind: bool = previous_blend == batch.map(|batch| batch.key.blend);
            previous_blend = batch.map(|batch| batch.key.blend);
            let Some(Batch { key, joints }) = batch else { continue };
            let joints: Range<u32> = joints.start..joints.end.min(gpu.joint_count);
            if joints.len() < 2 {
                continue;
            }

            let starts_a_draw: bool = if key.blend == Blend::Max {
                let current: Option<usize> = in_layers.last().and_then(|draw| draw.layer);
                let layer: usize = current.map_or(0, |layer| {
                    (layer + usize::from(!follows_its_kind)).min(MAX_LAYERS - 1)
                });
                add(in_layers, Draw { joints: joints.clone(), layer: Some(layer) }, true);
                current != Some(layer) && add(in_scene, Draw { joints, layer: Some(layer) }, false)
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
