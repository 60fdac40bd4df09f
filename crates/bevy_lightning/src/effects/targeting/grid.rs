//! A grid of points that is quick enough to fill again in every frame.

use bevy::prelude::*;

const NONE: u32 = u32::MAX;

/// The grid wraps around at its edges, so it needs no bounds, and a far point costs nothing extra.
///
/// The core's `BoxGrid` hashes its cells, which makes filling it several times as slow.
pub struct PointGrid<T> {
    /// Each item, with the index of the next one in its cell.
    items: Vec<(T, u32)>,
    /// The index of the first item of each cell.
    cells: Vec<u32>,
    /// The number of cells along each axis, which is a power of two.
    side: u32,
    cells_per_unit: f32,
}

impl<T> Default for PointGrid<T> {
    fn default() -> Self {
        Self { items: Vec::new(), cells: vec![NONE], side: 1, cells_per_unit: 0.0 }
    }
}

impl<T> PointGrid<T> {
    /// Empties the grid, and sizes it for about `count` items. Any `cell_size` gives right answers.
    pub fn reset(&mut self, count: usize, cell_size: f32) {
        self.side = (count as u32 / 2).isqrt().next_power_of_two();
        self.cells_per_unit = 1.0 / cell_size.max(1e-6);
        self.items.clear();
        self.cells.clear();
        self.cells.resize((self.side * self.side) as usize, NONE);
    }

    #[inline]
    pub fn insert(&mut self, position: Vec2, item: T) {
        let cell = self.index(self.cell_at(position));
        let next = core::mem::replace(&mut self.cells[cell], self.items.len() as u32);
        self.items.push((item, next));
    }

    /// Visits once each item within `radius` of `center`, and also some that are further away.
    pub fn for_each_near(&self, center: Vec2, radius: f32, mut visit: impl FnMut(&T)) {
        // The slack covers the rounding of a distance.
        let reach = radius + 1e-6 * (radius + center.abs().max_element());
        let (low, high) = (self.cell_at(center - reach), self.cell_at(center + reach));
        // The grid wraps, so a wider search would visit cells twice.
        let high = high.min(low.saturating_add(IVec2::splat(self.side as i32 - 1)));
        for y in low.y..=high.y {
            for x in low.x..=high.x {
                let mut index = self.cells[self.index(ivec2(x, y))];
                while let Some((item, next)) = self.items.get(index as usize) {
                    visit(item);
                    index = *next;
                }
            }
        }
    }

    /// The cast rounds towards zero, which only makes the cells on the axes twice as wide.
    #[inline]
    fn cell_at(&self, position: Vec2) -> IVec2 {
        (position * self.cells_per_unit).as_ivec2()
    }

    #[inline]
    fn index(&self, cell: IVec2) -> usize {
        let wrapped = cell.as_uvec2() & (self.side - 1);
        (wrapped.y * self.side + wrapped.x) as usize
    }
}
