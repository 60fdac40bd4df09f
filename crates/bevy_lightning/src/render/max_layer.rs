//! Max blending. Strips go into a texture of their own, which the scene then adds at their z.

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, ViewQuery},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::{
    draw::draw_joints,
    pipeline::LightningPipeline,
    prepare::{GpuFrame, create_texture},
    queue::{Draws, ViewDraws},
    status::RenderStatus,
};

/// Lightnings with something else between them in z need a layer each. Past this many in one view,
/// those in front join the last.
pub const MAX_LAYERS: usize = 4;

pub struct MaxLayer {
    pub bind_group: BindGroup,
    view: TextureView,
    target: (UVec2, TextureFormat),
}

pub fn prepare_layers(
    mut view_draws: ResMut<ViewDraws>,
    pipeline: Res<LightningPipeline>,
    cache: Res<PipelineCache>,
    device: Res<RenderDevice>,
) {
    for Draws { in_layers, layers, target, .. } in view_draws.values_mut() {
        let (Some(last), Some(target)) = (in_layers.last().and_then(|draw| draw.layer), *target)
        else {
            continue;
        };
        layers.retain(|layer| layer.target == target);
        while layers.len() <= last {
            let (UVec2 { x: width, y: height }, format) = target;
            let size: Extent3d = Extent3d { width, height, depth_or_array_layers: 1 };
            let (_, view) = create_texture(
                &device,
                "lightning_max_layer",
                size,
                format,
                TextureUsages::RENDER_ATTACHMENT,
            );
            let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.layer_layout);
            let bind_group: BindGroup = device.create_bind_group(
                "lightning_max_layer",
                &layout,
                &BindGroupEntries::single(&view),
            );
            layers.push(MaxLayer { bind_group, view, target });
        }
    }
}

pub fn draw_layers(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset)>,
    view_draws: Res<ViewDraws>,
    gpu: Res<GpuFrame>,
    cache: Res<PipelineCache>,
    status: Res<RenderStatus>,
    mut context: RenderContext,
) {
    let (view, camera, uniform) = view.into_inner();
    let Some(draws) = view_draws.get(&view.retained_view_entity) else { return };
    let Some(pipeline) = draws.layer_pipeline.and_then(|id| cache.get_render_pipeline(id)) else {
        return;
    };
    for (layer, strips) in
        draws.layers.iter().zip(draws.in_layers.chunk_by(|a, b| a.layer == b.layer))
    {
        let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
            label: Some("lightning_max_layer"),
            color_attachments: &[Some(RenderPassColorAttachment {
                view: &layer.view,
                depth_slice: None,
                resolve_target: None,
                ops: Operations {
                    load: LoadOp::Clear(LinearRgba::NONE.into()),
                    store: StoreOp::Store,
                },
            })],
            ..default()
        });
        if let Some(viewport) = &camera.viewport {
            pass.set_camera_viewport(viewport);
        }
        pass.set_render_pipeline(pipeline);
        for draw in strips {
            draw_joints(&mut pass, &gpu, uniform, draw.joints.clone(), &status);
        }
    }
}
