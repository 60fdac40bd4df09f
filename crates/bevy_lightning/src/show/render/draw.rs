//! The draw calls.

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
    flash_limiter::Limiter,
    pipeline::Pass,
    prepare::{GpuFrame, JOINT_BYTES},
    stamps::{Stamp, Stamps},
    status::RenderStatus,
    views::{Draws, Item, Passes, Run, ViewDraws},
};

/// What every draw call needs.
#[derive(SystemParam)]
pub struct Painter<'w> {
    gpu: Res<'w, GpuFrame>,
    stamps: Res<'w, Stamps>,
    cache: Res<'w, PipelineCache>,
    status: Res<'w, RenderStatus>,
}

impl<'w> Painter<'w> {
    pub fn canvas(self, draws: &'w Draws, view: &ViewUniformOffset) -> Canvas<'w> {
        Canvas {
            gpu: self.gpu.into_inner(),
            stamps: self.stamps.into_inner(),
            cache: self.cache.into_inner(),
            status: self.status.into_inner(),
            draws,
            view_offset: view.offset,
        }
    }
}

/// A [`Painter`] at one view. A call whose pipeline is not compiled yet draws nothing.
pub struct Canvas<'w> {
    gpu: &'w GpuFrame,
    stamps: &'w Stamps,
    cache: &'w PipelineCache,
    status: &'w RenderStatus,
    draws: &'w Draws,
    view_offset: u32,
}

impl<'w> Canvas<'w> {
    pub fn draw_run(&self, pass: &mut TrackedRenderPass<'w>, run: &Run) {
        let Passes { strips, stamps, .. } = self.draws.passes(run.blend);
        match (&run.tile, &self.draws.halo_layer) {
            (Some(tile), Some(layer)) => {
                self.draw_stamps(pass, stamps, &layer.bind_group, &tile.stamps)
            }
            _ => self.draw_joints(pass, strips, &run.halos.joints),
        }
        self.draw_joints(pass, strips, &run.joints);
    }

    /// Draws a quad between each of `joints` and the next, in one call.
    pub fn draw_joints(&self, pass: &mut TrackedRenderPass<'w>, kind: Pass, joints: &Range<u32>) {
        let (Some(pipeline), Some(buffer), Some((bind_group, _)), 2..) = (
            self.draws.pipeline(kind, self.cache),
            &self.gpu.joints,
            &self.draws.bind_group,
            joints.len(),
        ) else {
            return;
        };
        let start = u64::from(joints.start) * JOINT_BYTES;
        pass.set_render_pipeline(pipeline);
        pass.set_bind_group(0, bind_group, &[self.view_offset]);
        pass.set_vertex_buffer(0, buffer.slice(start..));
        pass.set_vertex_buffer(1, buffer.slice(start + JOINT_BYTES..));
        pass.draw(0..4, 0..joints.len() as u32 - 1);
        self.status.count_draw_call();
    }

    /// Draws `stamps` from the layer that `bind_group` reads, in one call.
    pub fn draw_stamps(
        &self,
        pass: &mut TrackedRenderPass<'w>,
        kind: Pass,
        bind_group: &'w BindGroup,
        stamps: &Range<u32>,
    ) {
        let (Some(pipeline), Some(buffer), 1..) =
            (self.draws.pipeline(kind, self.cache), self.stamps.buffer(), stamps.len())
        else {
            return;
        };
        pass.set_render_pipeline(pipeline);
        pass.set_bind_group(0, bind_group, &[]);
        pass.set_vertex_buffer(
            0,
            buffer.slice(u64::from(stamps.start) * size_of::<Stamp>() as u64..),
        );
        pass.draw(0..4, 0..stamps.len() as u32);
        self.status.count_draw_call();
    }
}

pub struct DrawLightning;

impl RenderCommand<Transparent2d> for DrawLightning {
    type Param = (Painter<'static>, SRes<ViewDraws>);
    type ViewQuery = (Read<ExtractedView>, Read<ViewUniformOffset>);
    type ItemQuery = ();

    fn render<'w>(
        item: &Transparent2d,
        (view, uniform): ROQueryItem<'w, '_, Self::ViewQuery>,
        _: Option<()>,
        (painter, view_draws): SystemParamItem<'w, '_, Self::Param>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let draws: Option<&Draws> = view_draws.into_inner().get(&view.retained_view_entity);
        let (Some(draws), &PhaseItemExtraIndex::DynamicOffset(index)) = (draws, &item.extra_index)
        else {
            return RenderCommandResult::Skip;
        };
        let canvas = painter.canvas(draws, uniform);
        let Some(item) = draws.items.get(index as usize) else { return RenderCommandResult::Skip };
        match item {
            Item::Run(run) => canvas.draw_run(pass, &draws.runs[*run]),
            Item::MaxLayer { layer, stamps, .. } => {
                if let Some(layer) = draws.max_layers.get(*layer) {
                    canvas.draw_stamps(pass, Pass::Composite, &layer.bind_group, stamps);
                }
            }
            Item::Limited { stamps } => {
                if let Some(output) = draws.limiter.as_ref().and_then(Limiter::output) {
                    canvas.draw_stamps(pass, Pass::Darken, output, stamps);
                    canvas.draw_stamps(pass, Pass::Lighten, output, stamps);
                }
            }
        }
        RenderCommandResult::Success
    }
}
