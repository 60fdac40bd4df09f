//! An index of boxes of any size, in which adding, moving and removing one takes constant time.
//!
//! Each box is in the one cell that holds its centre, on the level whose cells are just as large
//! as it is. A query looks half a cell further than it was asked to.

use alloc::vec::Vec;

use bytemuck::cast;
use glam::Vec2;
use wide::f32x4;

use super::{bounds::Bounds, hash::Map};

const NONE: u32 = u32::MAX;
/// Cells are stored in squares of this side, whose occupancy is one word.
const BLOCK: u32 = 8;
/// No box is more cells than this from the origin: far ones go on coarser levels.
const MAX_CELLS: f32 = 65_536.0;
/// A box may be this many cells wide, so that rounding does not scatter equal tiles over two levels.
const OVERSIZE: f32 = 1.01;
/// A segment is looked up in pieces of this many cells, so that an early hit spares the rest.
const PIECE_CELLS: f32 = 3.0;

/// Boxes, each with a slot number. The order in which a query visits them depends on their history.
#[derive(Clone, Debug, Default)]
pub struct BoxGrid {
    entries: Vec<Entry>,
    free: Vec<u32>,
    levels: Vec<Level>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    bounds: Bounds,
    /// Its neighbours in its cell's list.
    next: u32,
    previous: u32,
    level: u32,
    /// Its place among its level's members.
    member: u32,
}

#[derive(Clone, Debug, Default)]
struct Level {
    cell_size: f32,
    cells_per_unit: f32,
    /// It holds all members, and shrinks only when there are none.
    extent: Bounds,
    members: Vec<u32>,
    blocks: Map<u64, Block>,
}

#[derive(Clone, Debug)]
struct Block {
    occupied: u64,
    first: [u32; (BLOCK * BLOCK) as usize],
}

