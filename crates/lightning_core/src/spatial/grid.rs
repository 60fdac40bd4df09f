//! A loose multi-level grid of boxes of any size, with constant-time insertion and removal.
//!
//! Each box is stored in the one cell that contains its centre, on the level whose cells are just
//! large enough for it. A query therefore widens its area by half a cell.

use alloc::vec::Vec;

use bytemuck::cast;
use glam::Vec2;
use wide::f32x4;

use super::{
    bounds::Bounds,
    hash::{Map, hash_words},
};

const NONE: u32 = u32::MAX;
/// Cells are stored in square blocks of this side, so that a block's occupancy mask is one `u64`.
const BLOCK_SIDE: u32 = 8;
/// No box is more cells than this from the origin: far ones go on coarser levels.
const MAX_CELLS: f32 = 65_536.0;
/// A box may be this many cells wide, so that rounding does not scatter equal tiles over two levels.
const OVERSIZE: f32 = 1.01;
/// A segment is queried in chunks of this many cells, so that an early hit skips the rest.
const CHUNK_CELLS: f32 = 3.0;

/// A spatial index of boxes, each identified by a slot number. The order in which a query visits
/// them depends on the order of earlier insertions and removals.
#[derive(Clone, Debug, Default)]
pub struct BoxGrid {
    entries: Vec<Entry>,
    free: Vec<u32>,
    levels: Vec<Level>,
    fingerprint: u64,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    bounds: Bounds,
    /// Its neighbours in its cell's linked list.
    next: u32,
    previous: u32,
    level: u32,
    /// Its index in its level's `members`.
    member: u32,
}

/// The boxes of one cell size.
#[derive(Clone, Debug, Default)]
struct Level {
    cell_size: f32,
    cells_per_unit: f32,
    /// Contains all members. It shrinks only when the level becomes empty.
    extent: Bounds,
    members: Vec<u32>,
    blocks: Map<u64, Block>,
}

#[derive(Clone, Debug)]
struct Block {
    /// One bit for each cell that is not empty.
    occupied: u64,
    /// The head of each cell's linked list.
    first: [u32; (BLOCK_SIDE * BLOCK_SIDE) as usize],
}

