//! Issues the draw calls for strips and blits.

use core::ops::Range;

use bevy::{
    core_pipeline::core_2d::Transparent2d,
    ecs::{
        query::ROQueryItem,
        system::{
            SystemParam, SystemParamItem,
            lifetimeless::{Read, SRes},
        },
    },
    prelude::*,
    render::{
        render_phase::{
            PhaseItemExtraIndex, RenderCommand, RenderCommandResult, TrackedRenderPass,
        },
        render_resource::{BindGroup, PipelineCache},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::{
    blit::{BlitQuad, BlitQuads},
    flash_limiter::textures::Limiter,
    images::RibbonImages,
    pipeline::PipelineKind,
    prepare::{GpuFrame, JOINT_BYTES, PADDING_BYTES},
    views::{DrawOp, PreparedView, PreparedViews, Run},
};
use crate::geometry::render_status::RenderStatus;

/// The resources that every draw call needs.
#[derive(SystemParam)]
pub struct DrawResources<'w> {
    gpu: Res<'w, GpuFrame>,
    images: Res<'w, RibbonImages>,
    blits: Res<'w, BlitQuads>,
    cache: Res<'w, PipelineCache>,
    status: Res<'w, RenderStatus>,
}

impl<'w> DrawResources<'w> {
    pub fn for_view(self, prepared: &'w PreparedView, view: &ViewUniformOffset) -> ViewDrawer<'w> {
        ViewDrawer {
            gpu: self.gpu.into_inner(),
            images: self.images.into_inner(),
            blits: self.blits.into_inner(),
            cache: self.cache.into_inner(),
            status: self.status.into_inner(),
            prepared,
            view_offset: view.offset,
        }
    }
}

/// Issues draw calls for one view. A call draws nothing if its pipeline is not compiled yet.
pub struct ViewDrawer<'w> {
    gpu: &'w GpuFrame,
    images: &'w RibbonImages,
    blits: &'w BlitQuads,
    cache: &'w PipelineCache,
    status: &'w RenderStatus,
    prepared: &'w PreparedView,
    view_offset: u32,
}

impl<'w> ViewDrawer<'w> {
    /// Draws a run's wide halos and then its strips. With a tile, that takes one call.
    pub fn draw_run(&self, pass: &mut TrackedRenderPass<'w>, run: &Run) {
        let Some(halo_layer) = self.prepared.halo_layer.bind_group.get() else { return };
        let (kind, bands) = (self.prepared.pipelines_for(run.blend).strips, run.tile.bands);
        pass.set_bind_group(1, halo_layer, &[run.tile.bands_offset]);
        if bands == 0 {
            self.draw_quads(pass, kind, None, 0, &run.halos.joints);
        }
        match run.image.map(|index| self.images.bind_group(index)) {
            // The image has not reached the GPU yet.
            Some(None) => self.draw_quads(pass, kind, None, bands, &(0..0)),
            image => self.draw_quads(pass, kind, image.flatten(), bands, &run.joints),
        }
    }

    /// Draws the `bands` of the tile that is bound, and then a quad between each of `joints` and the next,
    /// in one call. With an `image`, the joints may be ribbons.
    pub fn draw_quads(
        &self,
        pass: &mut TrackedRenderPass<'w>,
        kind: PipelineKind,
        image: Option<&'w BindGroup>,
        bands: u32,
        joints: &Range<u32>,
    ) {
        let instances = bands + (joints.len() as u32).saturating_sub(1);
        let (Some(pipeline), Some(buffer), Some(bind_group), 1..) = (
            self.prepared.pipeline(kind, image.is_some(), self.cache),
            &self.gpu.joints,
            self.prepared.bind_group.get(),
            instances,
        ) else {
            return;
        };
        // The instances that are bands read the joints before the first, and ignore them.
        let start =
            PADDING_BYTES + u64::from(joints.start) * JOINT_BYTES - u64::from(bands) * JOINT_BYTES;
        pass.set_render_pipeline(pipeline);
        pass.set_bind_group(0, bind_group, &[self.view_offset]);
        image.into_iter().for_each(|image| pass.set_bind_group(2, image, &[]));
        // A quad needs a joint and the next one, and WebGL2 has no storage buffers, so the buffer is bound twice.
        pass.set_vertex_buffer(0, buffer.slice(start..));
        pass.set_vertex_buffer(1, buffer.slice(start + JOINT_BYTES..));
        pass.draw(0..4, 0..instances);
        self.status.count_draw_call();
    }

    /// Draws `blits` from the layer that `bind_group` reads, in one call.
    pub fn draw_blits(
        &self,
        pass: &mut TrackedRenderPass<'w>,
        kind: PipelineKind,
        bind_group: &'w BindGroup,
        blits: &Range<u32>,
    ) {
        let (Some(pipeline), Some(buffer), 1..) =
            (self.prepared.pipeline(kind, false, self.cache), self.blits.buffer(), blits.len())
        else {
            return;
        };
        pass.set_render_pipeline(pipeline);
        pass.set_bind_group(0, bind_group, &[]);
        // The buffer is sliced because WebGL2 cannot start a draw at any instance but the first.
        pass.set_vertex_buffer(
            0,
            buffer.slice(u64::from(blits.start) * size_of::<BlitQuad>() as u64..),
        );
        pass.draw(0..4, 0..blits.len() as u32);
        self.status.count_draw_call();
    }
}

/// The render command that executes a phase item's [`DrawOp`].
pub struct DrawLightning;

impl RenderCommand<Transparent2d> for DrawLightning {
    type Param = (DrawResources<'static>, SRes<PreparedViews>);
    type ViewQuery = (Read<ExtractedView>, Read<ViewUniformOffset>);
    type ItemQuery = ();

    fn render<'w>(
        item: &Transparent2d,
        (view, uniform): ROQueryItem<'w, '_, Self::ViewQuery>,
        _: Option<()>,
        (resources, prepared_views): SystemParamItem<'w, '_, Self::Param>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let prepared = prepared_views.into_inner().get(&view.retained_view_entity);
        let (Some(prepared), &PhaseItemExtraIndex::DynamicOffset(index)) =
            (prepared, &item.extra_index)
        else {
            return RenderCommandResult::Skip;
        };
        let drawer = resources.for_view(prepared, uniform);
        let Some(draw_op) = prepared.draw_ops.get(index as usize) else {
            return RenderCommandResult::Skip;
        };
        match draw_op {
            DrawOp::Run(run) => drawer.draw_run(pass, &prepared.runs[*run]),
            DrawOp::MaxLayer { layer, blits, .. } => {
                if let Some((_, bind_group)) = prepared.max_layers.get(*layer) {
                    drawer.draw_blits(pass, PipelineKind::Composite, bind_group, blits);
                }
            }
            DrawOp::Limited { blits } => {
                if let Some(output) = prepared.limiter.as_ref().and_then(Limiter::output) {
                    drawer.draw_blits(pass, PipelineKind::Darken, output, blits);
                    drawer.draw_blits(pass, PipelineKind::Lighten, output, blits);
                }
            }
        }
        RenderCommandResult::Success
    }
}