impl BoxGrid {
    /// Removes all boxes and keeps their memory. Slots are then given out in order from 0.
    pub fn clear(&mut self) {
        self.entries.clear();
        self.free.clear();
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

    /// Adds a finite box, and gives its slot.
    pub fn insert(&mut self, bounds: Bounds) -> u32 {
        let slot: u32 = self.free.pop().unwrap_or_else(|| {
            self.entries.push(Entry::default());
            self.entries.len() as u32 - 1
        });
        let size: f32 = ((bounds.high - bounds.low).max_element() / OVERSIZE)
            .max(bounds.low.abs().max(bounds.high.abs()).max_element() / MAX_CELLS);
        let cell_size: f32 = power_of_two_above(size.clamp(1e-12, 1e30));
        let index = self.levels.iter().position(|level| level.cell_size == cell_size);
        let index: usize = index.unwrap_or_else(|| {
            self.levels.push(Level {
                cell_size,
                cells_per_unit: 1.0 / cell_size,
                ..Level::default()
            });
            self.levels.len() - 1
        });

        let level: &mut Level = &mut self.levels[index];
        let (key, cell) = level.place_of(bounds);
        let block = level.blocks.entry(key).or_insert(Block { occupied: 0, first: [NONE; _] });
        block.occupied |= 1 << cell;
        let next: u32 = core::mem::replace(&mut block.first[cell], slot);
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

    /// Removes a box, and gives it back. The next to be inserted takes its slot.
    pub fn remove(&mut self, slot: u32) -> Bounds {
        let Entry { bounds, next, previous, level, member } = self.entries[slot as usize];
        let level: &mut Level = &mut self.levels[level as usize];
        if next != NONE {
            self.entries[next as usize].previous = previous;
        }
        let (key, cell) = level.place_of(bounds);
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

    /// Whether `is_wanted` holds for a box that overlaps `area`. It stops at the first.
    #[inline]
    pub fn any(&self, area: Bounds, mut is_wanted: impl FnMut(u32) -> bool) -> bool {
        self.levels.iter().any(|level| level.any(&self.entries, area, |_, _| true, &mut is_wanted))
    }

    /// Visits each box that overlaps `area`.
    pub fn for_each(&self, area: Bounds, visit: &mut dyn FnMut(u32)) {
        self.sift(area, |_, _| true, visit);
    }

    /// Visits each box that overlaps `area` and `passes`, which should be cheap and not branch.
    #[inline]
    pub(crate) fn sift(
        &self,
        area: Bounds,
        passes: impl Fn(u32, Bounds) -> bool,
        mut visit: impl FnMut(u32),
    ) {
        for level in &self.levels {
            level.any(&self.entries, area, &passes, |slot| {
                visit(slot);
                false
            });
        }
    }

    /// Visits, perhaps twice, each box that comes within `reach` of a segment on either axis.
    /// `visit` gives the share of the segment beyond which no more are needed.
    #[inline]
    pub fn along(&self, start: Vec2, end: Vec2, reach: f32, mut visit: impl FnMut(u32) -> f32) {
        let step: Vec2 = end - start;
        let reach: f32 = reach + 1e-6 * start.abs().max(end.abs()).max_element();
        let (normal, longer_axis) = (step.perp(), step.abs().max_element());
        let is_near = |_, Bounds { low, high }: Bounds| -> bool {
            let (center, half) = ((low + high) * 0.5, (high - low) * 0.5 + reach);
            (center - start).dot(normal).abs() <= half.dot(normal.abs()) * 1.001
        };
        let mut needed: f32 = 1.0;
        for level in self.levels.iter().filter(|level| !level.members.is_empty()) {
            let (enter, leave) = level.extent.grown(reach).crossing(start, step);
            let (enter, leave) = (enter.max(0.0), leave.min(needed));
            if enter > leave {
                continue;
            }
            let cells: f32 = longer_axis * (leave - enter) * level.cells_per_unit;
            let is_sparse = level.members.len() as f32 <= 16.0 + 2.0 * cells;
            let is_thick = reach * level.cells_per_unit > PIECE_CELLS * 4.0;
            let pieces: u32 =
                if is_sparse || is_thick { 1 } else { (cells / PIECE_CELLS) as u32 + 1 };
            let per_piece = (leave - enter) / pieces as f32;
            for piece in 0..pieces {
                let from = enter + per_piece * piece as f32;
                if from > needed {
                    break;
                }
                let area = Bounds::between(start + step * from, start + step * (from + per_piece));
                level.any(&self.entries, area.grown(reach), is_near, |slot| {
                    needed = visit(slot);
                    false
                });
            }
        }
    }
}

impl Level {
    /// The column and row of each of two points. They are kept positive.
    #[inline(always)]
    fn cells_at(&self, first: Vec2, second: Vec2) -> [u32; 4] {
        let points = f32x4::from([first.x, first.y, second.x, second.y]);
        cast((points * self.cells_per_unit + (MAX_CELLS + 2.0 * BLOCK as f32)).fast_trunc_int())
    }

    /// A box's block, and its cell in that.
    fn place_of(&self, bounds: Bounds) -> (u64, usize) {
        let [x, y, ..] = self.cells_at(bounds.low.midpoint(bounds.high), Vec2::ZERO);
        (key(x / BLOCK, y / BLOCK), (y % BLOCK * BLOCK + x % BLOCK) as usize)
    }

    #[inline(always)]
    fn any(
        &self,
        entries: &[Entry],
        area: Bounds,
        passes: impl Fn(u32, Bounds) -> bool,
        mut is_wanted: impl FnMut(u32) -> bool,
    ) -> bool {
        if !area.overlaps(self.extent) {
            return false;
        }
        let centers: Bounds = area.grown(0.52 * self.cell_size);
        let [left, bottom, right, top] =
            self.cells_at(centers.low.max(self.extent.low), centers.high.min(self.extent.high));
        let (columns, rows) = (left / BLOCK..right / BLOCK + 1, bottom / BLOCK..top / BLOCK + 1);
        if self.members.len() as u64 <= 6 * columns.len() as u64 * rows.len() as u64 {
            return self.any_member(entries, area, passes, &mut is_wanted);
        }

        for row in rows {
            let (low, high) = span(row, bottom, top);
            let in_rows = u64::MAX << (low * BLOCK) & u64::MAX >> ((BLOCK - 1 - high) * BLOCK);
            for column in columns.clone() {
                let Some(block) = self.blocks.get(&key(column, row)) else { continue };
                let (low, high) = span(column, left, right);
                let in_a_row = u8::MAX << low & u8::MAX >> (BLOCK - 1 - high);
                let mut cells: u64 = block.occupied & in_rows & u64::from_ne_bytes([in_a_row; 8]);
                while cells != 0 {
                    let mut slot: u32 = block.first[cells.trailing_zeros() as usize];
                    cells &= cells - 1;
                    while slot != NONE {
                        let Entry { bounds, next, .. } = entries[slot as usize];
                        if bounds.overlaps(area) & passes(slot, bounds) && is_wanted(slot) {
                            return true;
                        }
                        slot = next;
                    }
                }
            }
        }
        false
    }

    #[inline(never)]
    fn any_member(
        &self,
        entries: &[Entry],
        area: Bounds,
        passes: impl Fn(u32, Bounds) -> bool,
        is_wanted: &mut dyn FnMut(u32) -> bool,
    ) -> bool {
        self.members.iter().any(|&slot| {
            let bounds: Bounds = entries[slot as usize].bounds;
            bounds.overlaps(area) & passes(slot, bounds) && is_wanted(slot)
        })
    }
}

/// The first and last of the cells `low..=high` that are in a block, counted from its edge.
#[inline]
fn span(block: u32, low: u32, high: u32) -> (u32, u32) {
    (low.saturating_sub(block * BLOCK), (high - block * BLOCK).min(BLOCK - 1))
}

#[inline]
fn key(column: u32, row: u32) -> u64 {
    u64::from(column) << 16 | u64::from(row)
}

/// The least power of two that is not below a positive, normal `value`.
pub fn power_of_two_above(value: f32) -> f32 {
    const FRACTION: u32 = (1 << (f32::MANTISSA_DIGITS - 1)) - 1;
    f32::from_bits((value.to_bits() + FRACTION) & !FRACTION)
}