impl BoxGrid {
    /// Removes all boxes and keeps their memory. Slots are then given out in order from 0.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.free.clear();
        self.fingerprint = 0;
        for level in &mut self.levels {
            level.members.clear();
            level.blocks.clear();
            level.extent = Bounds::EMPTY;
        }
    }

    /// How many boxes there are.
    pub fn count(&self) -> usize {
        self.entries.len() - self.free.len()
    }

    /// A hash of all boxes with their slots. Grids with the same one give the same answers.
    #[inline]
    pub(crate) fn fingerprint(&self) -> u64 {
        self.fingerprint
    }

    fn toggle_in_fingerprint(&mut self, slot: u32, Bounds { low, high }: Bounds) {
        let words = [low.x, low.y, high.x, high.y].map(f32::to_bits).into_iter().chain([slot, 0]);
        self.fingerprint ^= hash_words(words.map(u64::from));
    }

    /// Adds a finite box, and returns its slot.
    pub fn insert(&mut self, bounds: Bounds) -> u32 {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        self.toggle_in_fingerprint(slot, bounds);
        let size = ((bounds.high - bounds.low).max_element() / OVERSIZE)
            .max(bounds.low.abs().max(bounds.high.abs()).max_element() / MAX_CELLS);
        let cell_size = power_of_two_above(size.clamp(1e-12, 1e30));
        let index = self.levels.iter().position(|level| level.cell_size == cell_size);
        let index = index.unwrap_or_else(|| {
            self.levels.push(Level {
                cell_size,
                cells_per_unit: 1.0 / cell_size,
                ..Level::default()
            });
            self.levels.len() - 1
        });

        let level = &mut self.levels[index];
        let (key, cell) = level.locate(bounds);
        let block = level.blocks.entry(key).or_insert(Block { occupied: 0, first: [NONE; _] });
        block.occupied |= 1 << cell;
        let next = core::mem::replace(&mut block.first[cell], slot);
        if next != NONE {
            self.entries[next as usize].previous = slot;
        }
        let member = level.members.len() as u32;
        self.entries[slot as usize] =
            Entry { bounds, next, previous: NONE, level: index as u32, member };
        level.members.push(slot);
        level.extent = level.extent.union(bounds);
        slot
    }

    /// Removes a box, and returns it. The next insertion reuses its slot.
    pub fn remove(&mut self, slot: u32) -> Bounds {
        let Entry { bounds, next, previous, level, member } = self.entries[slot as usize];
        self.toggle_in_fingerprint(slot, bounds);
        let level = &mut self.levels[level as usize];
        if next != NONE {
            self.entries[next as usize].previous = previous;
        }
        let (key, cell) = level.locate(bounds);
        if previous != NONE {
            self.entries[previous as usize].next = next;
        } else if let Some(block) = level.blocks.get_mut(&key) {
            block.first[cell] = next;
            block.occupied &= !(u64::from(next == NONE) << cell);
            if block.occupied == 0 {
                level.blocks.remove(&key);
            }
        }
        level.members.swap_remove(member as usize);
        match level.members.get(member as usize) {
            Some(&moved) => self.entries[moved as usize].member = member,
            None if member == 0 => level.extent = Bounds::EMPTY,
            None => {}
        }
        self.free.push(slot);
        bounds
    }

    /// Whether `predicate` is true for any box that overlaps `area`. Stops at the first match.
    #[inline]
    pub fn any(&self, area: Bounds, mut predicate: impl FnMut(u32) -> bool) -> bool {
        self.levels.iter().any(|level| level.any(&self.entries, area, |_, _| true, &mut predicate))
    }

    /// Visits each box that overlaps `area`.
    pub fn for_each(&self, area: Bounds, visit: &mut dyn FnMut(u32)) {
        self.for_each_filtered(area, |_, _| true, visit);
    }

    /// Visits each box that overlaps `area` and passes `filter`, which should be cheap and
    /// branchless.
    #[inline]
    pub(crate) fn for_each_filtered(
        &self,
        area: Bounds,
        filter: impl Fn(u32, Bounds) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        for level in &self.levels {
            level.any(&self.entries, area, &filter, |slot| {
                visit(slot);
                false
            });
        }
    }

    /// Visits, possibly twice, each box that is within `radius` of a segment on either axis.
    /// `visit` returns the fraction of the segment beyond which no more boxes are needed.
    #[inline]
    pub fn along(&self, start: Vec2, end: Vec2, radius: f32, mut visit: impl FnMut(u32) -> f32) {
        let delta = end - start;
        let radius = radius + 1e-6 * start.abs().max(end.abs()).max_element();
        let (normal, longer_axis) = (delta.perp(), delta.abs().max_element());
        let is_near = |_, Bounds { low, high }: Bounds| -> bool {
            let (center, half) = ((low + high) * 0.5, (high - low) * 0.5 + radius);
            (center - start).dot(normal).abs() <= half.dot(normal.abs()) * 1.001
        };
        let mut max_fraction = 1.0;
        for level in self.levels.iter().filter(|level| !level.members.is_empty()) {
            let (enter, leave) = level.extent.grown(radius).crossing(start, delta);
            let (enter, leave) = (enter.max(0.0), leave.min(max_fraction));
            if enter > leave {
                continue;
            }
            let cells = longer_axis * (leave - enter) * level.cells_per_unit;
            let is_sparse = level.members.len() as f32 <= 16.0 + 2.0 * cells;
            let is_thick = radius * level.cells_per_unit > CHUNK_CELLS * 4.0;
            let chunks = if is_sparse || is_thick { 1 } else { (cells / CHUNK_CELLS) as u32 + 1 };
            let chunk_length = (leave - enter) / chunks as f32;
            for chunk in 0..chunks {
                let from = enter + chunk_length * chunk as f32;
                if from > max_fraction {
                    break;
                }
                let area =
                    Bounds::between(start + delta * from, start + delta * (from + chunk_length));
                level.any(&self.entries, area.grown(radius), is_near, |slot| {
                    max_fraction = visit(slot);
                    false
                });
            }
        }
    }
}

