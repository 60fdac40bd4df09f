//! Max blending. Strips go into a texture of their own, which the scene then adds at their z.

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, ViewQuery},
        view::{ExtractedView, ViewDepthTexture, ViewUniformOffset},
    },
};

use super::{
    draw::draw_joints,
    pipeline::LightningPipeline,
    prepare::{GpuFrame, create_texture},
    status::RenderStatus,
    views::{Draws, MaxLayer, Target, ViewDraws},
};

pub fn prepare_layers(
    mut view_draws: ResMut<ViewDraws>,
    pipeline: Res<LightningPipeline>,
    cache: Res<PipelineCache>,
    device: Res<RenderDevice>,
) {
    for draws in view_draws.values_mut() {
        let Draws { in_layers, layers, multisampled, target, layers_are_occluded, .. } = draws;
        let (Some(last), Some(target)) = (in_layers.last().and_then(|draw| draw.layer), *target)
        else {
            continue;
        };
        let attachment = |samples: u32, usage: TextureUsages| -> TextureView {
            let usage: TextureUsages = usage | TextureUsages::RENDER_ATTACHMENT;
            create_texture(&device, "lightning_max_layer", Target { samples, ..target }, usage).1
        };
        layers.retain(|layer| layer.target == target);
        while layers.len() <= last {
            let view: TextureView = attachment(1, TextureUsages::TEXTURE_BINDING);
            let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.layer_layout);
            let bind_group: BindGroup = device.create_bind_group(
                "lightning_max_layer",
                &layout,
                &BindGroupEntries::single(&view),
            );
            layers.push(MaxLayer { bind_group, view, target });
        }
        multisampled.take_if(|(_, made_for)| *made_for != target);
        if *layers_are_occluded && target.samples > 1 && multisampled.is_none() {
            *multisampled = Some((attachment(target.samples, TextureUsages::empty()), target));
        }
    }
}

pub fn draw_layers(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset, &ViewDepthTexture)>,
    view_draws: Res<ViewDraws>,
    gpu: Res<GpuFrame>,
    cache: Res<PipelineCache>,
    status: Res<RenderStatus>,
    mut context: RenderContext,
) {
    let (view, camera, uniform, depth) = view.into_inner();
    let Some(draws) = view_draws.get(&view.retained_view_entity) else { return };
    let pipeline: Option<&RenderPipeline> =
        draws.pipelines[draws.layer_pass() as usize].and_then(|id| cache.get_render_pipeline(id));
    let occluded: bool = draws.layers_are_occluded;
    let multisampled: Option<&TextureView> =
        draws.multisampled.as_ref().filter(|_| occluded).map(|(view, _)| view);
    for (layer, strips) in
        draws.layers.iter().zip(draws.in_layers.chunk_by(|a, b| a.layer == b.layer))
    {
        let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
            label: Some("lightning_max_layer"),
            color_attachments: &[Some(RenderPassColorAttachment {
                view: multisampled.unwrap_or(&layer.view),
                depth_slice: None,
                resolve_target: multisampled.map(|_| &*layer.view),
                ops: Operations {
                    load: LoadOp::Clear(LinearRgba::NONE.into()),
                    store: StoreOp::Store,
                },
            })],
            depth_stencil_attachment: occluded.then(|| depth.get_attachment(StoreOp::Store)),
            ..default()
        });
        // The layer is cleared even so, or the scene would add what it last held.
        let Some(pipeline) = pipeline else { continue };
        if let Some(viewport) = &camera.viewport {
            pass.set_camera_viewport(viewport);
        }
        pass.set_render_pipeline(pipeline);
        for draw in strips {
            draw_joints(&mut pass, &gpu, draws, uniform, draw.joints.clone(), &status);
        }
    }
}
