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
        render_resource::CachedRenderPipelineId,
        view::ExtractedView,
    },
};

use super::{
    compile::PipelineCompiler,
    coverage::Screen,
    draw::DrawLightning,
    pipeline::{PipelineKey, PipelineKind},
    views::PreparedViews,
};
use crate::{
    compat::{ViewSpace, compositing_space, grades_colors},
    geometry::{
        frame::{Batch, Frame},
        render_status::{DrawMode, RenderStatus},
    },
    style::look::Blend,
};

/// Adds a phase item for each batch, or for each z of the flash limiter's layer. It runs after all
/// other queueing, so that lightning is in front of anything else at the same z.
pub fn queue_batches(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ExtractedCamera, &Msaa, Option<&Tonemapping>, ViewSpace)>,
    functions: Res<DrawFunctions<Transparent2d>>,
    mut compiler: PipelineCompiler,
    status: Res<RenderStatus>,
    opaque: Res<ViewBinnedRenderPhases<Opaque2d>>,
    masked: Res<ViewBinnedRenderPhases<AlphaMask2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
    mut prepared_views: ResMut<PreparedViews>,
    mut has_warned: Local<bool>,
) {
    let draw_function = functions.read().id::<DrawLightning>();
    let is_limited = frame.limiter_delta.is_some();
    let requested = status.requested(is_limited);
    prepared_views.modes = requested;
    prepared_views.retain(|view, _| phases.contains_key(view));
    for (view, camera, msaa, tonemapping, space) in &views {
        let space = compositing_space(space);
        let id = view.retained_view_entity;
        let Some(phase) = phases.get_mut(&id) else { continue };
        let batches = || frame.batches_for(id.main_entity.id());

        let format = view.target_format;
        if !compiler.can_blend_into(format) {
            if batches().next().is_some() && !core::mem::replace(&mut *has_warned, true) {
                warn!(
                    "a camera shows no lightning, because this device cannot blend into its target's format, {format:?}; use `Rgba16Float`"
                );
            }
            prepared_views.remove(&id);
            continue;
        }
        let prepared = prepared_views.entry(id).or_default();
        prepared.has_depth = opaque.get(&id).is_some_and(|phase| !phase.is_empty())
            || masked.get(&id).is_some_and(|phase| !phase.is_empty());
        // A max layer at one z is depth-tested as it is blitted. One that spans several must be tested as it is drawn.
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

        let key = PipelineKey {
            kind: PipelineKind::Additive,
            has_ribbons: false,
            format,
            samples: msaa.samples(),
            hdr: camera.hdr,
            space,
            // An HDR camera tonemaps in a later pass. Any other leaves that to each shader.
            tonemapping: tonemapping.copied().filter(|it| !camera.hdr && grades_colors(*it)),
        };
        prepared.pipelines = default();
        // The requested modes are those of lightnings that may not show yet, whose pipelines compile ahead.
        let shown = batches().map(|(_, Batch { key, .. })| DrawMode {
            blend: key.blend,
            has_ribbons: key.image.is_some(),
            is_limited,
        });
        requested
            .iter(is_limited)
            .chain(shown)
            .for_each(|mode| compiler.compile_mode(prepared, key, mode));

        let id_of = |kind: PipelineKind| {
            prepared.pipelines[kind as usize][0].unwrap_or(CachedRenderPipelineId::INVALID)
        };
        let mut add_item = |index: u32, z: f32, pipeline, batch_range: Range<u32>| {
            phase.add_retained(Transparent2d {
                sort_key: FloatOrd(z),
                entity: (Entity::PLACEHOLDER, placeholder_entity(index).into()),
                pipeline,
                draw_function,
                batch_range,
                extracted_index: usize::MAX,
                // This is no offset, but the only field in which an item can carry an index of ours.
                extra_index: PhaseItemExtraIndex::DynamicOffset(index),
                indexed: false,
            });
        };
        if let Some(limiter) = &prepared.limiter {
            for (index, (z, _)) in (0..).zip(limiter.grid.slices()) {
                add_item(index, z, id_of(PipelineKind::Lighten), 0..1);
            }
            continue;
        }
        for (index, Batch { key, .. }) in batches() {
            let strips = prepared.pipelines_for(key.blend).strips;
            let kind = if key.blend == Blend::Max { PipelineKind::Composite } else { strips };
            // Items start with an empty range. `merge_batches` gives a range to those that should draw.
            add_item(index, key.z, id_of(kind), 0..0);
        }
    }
    // A limiter's picture lags, so it must still be drawn after the last bolt has gone.
    let mut limiters = prepared_views.values().filter_map(|prepared| prepared.limiter.as_ref());
    let is_drawing =
        !frame.batches.is_empty() || limiters.any(|limiter| !limiter.grid.rectangles.is_empty());
    prepared_views.is_busy = is_drawing || status.is_drawing();
    status.set_drawing(is_drawing);
}

/// Returns an entity id that no world reaches. Each phase item needs an entity, and a batch has
/// none.
fn placeholder_entity(batch: u32) -> Entity {
    Entity::from_raw_u32(u32::MAX - 2 - batch).unwrap_or(Entity::PLACEHOLDER)
}

/// Removes our phase items, and keeps the order of the rest. Bevy would remove transient items by
/// swapping, which reorders the game's own meshes that have the same z.
pub fn unqueue_batches(
    functions: Res<DrawFunctions<Transparent2d>>,
    mut phases: ResMut<ViewSortedRenderPhases<Transparent2d>>,
) {
    let draw_function = functions.read().id::<DrawLightning>();
    for phase in phases.values_mut() {
        phase.items.retain(|_, item| item.draw_function != draw_function);
    }
}
