//! Max blending: draws strips into an offscreen layer, which is added to the scene at their z.

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, ViewQuery},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::{
    blit::BlitQuads,
    coverage::{LAYER_MARGIN, Screen, ScreenCoverage},
    draw::DrawResources,
    merge::MAX_LAYERS,
    pipeline::LightningPipeline,
    textures::{FrameTextures, Target},
    views::{DrawOp, PreparedView, PreparedViews},
};
use crate::{compat::ViewDepthTexture, geometry::frame::Frame};

/// Each layer has its own name. Bevy's diagnostics keep one measurement for each pass's name. The layers must
/// not share a multisampled texture either, because in Chromium one that is resolved twice in a row loses its
/// first picture.
const PASS_NAMES: [&str; MAX_LAYERS] = [
    "lightning_max_layer_0",
    "lightning_max_layer_1",
    "lightning_max_layer_2",
    "lightning_max_layer_3",
];

/// A layer is added to the scene in horizontal bands of this many pixels, each as wide as its light.
const BAND_HEIGHT: f32 = 32.0;

/// Prepares the textures and blit quads for each view's max layers.
pub fn prepare_layers(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ViewDepthTexture)>,
    mut textures: FrameTextures,
    mut prepared_views: ResMut<PreparedViews>,
    mut blit_quads: ResMut<BlitQuads>,
    (pipeline, cache, device): (Res<LightningPipeline>, Res<PipelineCache>, Res<RenderDevice>),
    mut coverage: Local<ScreenCoverage>,
) {
    for (view, depth) in &views {
        let Some(PreparedView {
            runs: all_runs, draw_ops, max_layers, layers_are_occluded, ..
        }) = prepared_views.get_mut(&view.retained_view_entity)
        else {
            continue;
        };
        let (target, screen) = (Target::of_view(view, depth), Screen::new(view));
        // Multisampling is needed only to match the view's depth texture.
        let target = if *layers_are_occluded { target } else { Target { samples: 1, ..target } };
        max_layers.clear();
        for draw_op in draw_ops {
            let DrawOp::MaxLayer { layer, runs, z, blits } = draw_op else { continue };
            let layer = textures.layer(PASS_NAMES[*layer], target);
            let layout = cache.get_bind_group_layout(&pipeline.blit_layer_layout);
            let entries = BindGroupEntries::single(&layer.view);
            let bind_group = device.create_bind_group("lightning_max_layer", &layout, &entries);
            max_layers.push((layer, bind_group));
            coverage.clear(&screen, BAND_HEIGHT);
            for run in &all_runs[runs.clone()] {
                coverage.add(&frame, run.joints.clone(), LAYER_MARGIN, &screen);
                coverage.add(&frame, run.halos.joints.clone(), LAYER_MARGIN, &screen);
            }
            *blits =
                blit_quads.add(coverage.rectangles(), *z, &screen, view.viewport.xy().as_vec2());
        }
    }
}

/// Draws each of a view's max layers in a render pass of its own.
pub fn draw_layers(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset, &ViewDepthTexture)>,
    prepared_views: Res<PreparedViews>,
    resources: DrawResources,
    mut context: RenderContext,
) {
    let (view, camera, uniform, depth) = view.into_inner();
    let Some(prepared) = prepared_views.get(&view.retained_view_entity) else { return };
    let drawer = resources.for_view(prepared, uniform);
    let occluded = prepared.layers_are_occluded;
    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();
    let groups = prepared.draw_ops.iter().filter_map(|draw_op| match draw_op {
        DrawOp::MaxLayer { runs, .. } => Some(&prepared.runs[runs.clone()]),
        DrawOp::Run(_) | DrawOp::Limited { .. } => None,
    });
    for (((layer, _), runs), name) in prepared.max_layers.iter().zip(groups).zip(PASS_NAMES) {
        let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
            label: Some(name),
            color_attachments: &[layer.cleared_attachment(LinearRgba::NONE)],
            depth_stencil_attachment: occluded.then(|| depth.get_attachment(StoreOp::Store)),
            ..default()
        });
        let span = diagnostics.pass_span(&mut pass, name);
        if let Some(viewport) = &camera.viewport {
            pass.set_camera_viewport(viewport);
        }
        runs.iter().for_each(|run| drawer.draw_run(&mut pass, run));
        span.end(&mut pass);
    }
}