impl Level {
    /// The column and row of each of two points, offset so that they are positive.
    #[inline(always)]
    fn cells_at(&self, first: Vec2, second: Vec2) -> [u32; 4] {
        let points = f32x4::from([first.x, first.y, second.x, second.y]);
        cast(
            (points * self.cells_per_unit + (MAX_CELLS + 2.0 * BLOCK_SIDE as f32)).fast_trunc_int(),
        )
    }

    /// The key of a box's block, and the index of its cell in that block.
    fn locate(&self, bounds: Bounds) -> (u64, usize) {
        let [x, y, ..] = self.cells_at(bounds.low.midpoint(bounds.high), Vec2::ZERO);
        (
            key(x / BLOCK_SIDE, y / BLOCK_SIDE),
            (y % BLOCK_SIDE * BLOCK_SIDE + x % BLOCK_SIDE) as usize,
        )
    }

    #[inline(always)]
    fn any(
        &self,
        entries: &[Entry],
        area: Bounds,
        filter: impl Fn(u32, Bounds) -> bool,
        mut predicate: impl FnMut(u32) -> bool,
    ) -> bool {
        if !area.overlaps(self.extent) {
            return false;
        }
        let centers = area.grown(0.52 * self.cell_size);
        let [left, bottom, right, top] =
            self.cells_at(centers.low.max(self.extent.low), centers.high.min(self.extent.high));
        let (columns, rows) =
            (left / BLOCK_SIDE..right / BLOCK_SIDE + 1, bottom / BLOCK_SIDE..top / BLOCK_SIDE + 1);
        if self.members.len() as u64 <= 6 * columns.len() as u64 * rows.len() as u64 {
            return self.any_member(entries, area, filter, &mut predicate);
        }

        for row in rows {
            let (low, high) = range_in_block(row, bottom, top);
            let row_mask =
                u64::MAX << (low * BLOCK_SIDE) & u64::MAX >> ((BLOCK_SIDE - 1 - high) * BLOCK_SIDE);
            for column in columns.clone() {
                let Some(block) = self.blocks.get(&key(column, row)) else { continue };
                let (low, high) = range_in_block(column, left, right);
                let column_mask = u8::MAX << low & u8::MAX >> (BLOCK_SIDE - 1 - high);
                let mut cells = block.occupied & row_mask & u64::from_ne_bytes([column_mask; 8]);
                while cells != 0 {
                    let mut slot = block.first[cells.trailing_zeros() as usize];
                    cells &= cells - 1;
                    while slot != NONE {
                        let Entry { bounds, next, .. } = entries[slot as usize];
                        if bounds.overlaps(area) & filter(slot, bounds) && predicate(slot) {
                            return true;
                        }
                        slot = next;
                    }
                }
            }
        }
        false
    }

    /// A linear scan, for when the level has few members compared with the blocks that `area`
    /// covers.
    #[inline(never)]
    fn any_member(
        &self,
        entries: &[Entry],
        area: Bounds,
        filter: impl Fn(u32, Bounds) -> bool,
        predicate: &mut dyn FnMut(u32) -> bool,
    ) -> bool {
        self.members.iter().any(|&slot| {
            let bounds = entries[slot as usize].bounds;
            bounds.overlaps(area) & filter(slot, bounds) && predicate(slot)
        })
    }
}

/// The first and last of the cells `low..=high` that are in a block, counted from its edge.
#[inline]
fn range_in_block(block: u32, low: u32, high: u32) -> (u32, u32) {
    (low.saturating_sub(block * BLOCK_SIDE), (high - block * BLOCK_SIDE).min(BLOCK_SIDE - 1))
}

#[inline]
fn key(column: u32, row: u32) -> u64 {
    u64::from(column) << 16 | u64::from(row)
}

/// The least power of two that is not below a positive, normal `value`.
pub fn power_of_two_above(value: f32) -> f32 {
    const MANTISSA_MASK: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;
    f32::from_bits((value.to_bits() + MANTISSA_MASK) & !MANTISSA_MASK)
}
