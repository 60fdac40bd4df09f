//! Puts batches into the transparent phase, and takes them out again.

use core::ops::Range;

use bevy::{
    camera::CompositingSpace,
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
    cover::Screen,
    draw::DrawLightning,
    pipeline::{LightningPipeline, Pass, PipelineKey},
    views::{Draws, Target, ViewDraws},
};
use crate::{
    Blend,
    show::geometry::frame::{Batch, Frame},
};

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
        let is_ours = frame.cameras.contains(&id.main_entity.id());
        let Some(phase) = phases.get_mut(&id).filter(|_| is_ours) else { continue };
        let batches = || frame.batches_for(id.main_entity.id());

        let draws: &mut Draws = view_draws.entry(id).or_default();
        let (format, samples) = (view.target_format, msaa.samples());
        draws.target = camera.physical_target_size.map(|size| Target { size, format, samples });
        draws.has_depth = opaque.get(&id).is_some_and(|phase| !phase.is_empty())
            || masked.get(&id).is_some_and(|phase| !phase.is_empty());
        let mut depths = batches()
            .filter_map(|(_, batch)| (batch.key.blend == Blend::Max).then_some(batch.key.z));
        draws.layers_are_occluded =
            draws.has_depth && depths.next().is_some_and(|first| depths.any(|z| z != first));

        draws.is_oklab = camera.compositing_space == Some(CompositingSpace::Oklab);
        draws.limiter = frame.limiter_delta.map(|delta| {
            let mut limiter = draws.limiter.take().unwrap_or_default();
            let batches = batches().map(|(_, batch)| batch);
            limiter.grid.update(&frame, batches, &Screen::of(view), delta.as_secs_f32());
            limiter
        });

        let mut ids = [None; Pass::ALL.len()];
        let mut compile = |pass: Pass| -> CachedRenderPipelineId {
            *ids[pass as usize].get_or_insert_with(|| {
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
        let mut add_item = |index: u32, z: f32, pipeline, batch_range: Range<u32>| {
            phase.add_retained(Transparent2d {
                sort_key: FloatOrd(z),
                entity: (Entity::PLACEHOLDER, stand_in(index).into()),
                pipeline,
                draw_function,
                batch_range,
                extracted_index: usize::MAX,
                extra_index: PhaseItemExtraIndex::DynamicOffset(index),
                indexed: false,
            });
        };
        COMPILED_AHEAD.iter().for_each(|pass| _ = compile(*pass));

        for (index, Batch { key, halos, .. }) in batches() {
            let passes = draws.passes(key.blend);
            let strips = compile(passes.strips);
            if !halos.joints.is_empty() {
                _ = [passes.halos, passes.stamps].map(&mut compile);
            }
            // `merge` gives a range to the items that are to draw.
            match key.blend {
                _ if draws.limiter.is_some() => {}
                Blend::Max => add_item(index, key.z, compile(Pass::Composite), 0..0),
                _ => add_item(index, key.z, strips, 0..0),
            }
        }
        if let Some(limiter) = &draws.limiter {
            let [.., lighten] = [Pass::Limit, Pass::Darken, Pass::Lighten].map(compile);
            for (index, (z, _)) in (0..).zip(limiter.grid.slices()) {
                add_item(index, z, lighten, 0..1);
            }
        }
        draws.pipelines = ids;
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
    if !frame.batches.is_empty() || frame.limiter_delta.is_some() {
        let draw_function: DrawFunctionId = functions.read().id::<DrawLightning>();
        for phase in phases.values_mut() {
            phase.items.retain(|_, item| item.draw_function != draw_function);
        }
    }
}
