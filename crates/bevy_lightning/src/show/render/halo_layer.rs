//! A halo is smooth, so a run's wide halos are drawn into a small tile, which is then enlarged once.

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
    cover::{Cover, Screen},
    draw::Painter,
    pipeline::{HALO_FORMAT, LightningPipeline, TileUniform},
    stamps::Stamps,
    views::{Draws, Layer, Passes, Run, Target, Tile, ViewDraws, cleared_attachment},
};
use crate::show::geometry::{frame::Frame, paint::TEXELS_PER_RADIUS};

/// The most pixels to a texel, each way.
const COARSEST: f32 = 8.0;
/// How many texels the filter reads to either side.
const FILTER_REACH: f32 = 2.0;
/// A tile costs two draw calls, so it must save at least this many pixels.
const LEAST_SAVING: f32 = 50_000.0;
/// Past either limit of a view, halos are drawn at full resolution.
const MAX_TILES: usize = 256;
const MAX_HEIGHT: u32 = 2048;
const LEAST_WIDTH: u32 = 1024;

/// The uniforms of all views' tiles.
#[derive(Resource)]
pub struct Tiles {
    uniforms: DynamicUniformBuffer<TileUniform>,
    bind_group: Option<(BindGroup, BufferId)>,
    sampler: Sampler,
    /// WebGL2 needs an extension to draw in floats, which nearly every device has.
    is_supported: bool,
}

