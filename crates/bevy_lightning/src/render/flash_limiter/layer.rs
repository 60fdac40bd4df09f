//! Prepares and runs the flash limiter's two render passes.

use core::time::Duration;

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::textures::{Limiter, LimiterTextures};
use crate::{
    compat::ViewDepthTexture,
    geometry::frame::Frame,
    render::{
        blit::BlitQuads,
        coverage::Screen,
        draw::DrawResources,
        pipeline::{LightningPipeline, PipelineKind},
        textures::cleared_attachment,
        views::{DrawOp, PreparedView, PreparedViews},
    },
};

/// The shader's unit of time. It is coarse because the shader's timers have eight bits.
const TICK: Duration = Duration::from_nanos(1_000_000_000 / 60);

/// The shader's `frame` uniform, and the time that is left over after counting whole ticks.
#[derive(Resource, Default)]
pub struct LimiterClock {
    ticks: UniformBuffer<Vec4>,
    remainder: Duration,
}

pub fn prepare_limiters(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut prepared_views: ResMut<PreparedViews>,
    mut clock: ResMut<LimiterClock>,
    mut blit_quads: ResMut<BlitQuads>,
    (pipeline, cache): (Res<LightningPipeline>, Res<PipelineCache>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
) {
    let Some(delta) = frame.limiter_delta else { return };
    let elapsed = clock.remainder + delta.min(Duration::from_secs(4));
    let ticks = (elapsed.as_nanos() / TICK.as_nanos()) as u32;
    clock.remainder = elapsed - TICK * ticks;
    clock.ticks.set(Vec4::new(ticks as f32, frame.has_lights.into(), 0.0, 0.0));
    clock.ticks.write_buffer(&device, &queue);

    for view in &views {
        let (
            Some(PreparedView { limiter: Some(limiter), target: Some(target), draw_ops, .. }),
            Some(ticks),
        ) = (prepared_views.get_mut(&view.retained_view_entity), clock.ticks.binding())
        else {
            continue;
        };
        let (screen, first) = (Screen::new(view), blit_quads.len() as u32);
        draw_ops.extend(limiter.grid.slices().map(|(z, slice)| {
            let rectangles = slice.iter().map(|(_, rectangle)| *rectangle);
            DrawOp::Limited {
                blits: blit_quads.add(rectangles, z, &screen, view.viewport.xy().as_vec2()),
            }
        }));
        limiter.blits = first..blit_quads.len() as u32;

        limiter.textures.take_if(|textures| textures.target != *target);
        if !limiter.blits.is_empty() {
            let textures = limiter.textures.get_or_insert_with(|| {
                let layouts = [&pipeline.limiter_layout, &pipeline.blit_layer_layout]
                    .map(|it| cache.get_bind_group_layout(it));
                LimiterTextures::new(*target, &layouts, ticks, &device)
            });
            textures.histories.swap(0, 1);
        }
    }
}

/// Draws all of a view's runs into the limiter's layer, and then limits that into the output
/// texture.
pub fn draw_limited_layer(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset, &ViewDepthTexture)>,
    prepared_views: Res<PreparedViews>,
    resources: DrawResources,
    mut context: RenderContext,
) {
    let (view, camera, uniform, depth) = view.into_inner();
    let Some(prepared) = prepared_views.get(&view.retained_view_entity) else { return };
    let Some(Limiter { textures: Some(textures), blits, .. }) =
        prepared.limiter.as_ref().filter(|limiter| !limiter.blits.is_empty())
    else {
        return;
    };
    let LimiterTextures { layer, multisampled, output, histories: [previous, next], .. } = textures;
    let [averages, extremes, counters] = &next.views;
    let drawer = resources.for_view(prepared, uniform);
    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();

    // The layer's alpha starts at 1, because it holds how much of the background shows through.
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_limiter_layer"),
        color_attachments: &[cleared_attachment(layer, multisampled.as_ref(), LinearRgba::BLACK)],
        depth_stencil_attachment: Some(depth.get_attachment(StoreOp::Store)),
        ..default()
    });
    let span = diagnostics.pass_span(&mut pass, "lightning_limiter_layer");
    camera.viewport.iter().for_each(|viewport| pass.set_camera_viewport(viewport));
    prepared.runs.iter().for_each(|run| drawer.draw_run(&mut pass, run));
    span.end(&mut pass);
    drop(pass);

    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_limiter"),
        color_attachments: &[&output.0, averages, extremes, counters]
            .map(|view| cleared_attachment(view, None, LinearRgba::NONE)),
        ..default()
    });
    let span = diagnostics.pass_span(&mut pass, "lightning_limiter");
    camera.viewport.iter().for_each(|viewport| pass.set_camera_viewport(viewport));
    drawer.draw_blits(&mut pass, PipelineKind::Limit, &previous.bind_group, blits);
    span.end(&mut pass);
}
