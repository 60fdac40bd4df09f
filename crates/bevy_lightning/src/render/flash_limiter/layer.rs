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

use super::textures::{History, Limiter, LimiterPasses, LimiterUniform};
use crate::{
    compat::ViewDepthTexture,
    geometry::frame::Frame,
    render::{
        blit::BlitQuads,
        coverage::Screen,
        draw::DrawResources,
        pipeline::{LightningPipeline, PipelineKind, limiter_formats},
        textures::{FrameTextures, Target, cleared_attachment},
        views::{DrawOp, PreparedView, PreparedViews},
    },
};

/// The shader's unit of time. It is coarse because the shader's timers have eight bits.
const TICK: Duration = Duration::from_nanos(1_000_000_000 / 60);

pub fn prepare_limiters(
    frame: Res<Frame>,
    views: Query<(&ExtractedView, &ViewDepthTexture)>,
    mut prepared_views: ResMut<PreparedViews>,
    mut blit_quads: ResMut<BlitQuads>,
    mut textures: FrameTextures,
    (pipeline, cache): (Res<LightningPipeline>, Res<PipelineCache>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    // The time that is left over after counting whole ticks.
    mut remainder: Local<Duration>,
) {
    let Some(delta) = frame.limiter_delta else { return };
    let elapsed = *remainder + delta.min(Duration::from_secs(4));
    let ticks = (elapsed.as_nanos() / TICK.as_nanos()) as u32;
    *remainder = elapsed - TICK * ticks;

    for (view, depth) in &views {
        let Some(PreparedView { limiter: Some(limiter), draw_ops, .. }) =
            prepared_views.get_mut(&view.retained_view_entity)
        else {
            continue;
        };
        let (screen, first) = (Screen::new(view), blit_quads.len() as u32);
        draw_ops.extend(limiter.grid.slices().map(|(z, slice)| {
            let rectangles = slice.iter().map(|(_, rectangle)| *rectangle);
            DrawOp::Limited { blits: blit_quads.add(rectangles, z, &screen, Vec2::ZERO) }
        }));
        limiter.blits = first..blit_quads.len() as u32;
        if limiter.blits.is_empty() {
            (limiter.histories, limiter.passes) = default();
            continue;
        }

        let (origin, size, format) =
            (view.viewport.xy().as_ivec2(), view.viewport.zw(), view.target_format);
        limiter.histories.swap(0, 1);
        let [previous, next] = &mut limiter.histories;
        // The previous history is read at any size, or a viewport that slides open would have no limit.
        next.take_if(|next| (next.size, next.format) != (size, format));
        let [previous, next] = [previous, next]
            .map(|it| it.get_or_insert_with(|| History::new(size, format, &device)));
        next.origin = origin;
        limiter.uniform.set(LimiterUniform {
            origin,
            previous_origin: previous.origin,
            ticks: ticks as f32,
            has_lights: frame.has_lights.into(),
            ..default()
        });
        limiter.uniform.write_buffer(&device, &queue);

        let layer = textures.layer("lightning_limiter_layer", Target::of_view(view, depth));
        let output = textures.get(
            "lightning_limiter",
            Target { size, format: limiter_formats(format)[0], samples: 1 },
        );
        let [averages, extremes, counters] = &previous.views;
        let inputs = BindGroupEntries::sequential((
            &layer.view,
            averages,
            extremes,
            counters,
            &limiter.uniform,
        ));
        let bind = |layout: &BindGroupLayoutDescriptor, entries: &[BindGroupEntry]| {
            device.create_bind_group(
                "lightning_limiter",
                &cache.get_bind_group_layout(layout),
                entries,
            )
        };
        let input = bind(&pipeline.limiter_layout, &inputs);
        let reads_output = bind(&pipeline.blit_layer_layout, &BindGroupEntries::single(&output));
        limiter.passes = Some(LimiterPasses { layer, input, output: (output, reads_output) });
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
    let Some(Limiter { passes: Some(passes), histories: [_, Some(next)], blits, .. }) =
        &prepared.limiter
    else {
        return;
    };
    let LimiterPasses { layer, input, output } = passes;
    let [averages, extremes, counters] = &next.views;
    let drawer = resources.for_view(prepared, uniform);
    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();

    // The layer's alpha starts at 1, because it holds how much of the background shows through.
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_limiter_layer"),
        color_attachments: &[layer.cleared_attachment(LinearRgba::BLACK)],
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
    drawer.draw_blits(&mut pass, PipelineKind::Limit, input, blits);
    span.end(&mut pass);
}
