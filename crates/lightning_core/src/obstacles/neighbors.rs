//! Remembers which obstacles lie around a corner, because a search asks about each corner many times.

use alloc::vec::Vec;

use crate::spatial::{bounds::Bounds, grid::BoxGrid, hash::hash_words};

/// Enough for the corners that a few dozen routes pass. A power of two.
const ENTRIES: usize = 8192;
/// Four tiles meet at a corner. An area with more obstacles is not cached.
const MAX_SLOTS: usize = 4;

/// A cache of small queries on the grid of obstacles. It gives the same answers as the grid.
#[derive(Clone, Debug, Default)]
pub struct NeighborCache {
    entries: Vec<Entry>,
    /// The latest answer that was too long for an entry.
    overflow: Vec<u32>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry {
    area: Bounds,
    /// That of the grid when it was queried.
    fingerprint: u64,
    slots: [u32; MAX_SLOTS],
    count: usize,
}

impl NeighborCache {
    /// The slots of the obstacles whose bounds overlap `area`.
    #[inline]
    pub fn get(&mut self, grid: &BoxGrid, area: Bounds) -> &[u32] {
        if self.entries.is_empty() {
            self.entries.resize(ENTRIES, Entry::default());
        }
        let [x, y] = area.low.to_array().map(|value| u64::from(value.to_bits()));
        let entry =
            &mut self.entries[(hash_words([x << 32 | y]) >> (64 - ENTRIES.ilog2())) as usize];
        if (entry.area, entry.fingerprint) != (area, grid.fingerprint()) {
            entry.fill(grid, area);
        }
        entry.slots.get(..entry.count).unwrap_or_else(|| {
            self.overflow.clear();
            grid.for_each(area, &mut |slot| self.overflow.push(slot));
            &self.overflow
        })
    }
}

impl Entry {
    #[inline(never)]
    fn fill(&mut self, grid: &BoxGrid, area: Bounds) {
        (self.area, self.fingerprint, self.count) = (area, grid.fingerprint(), 0);
        grid.any(area, |slot| {
            self.slots[self.count % MAX_SLOTS] = slot;
            self.count += 1;
            self.count > MAX_SLOTS
        });
    }
}
