//! Puts batches into the transparent phase, and takes them out again.

use bevy::{
    core_pipeline::{
        core_2d::{AlphaMask2d, Opaque2d, Transparent2d},
        tonemapping::Tonemapping,
    },
    math::FloatOrd,
    prelude::*,
    render::{
        camera::ExtractedCamera,
        render_phase::{
            DrawFunctionId, DrawFunctions, PhaseItemExtraIndex, ViewBinnedRenderPhases,
            ViewSortedRenderPhases,
        },
        render_resource::{CachedRenderPipelineId, PipelineCache, SpecializedRenderPipelines},
        view::ExtractedView,
    },
};

use super::{
    draw::DrawLightning,
    pipeline::{LightningPipeline, Pass, PipelineKey},
    views::{Draws, Passes, Target, ViewDraws},
};
use crate::{Blend, show::geometry::frame::Frame};

/// These compile in the background long before a game's first lightning, so that no frame waits
/// for threads that the game may be using. A browser has none, and compiles on the spot.
const COMPILED_AHEAD: &[Pass] =
    if cfg!(target_arch = "wasm32") { &[Pass::Additive] } else { &Pass::ALL };

/// Runs after all other queueing, so lightning is in front of whatever else is at its z.
pub fn queue_batches(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ExtractedCamera, &Msaa, Option<&Tonemapping>)>,
    functions: Res<DrawFunctions<Transparent2d>>,
    pipeline: Res<LightningPipeline>,
    mut pipelines: ResMut<SpecializedRenderPipelines<LightningPipeline>>,
    cache: Res<PipelineCache>,
    opaque: Res<ViewBinnedRenderPhases<Opaque2d>>,
    masked: Res<ViewBinnedRenderPhases<AlphaMask2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut view_draws: ResMut<ViewDraws>,
) {
    let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
    view_draws.retain(|view, _| phases.contains_key(view));
    for (view, camera, msaa, tonemapping) in &views {
        let id = view.retained_view_entity;
        let bit: Option<usize> =
            frame.cameras.iter().position(|camera| *camera == id.main_entity.id());
        let Some((bit, phase)) = bit.zip(phases.get_mut(&id)) else { continue };
        let batches =
            || (0..).zip(&frame.batches).filter(|(_, batch)| batch.key.cameras >> bit & 1 == 1);

        let draws: &mut Draws = view_draws.entry(id).or_default();
        let (format, samples) = (view.target_format, msaa.samples());
        draws.target = camera.physical_target_size.map(|size| Target { size, format, samples });
        draws.has_depth = opaque.get(&id).is_some_and(|phase| !phase.is_empty())
            || masked.get(&id).is_some_and(|phase| !phase.is_empty());
        let mut depths = batches()
            .filter_map(|(_, batch)| (batch.key.blend == Blend::Max).then_some(batch.key.z));
        draws.layers_are_occluded =
            draws.has_depth && depths.next().is_some_and(|first| depths.any(|z| z != first));

        let (added, max) = (draws.passes(Blend::Additive), draws.passes(Blend::Max));
        draws.pipelines = default();
        let mut compile = |pass: Pass| -> CachedRenderPipelineId {
            *draws.pipelines[pass as usize].get_or_insert_with(|| {
                let key = PipelineKey {
                    pass,
                    format,
                    samples,
                    hdr: camera.hdr,
                    space: camera.compositing_space,
                    tonemapping: tonemapping.copied().filter(|_| !camera.hdr),
                };
                pipelines.specialize(&cache, &pipeline, key)
            })
        };
        COMPILED_AHEAD.iter().for_each(|pass| _ = compile(*pass));

        for (index, batch) in batches() {
            let pass: Pass = match batch.key.blend {
                Blend::Additive => Pass::Additive,
                Blend::Alpha => Pass::Alpha,
                Blend::Max => {
                    compile(max.strips);
                    Pass::Composite
                }
            };
            if !batch.halos.joints.is_empty() {
                let passes: Passes = if batch.key.blend == Blend::Max { max } else { added };
                _ = [passes.halos, passes.stamps].map(&mut compile);
            }
            phase.add_retained(Transparent2d {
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

/// Bevy would remove transient items by swapping, which reorders the game's own meshes at one z.
pub fn unqueue_batches(
    frame: Res<Frame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
) {
    if !frame.batches.is_empty() {
        let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
        for phase in phases.values_mut() {
            phase.items.retain(|_, item| item.draw_function != draw_function);
        }
    }
}
