//! Adds batches to the transparent phase, and removes them after drawing.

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
            DrawFunctions, PhaseItemExtraIndex, ViewBinnedRenderPhases, ViewSortedRenderPhases,
        },
        render_resource::{CachedRenderPipelineId, PipelineCache, SpecializedRenderPipelines},
        view::ExtractedView,
    },
};

use super::{
    coverage::Screen,
    draw::DrawLightning,
    pipeline::{LightningPipeline, PipelineKey, PipelineKind},
    textures::Target,
    views::PreparedViews,
};
use crate::{
    compat::{ViewSpace, compositing_space, grades_colors},
    geometry::frame::{Batch, Frame},
    style::look::Blend,
};

/// The pipelines that compile in the background as soon as there is a camera, so that no frame
/// waits for threads that the game may be using. A browser has no threads, so it compiles most on
/// first use.
const PRECOMPILED: &[PipelineKind] =
    if cfg!(target_arch = "wasm32") { &[PipelineKind::Additive] } else { &PipelineKind::ALL };

/// Adds a phase item for each batch, or for each z of the flash limiter's layer. It runs after all
/// other queueing, so that lightning is in front of anything else at the same z.
pub fn queue_batches(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ExtractedCamera, &Msaa, Option<&Tonemapping>, ViewSpace)>,
    functions: Res<DrawFunctions<Transparent2d>>,
    pipeline: Res<LightningPipeline>,
    mut pipelines: ResMut<SpecializedRenderPipelines<LightningPipeline>>,
    cache: Res<PipelineCache>,
    opaque: Res<ViewBinnedRenderPhases<Opaque2d>>,
    masked: Res<ViewBinnedRenderPhases<AlphaMask2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut prepared_views: ResMut<PreparedViews>,
) {
    let draw_function = functions.read().id::<DrawLightning>();
    prepared_views.retain(|view, _| phases.contains_key(view));
    for (view, camera, msaa, tonemapping, space) in &views {
        let space = compositing_space(space);
        let id = view.retained_view_entity;
        let is_ours = frame.cameras.contains(&id.main_entity.id());
        let Some(phase) = phases.get_mut(&id).filter(|_| is_ours) else { continue };
        let batches = || frame.batches_for(id.main_entity.id());

        let prepared = prepared_views.entry(id).or_default();
        let (format, samples) = (view.target_format, msaa.samples());
        prepared.target = camera.physical_target_size.map(|size| Target { size, format, samples });
        prepared.has_depth = opaque.get(&id).is_some_and(|phase| !phase.is_empty())
            || masked.get(&id).is_some_and(|phase| !phase.is_empty());
        let mut depths = batches()
            .filter_map(|(_, batch)| (batch.key.blend == Blend::Max).then_some(batch.key.z));
        prepared.layers_are_occluded =
            prepared.has_depth && depths.next().is_some_and(|first| depths.any(|z| z != first));

        prepared.is_oklab = space == Some(CompositingSpace::Oklab);
        prepared.limiter = frame.limiter_delta.map(|delta| {
            let mut limiter = prepared.limiter.take().unwrap_or_default();
            let batches = batches().map(|(_, batch)| batch);
            limiter.grid.update(&frame, batches, &Screen::new(view), delta.as_secs_f32());
            limiter
        });

        let mut ids = [[None; 2]; PipelineKind::ALL.len()];
        let mut compile_variant =
            |kind: PipelineKind, has_ribbons: bool| -> CachedRenderPipelineId {
                *ids[kind as usize][usize::from(has_ribbons)].get_or_insert_with(|| {
                    let key = PipelineKey {
                        kind,
                        has_ribbons,
                        format,
                        samples,
                        hdr: camera.hdr,
                        space,
                        tonemapping: tonemapping
                            .copied()
                            .filter(|it| !camera.hdr && grades_colors(*it)),
                    };
                    pipelines.specialize(&cache, &pipeline, key)
                })
            };
        for (_, Batch { key, .. }) in batches().filter(|(_, batch)| batch.key.image.is_some()) {
            compile_variant(prepared.pipelines_for(key.blend).strips, true);
            // Past the limit on layers, a max-blended run is added.
            if key.blend == Blend::Max {
                compile_variant(PipelineKind::Additive, true);
            }
        }
        let mut compile = |kind: PipelineKind| compile_variant(kind, false);
        let mut add_item = |index: u32, z: f32, pipeline, batch_range: Range<u32>| {
            phase.add_retained(Transparent2d {
                sort_key: FloatOrd(z),
                entity: (Entity::PLACEHOLDER, placeholder_entity(index).into()),
                pipeline,
                draw_function,
                batch_range,
                extracted_index: usize::MAX,
                extra_index: PhaseItemExtraIndex::DynamicOffset(index),
                indexed: false,
            });
        };
        PRECOMPILED.iter().for_each(|kind| _ = compile(*kind));

        for (index, Batch { key, halos, .. }) in batches() {
            let kinds = prepared.pipelines_for(key.blend);
            let strips = compile(kinds.strips);
            if !halos.joints.is_empty() {
                compile(kinds.halos);
            }
            // Items start with an empty range. `merge_batches` gives a range to those that should
            // draw.
            match key.blend {
                _ if prepared.limiter.is_some() => {}
                Blend::Max => add_item(index, key.z, compile(PipelineKind::Composite), 0..0),
                _ => add_item(index, key.z, strips, 0..0),
            }
        }
        if let Some(limiter) = &prepared.limiter {
            let [.., lighten] =
                [PipelineKind::Limit, PipelineKind::Darken, PipelineKind::Lighten].map(compile);
            for (index, (z, _)) in (0..).zip(limiter.grid.slices()) {
                add_item(index, z, lighten, 0..1);
            }
        }
        prepared.pipelines = ids;
    }
}

/// Returns an entity id that no world reaches. Each phase item needs an entity, and a batch has
/// none.
fn placeholder_entity(batch: u32) -> Entity {
    Entity::from_raw_u32(u32::MAX - 2 - batch).unwrap_or(Entity::PLACEHOLDER)
}

/// Removes our phase items, and keeps the order of the rest. Bevy would remove transient items by
/// swapping, which reorders the game's own meshes that have the same z.
pub fn unqueue_batches(
    frame: Res<Frame>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
) {
    if !frame.batches.is_empty() || frame.limiter_delta.is_some() {
        let draw_function = functions.read().id::<DrawLightning>();
        for phase in phases.values_mut() {
            phase.items.retain(|_, item| item.draw_function != draw_function);
        }
    }
}
