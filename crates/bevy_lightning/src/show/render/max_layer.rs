//! Max blending. Strips go into a texture of their own, which the scene then adds at their z.

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, ViewQuery},
        view::{ExtractedView, ViewDepthTexture, ViewUniformOffset},
    },
};

use super::{
    cover::{Cover, Screen},
    draw::Painter,
    merge::MAX_LAYERS,
    pipeline::LightningPipeline,
    stamps::Stamps,
    views::{Draws, Item, Layer, Target, ViewDraws, cleared_attachment},
};
use crate::show::geometry::frame::Frame;

/// Bevy's diagnostics keep one measurement for each name.
const PASS_NAMES: [&str; MAX_LAYERS] = [
    "lightning_max_layer_0",
    "lightning_max_layer_1",
    "lightning_max_layer_2",
    "lightning_max_layer_3",
];
/// In pixels: thin strips are widened, and a halo that comes from a tile is a little softer.
const MARGIN: f32 = 8.0;

pub fn prepare_layers(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut view_draws: ResMut<ViewDraws>,
    mut all_stamps: ResMut<Stamps>,
    (pipeline, cache, device): (Res<LightningPipeline>, Res<PipelineCache>, Res<RenderDevice>),
    mut cover: Local<Cover>,
) {
    for view in &views {
        let Some(Draws {
            runs: all_runs,
            items,
            max_layers,
            multisampled,
            target: Some(target),
            layers_are_occluded,
            ..
        }) = view_draws.get_mut(&view.retained_view_entity)
        else {
            continue;
        };
        let (target, screen) = (*target, Screen::of(view));
        let attachment = |samples: u32, usage: TextureUsages| -> TextureView {
            let usage: TextureUsages = usage | TextureUsages::RENDER_ATTACHMENT;
            Target { samples, ..target }.create(&device, "lightning_max_layer", usage).1
        };
        max_layers.retain(|layer| layer.target == target);
        multisampled.retain(|(_, made_for)| *made_for == target);

        for item in items {
            let Item::MaxLayer { layer, runs, z, stamps } = item else { continue };
            if max_layers.len() <= *layer {
                let view: TextureView = attachment(1, TextureUsages::TEXTURE_BINDING);
                let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.max_layout);
                let entries = BindGroupEntries::single(&view);
                let bind_group = device.create_bind_group("lightning_max_layer", &layout, &entries);
                max_layers.push(Layer { bind_group, view, target });
            }
            if *layers_are_occluded && target.samples > 1 && multisampled.len() <= *layer {
                multisampled.push((attachment(target.samples, TextureUsages::empty()), target));
            }
            cover.clear(&screen);
            for run in &all_runs[runs.clone()] {
                cover.add(&frame, run.joints.clone(), MARGIN, &screen);
                cover.add(&frame, run.halos.joints.clone(), MARGIN, &screen);
            }
            *stamps = all_stamps
                .add(cover.rectangles(), *z, &screen, |pixel| pixel + view.viewport.xy().as_vec2());
        }
    }
}

pub fn draw_layers(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset, &ViewDepthTexture)>,
    view_draws: Res<ViewDraws>,
    painter: Painter,
    mut context: RenderContext,
) {
    let (view, camera, uniform, depth) = view.into_inner();
    let Some(draws) = view_draws.get(&view.retained_view_entity) else { return };
    let canvas = painter.canvas(draws, uniform);
    let occluded: bool = draws.layers_are_occluded;
    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();
    let groups = draws.items.iter().filter_map(|item| match item {
        Item::MaxLayer { runs, .. } => Some(&draws.runs[runs.clone()]),
        Item::Run(_) | Item::Limited { .. } => None,
    });
    for (index, (layer, runs)) in draws.max_layers.iter().zip(groups).enumerate() {
        let name: &str = PASS_NAMES[index];
        let multisampled: Option<&TextureView> =
            draws.multisampled.get(index).filter(|_| occluded).map(|(view, _)| view);
        let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
            label: Some(name),
            color_attachments: &[cleared_attachment(&layer.view, multisampled, LinearRgba::NONE)],
            depth_stencil_attachment: occluded.then(|| depth.get_attachment(StoreOp::Store)),
            ..default()
        });
        let span = diagnostics.pass_span(&mut pass, name);
        if let Some(viewport) = &camera.viewport {
            pass.set_camera_viewport(viewport);
        }
        runs.iter().for_each(|run| canvas.draw_run(&mut pass, run));
        span.end(&mut pass);
    }
}
