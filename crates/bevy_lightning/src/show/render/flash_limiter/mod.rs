//! With reduced flashing, all of a view's lightning is drawn into one layer. `limiter.wgsl` keeps each
//! pixel of that from flashing, and the result is put among the sprites by a [`DepthGrid`].

mod depth_grid;

use core::{ops::Range, time::Duration};

use bevy::{
    prelude::*,
    render::{
        camera::ExtractedCamera,
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewDepthTexture, ViewUniformOffset},
    },
};

pub use self::depth_grid::DepthGrid;
use super::{
    cover::Screen,
    draw::Painter,
    pipeline::{LIMITER_STATE_FORMAT, LightningPipeline, Pass},
    stamps::Stamps,
    views::{Draws, Item, Target, ViewDraws, cleared_attachment},
};
use crate::show::geometry::frame::Frame;

/// The shader counts time in these, as its timers have eight bits.
const TICK: Duration = Duration::from_nanos(1_000_000_000 / 60);

/// One view's limiter.
#[derive(Default)]
pub struct Limiter {
    pub grid: DepthGrid,
    textures: Option<Textures>,
    /// Those of all its slices.
    stamps: Range<u32>,
}

struct Textures {
    target: Target,
    layer: TextureView,
    /// What the layer is drawn into first, if the view is multisampled.
    multisampled: Option<TextureView>,
    /// The limited light, and the bind group that reads it.
    output: (TextureView, BindGroup),
    /// The previous frame's history, and the one that this frame writes.
    histories: [History; 2],
}

struct History {
    /// The shader's `averages`, `extremes` and `counters`.
    views: [TextureView; 3],
    /// Reads the layer and this history.
    bind_group: BindGroup,
}

/// The shader's `frame`, and the time that is left over from its ticks.
#[derive(Resource, Default)]
pub struct LimiterClock {
    ticks: UniformBuffer<Vec4>,
    remainder: Duration,
}

impl Limiter {
    /// Reads what this frame shows.
    pub fn output(&self) -> Option<&BindGroup> {
        self.textures.as_ref().map(|textures| &textures.output.1)
    }
}

impl Textures {
    fn new(
        target: Target,
        [limiter_layout, output_layout]: &[BindGroupLayout; 2],
        ticks: BindingResource,
        device: &RenderDevice,
    ) -> Self {
        let attachment = TextureUsages::RENDER_ATTACHMENT;
        let create = |format: TextureFormat| {
            let usage = attachment | TextureUsages::TEXTURE_BINDING;
            Target { format, samples: 1, ..target }.create(device, "lightning_limiter", usage).1
        };
        let layer = create(target.format);
        let histories = [(); 2].map(|()| {
            let views = [target.format, LIMITER_STATE_FORMAT, LIMITER_STATE_FORMAT].map(create);
            let [averages, extremes, counters] = &views;
            let entries =
                BindGroupEntries::sequential((&layer, averages, extremes, counters, ticks.clone()));
            let bind_group =
                device.create_bind_group("lightning_limiter", limiter_layout, &entries);
            History { views, bind_group }
        });
        let view = create(target.format);
        let entries = BindGroupEntries::single(&view);
        let bind_group = device.create_bind_group("lightning_limiter", output_layout, &entries);
        let multisampled =
            (target.samples > 1).then(|| target.create(device, "lightning_limiter", attachment).1);
        Self { target, layer, multisampled, output: (view, bind_group), histories }
    }
}

pub fn prepare_limiters(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut view_draws: ResMut<ViewDraws>,
    mut clock: ResMut<LimiterClock>,
    mut all_stamps: ResMut<Stamps>,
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
        let (Some(Draws { limiter: Some(limiter), target: Some(target), items, .. }), Some(ticks)) =
            (view_draws.get_mut(&view.retained_view_entity), clock.ticks.binding())
        else {
            continue;
        };
        let (screen, first) = (Screen::of(view), all_stamps.len() as u32);
        items.extend(limiter.grid.slices().map(|(z, slice)| {
            let rectangles = slice.iter().map(|(_, rectangle)| *rectangle);
            Item::Limited {
                stamps: all_stamps
                    .add(rectangles, z, &screen, |pixel| pixel + view.viewport.xy().as_vec2()),
            }
        }));
        limiter.stamps = first..all_stamps.len() as u32;

        limiter.textures.take_if(|textures| textures.target != *target);
        if !limiter.stamps.is_empty() {
            let textures = limiter.textures.get_or_insert_with(|| {
                let layouts = [&pipeline.limiter_layout, &pipeline.max_layout]
                    .map(|it| cache.get_bind_group_layout(it));
                Textures::new(*target, &layouts, ticks, &device)
            });
            textures.histories.swap(0, 1);
        }
    }
}

pub fn draw_limited_layer(
    view: ViewQuery<(&ExtractedView, &ExtractedCamera, &ViewUniformOffset, &ViewDepthTexture)>,
    view_draws: Res<ViewDraws>,
    painter: Painter,
    mut context: RenderContext,
) {
    let (view, camera, uniform, depth) = view.into_inner();
    let Some(draws) = view_draws.get(&view.retained_view_entity) else { return };
    let Some(Limiter { textures: Some(textures), stamps, .. }) =
        draws.limiter.as_ref().filter(|limiter| !limiter.stamps.is_empty())
    else {
        return;
    };
    let Textures { layer, multisampled, output, histories: [previous, next], .. } = textures;
    let [averages, extremes, counters] = &next.views;
    let canvas = painter.canvas(draws, uniform);
    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();

    // Its alpha starts at 1, as it holds how much of the background shows through.
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_limiter_layer"),
        color_attachments: &[cleared_attachment(layer, multisampled.as_ref(), LinearRgba::BLACK)],
        depth_stencil_attachment: Some(depth.get_attachment(StoreOp::Store)),
        ..default()
    });
    let span = diagnostics.pass_span(&mut pass, "lightning_limiter_layer");
    camera.viewport.iter().for_each(|viewport| pass.set_camera_viewport(viewport));
    draws.runs.iter().for_each(|run| canvas.draw_run(&mut pass, run));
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
    canvas.draw_stamps(&mut pass, Pass::Limit, &previous.bind_group, stamps);
    span.end(&mut pass);
}
