//! Draws wide halos at a lower resolution.
//!
//! A halo is smooth, so each run's wide halos are drawn into a small tile, which is then upscaled
//! once.

use bevy::{
    prelude::*,
    render::{
        diagnostic::RecordDiagnostics,
        render_resource::*,
        renderer::{RenderAdapter, RenderContext, RenderDevice, RenderQueue, ViewQuery},
        view::{ExtractedView, ViewUniformOffset},
    },
};

use super::{
    blit::BlitQuads,
    coverage::{Screen, ScreenCoverage},
    draw::DrawResources,
    pipeline::{HALO_FORMAT, LightningPipeline, TileUniform},
    textures::{Layer, Target, cleared_attachment},
    views::{PreparedView, PreparedViews, Run, RunPipelines, Tile},
};
use crate::geometry::{frame::Frame, paint::TEXELS_PER_RADIUS};

/// The largest texel, in view pixels per side.
const MAX_TEXEL_SIZE: f32 = 8.0;
/// How many texels the upscaling filter reads to either side.
const FILTER_REACH: f32 = 2.0;
/// A tile costs two draw calls, so it must save shading at least this many pixels.
const MIN_PIXELS_SAVED: f32 = 50_000.0;
/// Halos are drawn at full resolution once a view has this many tiles, or its layer reaches
/// `MAX_HEIGHT`.
const MAX_TILES: usize = 256;
const MAX_HEIGHT: u32 = 2048;
const MIN_WIDTH: u32 = 1024;

/// The uniforms and the sampler for the tiles of all views.
#[derive(Resource)]
pub struct HaloTiles {
    uniforms: DynamicUniformBuffer<TileUniform>,
    bind_group: Option<(BindGroup, BufferId)>,
    sampler: Sampler,
    /// Whether the device can render to [`HALO_FORMAT`]. WebGL2 needs an extension for that, which
    /// nearly every device has.
    is_supported: bool,
}

impl FromWorld for HaloTiles {
    fn from_world(world: &mut World) -> Self {
        let device: &RenderDevice = world.resource();
        let features = world.resource::<RenderAdapter>().get_texture_format_features(HALO_FORMAT);
        let alignment = device.limits().min_uniform_buffer_offset_alignment;
        Self {
            uniforms: DynamicUniformBuffer::new_with_alignment(alignment.into()),
            bind_group: None,
            sampler: device.create_sampler(&SamplerDescriptor {
                mag_filter: FilterMode::Linear,
                min_filter: FilterMode::Linear,
                ..default()
            }),
            is_supported: features.allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT),
        }
    }
}

/// Packs tiles in rows.
#[derive(Default)]
struct ShelfPacker {
    max_size: UVec2,
    next: UVec2,
    height: u32,
}

impl ShelfPacker {
    /// Reserves a rectangle of `size`, or returns `None` if it does not fit.
    fn allocate(&mut self, size: UVec2) -> Option<URect> {
        let fits_the_row = self.next.x + size.x <= self.max_size.x;
        let min = if fits_the_row { self.next } else { UVec2::new(0, self.height) };
        let max = min + size;
        max.cmple(self.max_size).all().then(|| {
            (self.next, self.height) = (UVec2::new(max.x, min.y), self.height.max(max.y));
            URect { min, max }
        })
    }
}

/// Maps a view's pixels to one run's tile: they are divided by `texel_size`, and then moved by
/// `shift`.
#[derive(Clone, Copy)]
pub struct TileMapping {
    run: usize,
    texel_size: f32,
    shift: Vec2,
}

