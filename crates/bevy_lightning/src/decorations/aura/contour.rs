//! Traces the outline of the largest solid area of a mask.

use bevy::prelude::*;

/// An outline is stored as this many points at equal distances.
const POINTS: usize = 64;

/// A closed line.
pub struct Outline([Vec2; POINTS]);

impl Outline {
    /// The point at a `fraction` of the way around. It wraps.
    #[inline]
    pub fn at(&self, fraction: f32) -> Vec2 {
        let position = (fraction - fraction.floor()) * POINTS as f32;
        let index = position as usize;
        self.0[index % POINTS].lerp(self.0[(index + 1) % POINTS], position.fract())
    }

    pub fn map(self, transform: impl Fn(Vec2) -> Vec2) -> Self {
        Self(self.0.map(transform))
    }

    /// Returns the outline of the largest solid area in a grid of `size` cells, or `None` if no cell is solid.
    /// The grid spans from (0, 0) to (1, 1).
    pub fn trace(size: IVec2, is_solid: impl Fn(IVec2) -> bool) -> Option<Self> {
        let cells = || (0..size.y).flat_map(|y| (0..size.x).map(move |x| ivec2(x, y)));
        let mask: Vec<bool> = cells().map(is_solid).collect();
        let index = |cell: IVec2| (cell.y * size.x + cell.x) as usize;
        let is_solid = |cell: IVec2| {
            cell.cmpge(IVec2::ZERO).all() && cell.cmplt(size).all() && mask[index(cell)]
        };

        let mut has_traced_top = vec![false; mask.len()];
        let mut largest: (i32, Vec<IVec2>) = (0, Vec::new());
        for start in cells().filter(|cell| is_solid(*cell) && !is_solid(cell - IVec2::Y)) {
            if has_traced_top[index(start)] {
                continue;
            }
            let corners = follow_edge(start, is_solid, |cell| has_traced_top[index(cell)] = true);
            // A hole is traced the other way around, so its area is negative.
            let area: i32 = corners.windows(2).map(|ends| ends[0].perp_dot(ends[1])).sum();
            if area > largest.0 {
                largest = (area, corners);
            }
        }
        let steps = largest.1.len().checked_sub(1)?;
        Some(Self(core::array::from_fn(|point| {
            let position = (point * steps) as f32 / POINTS as f32;
            let [from, to] = [0, 1].map(|next| largest.1[position as usize + next].as_vec2());
            from.lerp(to, position.fract()) / size.as_vec2()
        })))
    }
}

/// Walks along the edges of cells from the top left corner of `start`, with the solid cells on one side,
/// until it is back. Returns the corners, and calls `passed_top` for each cell whose top edge it followed.
fn follow_edge(
    start: IVec2,
    is_solid: impl Fn(IVec2) -> bool,
    mut passed_top: impl FnMut(IVec2),
) -> Vec<IVec2> {
    let (mut corner, mut direction, mut corners) = (start, IVec2::X, vec![start]);
    loop {
        if direction == IVec2::X {
            passed_top(corner);
        }
        corner += direction;
        corners.push(corner);
        let cell_ahead = |side: IVec2| corner + (direction + side - IVec2::ONE) / 2;
        let inwards = direction.perp();
        if is_solid(cell_ahead(-inwards)) {
            direction = -inwards;
        } else if !is_solid(cell_ahead(inwards)) {
            direction = inwards;
        }
        if (corner, direction) == (start, IVec2::X) {
            return corners;
        }
    }
}
