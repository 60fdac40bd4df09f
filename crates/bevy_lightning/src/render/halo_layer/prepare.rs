//! Gives runs their tiles, and creates the halo layer with its uniforms and bind groups.

use core::ops::Range;

use bevy::{
    prelude::*,
    render::{
        render_resource::*,
        renderer::{RenderDevice, RenderQueue},
        texture::FallbackImage,
        view::ExtractedView,
    },
};

use super::{
    plan::{ShelfPacker, plan_tile},
    uniforms::{MAX_TILES, TileBands, TileEntry, TileTable},
};
use crate::{
    geometry::frame::Frame,
    render::{
        bind_group::CachedBindGroup,
        coverage::{Screen, ScreenCoverage},
        pipeline::{HALO_FORMAT, LightningPipeline, PipelineKind},
        textures::{FrameTextures, Target},
        views::{HaloLayer, PreparedViews, Tile, TileDraw},
    },
};

/// The halo layer is this wide at least, and twice that for a view with more than `FEW_RUNS`.
const MIN_WIDTH: u32 = 1024;
const FEW_RUNS: usize = 32;
/// Halos that do not fit into a layer of this height are drawn at full resolution.
const MAX_HEIGHT: u32 = 2048;

/// The uniforms and the sampler for the tiles of all views.
#[derive(Resource)]
pub struct HaloTiles {
    tables: DynamicUniformBuffer<TileTable>,
    table_bind_group: CachedBindGroup<BufferId>,
    /// The first has no bands, and serves every run that has no tile.
    bands: DynamicUniformBuffer<TileBands>,
    sampler: Sampler,
}

impl FromWorld for HaloTiles {
    fn from_world(world: &mut World) -> Self {
        let device: &RenderDevice = world.resource();
        let alignment = device.limits().min_uniform_buffer_offset_alignment.into();
        Self {
            tables: DynamicUniformBuffer::new_with_alignment(alignment),
            table_bind_group: default(),
            bands: DynamicUniformBuffer::new_with_alignment(alignment),
            sampler: device.create_sampler(&SamplerDescriptor {
                mag_filter: FilterMode::Linear,
                min_filter: FilterMode::Linear,
                ..default()
            }),
        }
    }
}

/// A tile whose place in clip space is not known yet, because that depends on the layer's final size.
pub struct PlannedTile {
    kind: PipelineKind,
    joints: Range<u32>,
    rect: URect,
    texel_size: f32,
    shift: Vec2,
}

impl HaloTiles {
    pub fn table_bind_group(&self) -> Option<&BindGroup> {
        self.table_bind_group.get()
    }

    /// Gives `layer` one draw call for each blend among the `planned` tiles.
    fn add_draws(
        &mut self,
        planned: &mut [PlannedTile],
        screen: &Screen,
        size: Vec2,
        layer: &mut HaloLayer,
    ) {
        planned.sort_unstable_by_key(|tile| (tile.kind as usize, tile.joints.start));
        for group in planned.chunk_by(|a, b| a.kind == b.kind) {
            let joints = group[0].joints.start..group[group.len() - 1].joints.end;
            let mut table = TileTable { tiles: [TileEntry::UNUSED; MAX_TILES] };
            for (entry, tile) in table.tiles.iter_mut().zip(group) {
                let view = screen.size / tile.texel_size;
                let offset = ((view + 2.0 * tile.shift) / size - 1.0) * Vec2::new(1.0, -1.0);
                *entry = TileEntry {
                    scale_and_offset: Vec4::from((view / size, offset)),
                    bounds: Vec4::from((tile.rect.min.as_vec2(), tile.rect.max.as_vec2())),
                    instances: UVec2::new(tile.joints.start, tile.joints.end - 1) - joints.start,
                    texel_size: tile.texel_size,
                };
            }
            let table_offset = self.tables.push(&table);
            layer.draws.push(TileDraw { kind: group[0].kind, joints, table_offset });
        }
    }
}

