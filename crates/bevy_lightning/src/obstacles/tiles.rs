//! A grid of tiles as one obstacle.

use bevy::{math::Affine2, prelude::*};
use lightning_core::{Obstacles, internal::ObstacleSlots};

use super::{
    dirty::mark_dirty,
    primitives,
    shape::{IndexRecord, IndexWriter, ObstacleShape},
};

/// The side of a chunk of tiles, which is one `u64`. Setting a tile reindexes only its chunk.
const CHUNK: u32 = 8;

/// A grid of tiles, each of which is solid or open. Use it for the walls of a tile map. The solid tiles block
/// lightning by the same rules as a [`LightningObstacle`](crate::LightningObstacle).
///
/// The grid is centred on its entity. Tile (0, 0) is at the bottom left, as in Bevy's `TilemapChunk`.
///
/// Changing a few tiles while the game runs is cheap. Moving the entity is slower, because every tile must
/// then be processed again.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_level(mut commands: Commands) {
///     let is_wall = |tile: UVec2| tile.x == 20;
///     commands.spawn(TileObstacle::from_fn(UVec2::new(64, 48), Vec2::splat(32.0), is_wall));
/// }
///
/// fn open_the_door(mut level: Single<&mut TileObstacle>) {
///     level.set(UVec2::new(20, 7), false);
/// }
/// ```
#[derive(Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_remove = mark_dirty)]
#[type_path = "bevy_lightning::decide::obstacle::tiles"]
pub struct TileObstacle {
    size: UVec2,
    tile_size: Vec2,
    /// The chunks, row by row. Each has one bit for each tile, also row by row.
    chunks: Vec<u64>,
}

impl TileObstacle {
    /// The maximum number of tiles in a grid, which allows 2,048 × 2,048. For this limit, a side that is
    /// shorter than 8 tiles counts as 8.
    pub const MAX_TILES: u32 = 1 << 22;

    /// Creates a grid in which all tiles are open. `size` is the number of columns and rows, and `tile_size`
    /// is the width and height of one tile in the entity's local space.
    ///
    /// A grid with more than [`MAX_TILES`](Self::MAX_TILES) tiles is truncated, and logs a warning.
    pub fn new(size: UVec2, tile_size: Vec2) -> Self {
        let kept = within_limit(size);
        if kept != size {
            warn!(
                "a `TileObstacle` of {size} tiles is cut to {kept}, because the limit is {} tiles; \
                 split the level into several grids",
                Self::MAX_TILES
            );
        }
        Self { size: kept, tile_size, chunks: vec![0; in_chunks(kept).element_product() as usize] }
    }

    /// Creates a grid as [`new`](Self::new) does, and makes each tile solid for which `is_solid` returns
    /// true.
    pub fn from_fn(size: UVec2, tile_size: Vec2, mut is_solid: impl FnMut(UVec2) -> bool) -> Self {
        let mut tiles = Self::new(size, tile_size);
        for y in 0..tiles.size.y {
            for tile in (0..tiles.size.x).map(|x| UVec2::new(x, y)) {
                tiles.set(tile, is_solid(tile));
            }
        }
        tiles
    }

    /// Returns the grid's width and height, in tiles.
    pub fn size(&self) -> UVec2 {
        within_limit(self.size)
    }

    /// Returns whether a tile is solid. It returns false for a tile outside the grid.
    pub fn is_solid(&self, tile: UVec2) -> bool {
        self.bit_of(tile).is_some_and(|(chunk, bit)| self.chunks[chunk] & bit != 0)
    }

    /// Makes a tile solid or open. It does nothing for a tile outside the grid.
    pub fn set(&mut self, tile: UVec2, solid: bool) {
        if let Some((chunk, bit)) = self.bit_of(tile) {
            self.chunks[chunk] =
                if solid { self.chunks[chunk] | bit } else { self.chunks[chunk] & !bit };
        }
    }

    /// Returns the centre of a tile, in the entity's local space.
    pub fn tile_center(&self, tile: UVec2) -> Vec2 {
        (tile.as_vec2() + 0.5 - self.size().as_vec2() / 2.0) * self.tile_size
    }