/// Allocates a tile for each run whose wide halos are cheaper to draw that way.
pub fn prepare_tiles(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut prepared_views: ResMut<PreparedViews>,
    mut tiles: ResMut<HaloTiles>,
    mut blits: ResMut<BlitQuads>,
    (pipeline, cache): (Res<LightningPipeline>, Res<PipelineCache>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (mut coverage, mut mappings): (Local<ScreenCoverage>, Local<Vec<TileMapping>>),
) {
    let HaloTiles { uniforms, bind_group, sampler, is_supported: true } = &mut *tiles else {
        return;
    };
    uniforms.clear();
    for view in &views {
        let Some(prepared) = prepared_views.get_mut(&view.retained_view_entity) else { continue };
        let screen = Screen::new(view);
        let width = MIN_WIDTH.max(view.viewport.z / 2 + 8).next_power_of_two();
        let largest = UVec2::splat(device.limits().max_texture_dimension_2d);
        let mut packer =
            ShelfPacker { max_size: UVec2::new(width, MAX_HEIGHT).min(largest), ..default() };

        mappings.clear();
        for index in 0..prepared.runs.len() {
            let RunPipelines { halos, blits: copy, .. } =
                prepared.pipelines_for(prepared.runs[index].blend);
            let is_compiled =
                [halos, copy].iter().all(|kind| prepared.pipeline(*kind, false, &cache).is_some());
            let run = &mut prepared.runs[index];
            if is_compiled
                && mappings.len() < MAX_TILES
                && let Some((texel_size, lit)) = plan_tile(run, &frame, &screen, &mut coverage)
                && let Some(rect) = packer.allocate(lit.size().as_uvec2())
            {
                let shift = rect.min.as_vec2() - lit.min;
                let blits = blits
                    .add(coverage.rectangles(), run.z, &screen, |pixel| pixel / texel_size + shift);
                run.tile = Some(Tile { rect, uniform_offset: 0, blits });
                mappings.push(TileMapping { run: index, texel_size, shift });
            }
        }
        if mappings.is_empty() {
            continue;
        }

        let needed = UVec2::new(packer.max_size.x, packer.height.next_power_of_two()).min(largest);
        prepared.halo_extent = needed.as_vec2();
        prepared.halo_layer.take_if(|layer| layer.target.size.cmplt(needed).any());
        prepared.halo_layer.get_or_insert_with(|| {
            let target = Target { size: needed, format: HALO_FORMAT, samples: 1 };
            let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
            let (_, view) = target.create(&device, "lightning_halo_layer", usage);
            let layout = cache.get_bind_group_layout(&pipeline.image_layout);
            let entries = BindGroupEntries::sequential((&view, &*sampler));
            let bind_group = device.create_bind_group("lightning_halo_layer", &layout, &entries);
            Layer { bind_group, view, target }
        });
        for &TileMapping { run, texel_size, shift } in &mappings {
            let (view, size) = (screen.size / texel_size, prepared.halo_extent);
            let offset = ((view + 2.0 * shift) / size - 1.0) * Vec2::new(1.0, -1.0);
            let scale_and_offset = Vec4::from((view / size, offset));
            if let Some(tile) = &mut prepared.runs[run].tile {
                tile.uniform_offset = uniforms.push(&TileUniform { scale_and_offset, texel_size });
            }
        }
    }

    if uniforms.is_empty() {
        return;
    }
    uniforms.write_buffer(&device, &queue);
    let Some((buffer, binding)) = uniforms.buffer().zip(uniforms.binding()) else { return };
    bind_group.take_if(|(_, made_for)| *made_for != buffer.id());
    bind_group.get_or_insert_with(|| {
        let layout = cache.get_bind_group_layout(&pipeline.tile_layout);
        let entries = BindGroupEntries::single(binding);
        (device.create_bind_group("lightning_tiles", &layout, &entries), buffer.id())
    });
}

/// Returns the texel size in pixels and the rectangle of texels for a run's tile, or `None` if a
/// tile would save too little. When it returns a tile, `coverage` holds the area that the halos
/// light.
fn plan_tile(
    run: &Run,
    frame: &Frame,
    screen: &Screen,
    coverage: &mut ScreenCoverage,
) -> Option<(f32, Rect)> {
    let radius = run.halos.radius * screen.pixels_per_unit().min_element();
    let texel_size = (radius / TEXELS_PER_RADIUS).floor().min(MAX_TEXEL_SIZE);
    if run.halos.joints.len() < 2 || radius.is_nan() || texel_size < 2.0 {
        return None;
    }
    coverage.clear(screen);
    coverage.add(frame, run.halos.joints.clone(), texel_size, screen);
    let copied: f32 = coverage.rectangles().map(|part| part.size().element_product()).sum();
    let lit = coverage.rectangles().reduce(|all, part| all.union(part))?;
    let texels = Rect { min: (lit.min / texel_size).floor(), max: (lit.max / texel_size).ceil() };
    (coverage.shaded * (1.0 - 1.0 / (texel_size * texel_size)) - copied > MIN_PIXELS_SAVED)
        .then_some((texel_size, texels.inflate(FILTER_REACH)))
}

/// The render pass that draws a view's wide halos into their tiles.
pub fn draw_tiles(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset)>,
    prepared_views: Res<PreparedViews>,
    tiles: Res<HaloTiles>,
    resources: DrawResources,
    mut context: RenderContext,
) {
    let (view, uniform) = view.into_inner();
    let Some(prepared @ PreparedView { halo_layer: Some(layer), runs, .. }) =
        prepared_views.get(&view.retained_view_entity)
    else {
        return;
    };
    let mut tiled = runs.iter().filter_map(|run| Some((run, run.tile.as_ref()?))).peekable();
    let (Some(_), Some((bind_group, _))) = (tiled.peek(), &tiles.bind_group) else { return };

    let diagnostics = context.diagnostic_recorder();
    let diagnostics = diagnostics.as_deref();
    let mut pass = context.begin_tracked_render_pass(RenderPassDescriptor {
        label: Some("lightning_halo_layer"),
        color_attachments: &[cleared_attachment(&layer.view, None, LinearRgba::NONE)],
        ..default()
    });
    let span = diagnostics.pass_span(&mut pass, "lightning_halo_layer");
    pass.set_viewport(0.0, 0.0, prepared.halo_extent.x, prepared.halo_extent.y, 0.0, 1.0);
    let drawer = resources.for_view(prepared, uniform);
    for (run, Tile { rect, uniform_offset, .. }) in tiled {
        pass.set_scissor_rect(rect.min.x, rect.min.y, rect.width(), rect.height());
        pass.set_bind_group(1, bind_group, &[*uniform_offset]);
        drawer.draw_joints(&mut pass, prepared.pipelines_for(run.blend).halos, &run.halos.joints);
    }
    span.end(&mut pass);
}