/// Allocates a tile for each run whose wide halos are cheaper to draw that way.
pub fn prepare_tiles(
    frame: Res<Frame>,
    views: Query<&ExtractedView>,
    mut prepared_views: ResMut<PreparedViews>,
    mut tiles: ResMut<HaloTiles>,
    mut textures: FrameTextures,
    (cache, device): (Res<PipelineCache>, Res<RenderDevice>),
    (mut coverage, mut planned): (Local<ScreenCoverage>, Local<Vec<PlannedTile>>),
) {
    tiles.tables.clear();
    tiles.bands.clear();
    tiles.bands.push(&TileBands::default());
    for view in &views {
        let Some(prepared) = prepared_views.get_mut(&view.retained_view_entity) else { continue };
        let screen = Screen::new(view);
        let min_width = if prepared.runs.len() > FEW_RUNS { 2 * MIN_WIDTH } else { MIN_WIDTH };
        // The widest tile is the whole view at half its resolution, with a border for the filter.
        let width = min_width.max(view.viewport.z / 2 + 8).next_power_of_two();
        let largest = UVec2::splat(device.limits().max_texture_dimension_2d);
        let mut packer = ShelfPacker::new(UVec2::new(width, MAX_HEIGHT).min(largest));

        planned.clear();
        for index in 0..prepared.runs.len() {
            let kind = prepared.pipelines_for(prepared.runs[index].blend).halos;
            if planned.len() < MAX_TILES
                && prepared.pipeline(kind, false, &cache).is_some()
                && let run = &mut prepared.runs[index]
                && let Some((rect, bands)) =
                    plan_tile(run, &frame, &screen, &mut coverage, &mut packer)
            {
                run.tile = Tile { bands: bands.count, bands_offset: tiles.bands.push(&bands) };
                let TileBands { texel_size, shift, .. } = bands;
                planned.push(PlannedTile {
                    kind,
                    joints: run.halos.joints.clone(),
                    rect,
                    texel_size,
                    shift,
                });
            }
        }

        let layer = &mut prepared.halo_layer;
        layer.draws.clear();
        let target = Target { size: packer.extent(), format: HALO_FORMAT, samples: 1 };
        layer.texture = (!planned.is_empty()).then(|| textures.get("lightning_halo_layer", target));
        tiles.add_draws(&mut planned, &screen, target.size.as_vec2(), layer);
    }
}

/// Uploads the uniforms, and creates each bind group whose buffer or texture is new.
pub fn bind_tiles(
    frame: Res<Frame>,
    mut prepared_views: ResMut<PreparedViews>,
    mut tiles: ResMut<HaloTiles>,
    (pipeline, cache, fallback): (Res<LightningPipeline>, Res<PipelineCache>, Res<FallbackImage>),
    (device, queue): (Res<RenderDevice>, Res<RenderQueue>),
) {
    if frame.batches.is_empty() {
        prepared_views.values_mut().for_each(|prepared| prepared.halo_layer.bind_group.clear());
        return;
    }
    let HaloTiles { tables, table_bind_group, bands, sampler, .. } = &mut *tiles;
    bands.write_buffer(&device, &queue);
    if !tables.is_empty() {
        tables.write_buffer(&device, &queue);
    }
    if let Some((buffer, binding)) = tables.buffer().zip(tables.binding()) {
        table_bind_group.update(buffer.id(), || {
            let layout = cache.get_bind_group_layout(&pipeline.tile_table_layout);
            let entries = BindGroupEntries::single(binding);
            device.create_bind_group("lightning_tile_table", &layout, &entries)
        });
    }
    let Some((buffer, binding)) = bands.buffer().zip(bands.binding()) else { return };
    for prepared in prepared_views.values_mut() {
        let HaloLayer { texture, bind_group, .. } = &mut prepared.halo_layer;
        // Every draw call binds a layer, also in a frame that has no tile.
        let layer = texture.as_ref().unwrap_or(&fallback.d2.texture_view);
        bind_group.update((buffer.id(), layer.id()), || {
            let layout = cache.get_bind_group_layout(&pipeline.halo_layer_layout);
            let entries = BindGroupEntries::sequential((binding.clone(), layer, &*sampler));
            device.create_bind_group("lightning_halo_layer", &layout, &entries)
        });
    }
}