    /// Returns the tile that contains `point`, or `None` if the point is outside the grid. The point is in
    /// the entity's local space.
    pub fn tile_at(&self, point: Vec2) -> Option<UVec2> {
        let size = self.size().as_vec2();
        let tile = point / self.tile_size + size / 2.0;
        (tile.cmpge(Vec2::ZERO) & tile.cmplt(size)).all().then(|| tile.as_uvec2())
    }

    /// Returns a tile's chunk index and bit mask. It checks the index too, because a loaded scene
    /// may have a size that does not match its number of chunks.
    fn bit_of(&self, tile: UVec2) -> Option<(usize, u64)> {
        tile.cmplt(self.size()).all().then_some(())?;
        let chunk = (tile.y / CHUNK * in_chunks(self.size()).x + tile.x / CHUNK) as usize;
        (chunk < self.chunks.len())
            .then_some((chunk, 1 << (tile.y % CHUNK * CHUNK + tile.x % CHUNK)))
    }
}

fn within_limit(size: UVec2) -> UVec2 {
    let width = size.x.min(TileObstacle::MAX_TILES / CHUNK);
    UVec2::new(width, size.y.min(TileObstacle::MAX_TILES / width.max(CHUNK)))
}

fn in_chunks(size: UVec2) -> UVec2 {
    size.map(|tiles| tiles.div_ceil(CHUNK))
}

#[derive(Default)]
pub struct TileRecord {
    /// Each chunk's tiles as they were last written to the index, and their slots in it.
    chunks: Vec<(u64, ObstacleSlots)>,
    layout: Option<(UVec2, Vec2, Affine2, u32)>,
}

impl IndexRecord for TileRecord {
    fn remove_from(&mut self, obstacles: &mut Obstacles) {
        self.chunks.drain(..).for_each(|(_, mut slots)| slots.remove_from(obstacles));
    }
}

impl ObstacleShape for TileObstacle {
    type Record = TileRecord;
    const NAME: &str = "TileObstacle";

    fn write_to_index(tiles: Ref<Self>, record: &mut TileRecord, writer: &mut IndexWriter) {
        let layout = Some((tiles.size(), tiles.tile_size, writer.transform, writer.memberships));
        let has_moved = core::mem::replace(&mut record.layout, layout) != layout;
        let chunk_counts = in_chunks(tiles.size());
        let count = tiles.chunks.len().min(chunk_counts.element_product() as usize);
        if record.chunks.len() != count {
            record.remove_from(writer.obstacles);
            record.chunks.resize_with(count, default);
        }
        for (index, (&solid, (indexed, slots))) in
            (0..).zip(tiles.chunks.iter().zip(&mut record.chunks))
        {
            if core::mem::replace(indexed, solid) != solid || has_moved {
                let corner = UVec2::new(index % chunk_counts.x, index / chunk_counts.x) * CHUNK;
                writer.replace::<Self>(slots, |primitives, transform| {
                    for block in blocks(solid) {
                        let [first, last] =
                            [block.min, block.max - 1].map(|tile| tiles.tile_center(corner + tile));
                        primitives::add_box(
                            primitives,
                            transform,
                            first.midpoint(last),
                            block.size().as_vec2() * tiles.tile_size,
                        );
                    }
                });
            }
        }
    }
}

/// Covers a chunk's solid tiles with a few boxes, each as wide and then as high as it can be.
fn blocks(mut solid: u64) -> impl Iterator<Item = URect> {
    core::iter::from_fn(move || {
        let first = (solid != 0).then(|| solid.trailing_zeros())?;
        let (left, bottom) = (first % CHUNK, first / CHUNK);
        let width = (solid >> first).trailing_ones().min(CHUNK - left);
        let in_row = |row: u32| -> u64 { ((1 << width) - 1) << (row * CHUNK + left) };
        let mut top = bottom;
        while top < CHUNK && solid & in_row(top) == in_row(top) {
            solid &= !in_row(top);
            top += 1;
        }
        Some(URect::new(left, bottom, left + width, top))
    })
}