impl FromWorld for Tiles {
    fn from_world(world: &mut World) -> Self {
        let device: &RenderDevice = world.resource();
        let features = world.resource::<RenderAdapter>().get_texture_format_features(HALO_FORMAT);
        let alignment: u32 = device.limits().min_uniform_buffer_offset_alignment;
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
struct Shelves {
    room: UVec2,
    next: UVec2,
    height: u32,
}

impl Shelves {
    fn place(&mut self, size: UVec2) -> Option<URect> {
        let fits_the_row = self.next.x + size.x <= self.room.x;
        let min: UVec2 = if fits_the_row { self.next } else { UVec2::new(0, self.height) };
        let max: UVec2 = min + size;
        max.cmple(self.room).all().then(|| {
            (self.next, self.height) = (UVec2::new(max.x, min.y), self.height.max(max.y));
            URect { min, max }
        })
    }
}

/// How the pixels of a view map to one tile: divided by `texel`, and then moved by `shift`.
#[derive(Clone, Copy)]
pub struct Mapping {
    run: usize,
    texel: f32,
    shift: Vec2,
}

pub fn prepare_tiles(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut view_draws: ResMut<ViewDraws>,
    mut tiles: ResMut<Tiles>,
    mut stamps: ResMut<Stamps>,
    (pipeline, cache): (Res<LightningPipeline>, Res<PipelineCache>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
    (mut cover, mut mappings): (Local<Cover>, Local<Vec<Mapping>>),
) {
    let Tiles { uniforms, bind_group, sampler, is_supported: true } = &mut *tiles else { return };
    uniforms.clear();
    for view in &views {
        let Some(draws) = view_draws.get_mut(&view.retained_view_entity) else { continue };
        let screen = Screen::of(view);
        let width: u32 = LEAST_WIDTH.max(view.viewport.z / 2 + 8).next_power_of_two();
        let largest = UVec2::splat(device.limits().max_texture_dimension_2d);
        let mut shelves = Shelves { room: UVec2::new(width, MAX_HEIGHT).min(largest), ..default() };

        mappings.clear();
        for index in 0..draws.runs.len() {
            let Passes { halos, stamps: copy, .. } = draws.passes(draws.runs[index].blend);
            let is_compiled =
                [halos, copy].iter().all(|pass| draws.pipeline(*pass, &cache).is_some());
            let run: &mut Run = &mut draws.runs[index];
            if is_compiled
                && mappings.len() < MAX_TILES
                && let Some((texel, lit)) = worth_a_tile(run, &frame, &screen, &mut cover)
                && let Some(place) = shelves.place(lit.size().as_uvec2())
            {
                let shift: Vec2 = place.min.as_vec2() - lit.min;
                let stamps =
                    stamps.add(cover.rectangles(), run.z, &screen, |pixel| pixel / texel + shift);
                run.tile = Some(Tile { place, offset: 0, stamps });
                mappings.push(Mapping { run: index, texel, shift });
            }
        }
        if mappings.is_empty() {
            continue;
        }

        let needed = UVec2::new(shelves.room.x, shelves.height.next_power_of_two()).min(largest);
        draws.halo_extent = needed.as_vec2();
        draws.halo_layer.take_if(|layer| layer.target.size.cmplt(needed).any());
        draws.halo_layer.get_or_insert_with(|| {
            let target = Target { size: needed, format: HALO_FORMAT, samples: 1 };
            let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING;
            let (_, view) = target.create(&device, "lightning_halo_layer", usage);
            let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.halo_layout);
            let entries = BindGroupEntries::sequential((&view, &*sampler));
            let bind_group = device.create_bind_group("lightning_halo_layer", &layout, &entries);
            Layer { bind_group, view, target }
        });
        for &Mapping { run, texel, shift } in &mappings {
            let (view, size): (Vec2, Vec2) = (screen.size / texel, draws.halo_extent);
            let offset: Vec2 = ((view + 2.0 * shift) / size - 1.0) * Vec2::new(1.0, -1.0);
            let scale_and_offset = Vec4::from((view / size, offset));
            if let Some(tile) = &mut draws.runs[run].tile {
                tile.offset = uniforms.push(&TileUniform { scale_and_offset, texel });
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
        let layout: BindGroupLayout = cache.get_bind_group_layout(&pipeline.tile_layout);
        let entries = BindGroupEntries::single(binding);
        (device.create_bind_group("lightning_tiles", &layout, &entries), buffer.id())
    });
}

/// The pixels to a texel, and the texels that the run needs. `cover` is left with what it lights.
fn worth_a_tile(
    run: &Run,
    frame: &Frame,
    screen: &Screen,
    cover: &mut Cover,
) -> Option<(f32, Rect)> {
    let radius: f32 = run.halos.radius * screen.pixels_per_unit().min_element();
    let texel: f32 = (radius / TEXELS_PER_RADIUS).floor().min(COARSEST);
    if run.halos.joints.len() < 2 || radius.is_nan() || texel < 2.0 {
        return None;
    }
    cover.clear(screen);
    cover.add(frame, run.halos.joints.clone(), texel, screen);
    let copied: f32 = cover.rectangles().map(|part| part.size().element_product()).sum();
    let lit: Rect = cover.rectangles().reduce(|all, part| all.union(part))?;
    let texels = Rect { min: (lit.min / texel).floor(), max: (lit.max / texel).ceil() };
    (cover.shaded * (1.0 - 1.0 / (texel * texel)) - copied > LEAST_SAVING)
        .then_some((texel, texels.inflate(FILTER_REACH)))
}

pub fn draw_tiles(
    view: ViewQuery<(&ExtractedView, &ViewUniformOffset)>,
    view_draws: Res<ViewDraws>,
    tiles: Res<Tiles>,
    painter: Painter,
    mut context: RenderContext,
) {
    let (view, uniform) = view.into_inner();
    let Some(draws @ Draws { halo_layer: Some(layer), runs, .. }) =
        view_draws.get(&view.retained_view_entity)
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
    pass.set_viewport(0.0, 0.0, draws.halo_extent.x, draws.halo_extent.y, 0.0, 1.0);
    let canvas = painter.canvas(draws, uniform);
    for (run, Tile { place, offset, .. }) in tiled {
        pass.set_scissor_rect(place.min.x, place.min.y, place.width(), place.height());
        pass.set_bind_group(1, bind_group, &[*offset]);
        canvas.draw_joints(&mut pass, draws.passes(run.blend).halos, &run.halos.joints);
    }
    span.end(&mut pass);
}
