use core::ops::Range;

use bevy::{
    core_pipeline::core_2d::Transparent2d,
    ecs::{
        query::ROQueryItem,
        system::{
            SystemParamItem,
            lifetimeless::{Read, SRes},
        },
    },
    render::{
        render_phase::{
            PhaseItemExtraIndex, RenderCommand, RenderCommandResult, SetItemPipeline,
            TrackedRenderPass,
        },
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::{
    prepare::{GpuFrame, JOINT_BYTES},
    status::RenderStatus,
    views::{Draw, Draws, ViewDraws},
};

pub type DrawLightning = (SetItemPipeline, DrawItem);

pub struct DrawItem;

impl RenderCommand<Transparent2d> for DrawItem {
    type Param = (SRes<GpuFrame>, SRes<ViewDraws>, SRes<RenderStatus>);
    type ViewQuery = (Read<ExtractedView>, Read<ViewUniformOffset>);
    type ItemQuery = ();

    fn render<'w>(
        item: &Transparent2d,
        (view, uniform): ROQueryItem<'w, '_, Self::ViewQuery>,
        _: Option<()>,
        (gpu, view_draws, status): SystemParamItem<'w, '_, Self::Param>,
        pass: &mut TrackedRenderPass<'w>,
    ) -> RenderCommandResult {
        let draws: Option<&Draws> = view_draws.into_inner().get(&view.retained_view_entity);
        let (Some(draws), &PhaseItemExtraIndex::DynamicOffset(index)) = (draws, &item.extra_index)
        else {
            return RenderCommandResult::Skip;
        };
        let Draw { mut joints, layer } = draws.in_scene[index as usize].clone();
        if let Some(layer) = layer {
            let Some(layer) = draws.layers.get(layer) else { return RenderCommandResult::Skip };
            pass.set_bind_group(1, &layer.bind_group, &[]);
            // One quad covers the view, at the depth of the first of these joints.
            joints.end = joints.start + 2;
        }
        draw_joints(pass, gpu.into_inner(), draws, uniform, joints, &status);
        RenderCommandResult::Success
    }
}

/// Draws a quad between each of `joints` and the next, in one call.
pub fn draw_joints<'w>(
    pass: &mut TrackedRenderPass<'w>,
    gpu: &'w GpuFrame,
    draws: &'w Draws,
    view: &ViewUniformOffset,
    joints: Range<u32>,
    status: &RenderStatus,
) {
    let (Some(buffer), Some((bind_group, _))) = (&gpu.joints, &draws.bind_group) else { return };
    let start: u64 = u64::from(joints.start) * JOINT_BYTES;
    pass.set_bind_group(0, bind_group, &[view.offset]);
    pass.set_vertex_buffer(0, buffer.slice(start..));
    pass.set_vertex_buffer(1, buffer.slice(start + JOINT_BYTES..));
    pass.draw(0..4, 0..joints.len() as u32 - 1);
    status.count_draw_call();
}
