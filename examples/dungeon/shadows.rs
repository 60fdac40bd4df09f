//! The walls as a few large occluders, which are set back so that their faces catch the light.

use bevy::prelude::*;
use bevy_light_2d::prelude::*;
use levels::Level;

const CELLS_PER_TILE: i32 = 4;

pub fn occluder(half_size: Vec2) -> LightOccluder2d {
    LightOccluder2d { shape: LightOccluder2dShape::Rectangle { half_size } }
}

/// Boxes that cover the walls, in tiles from the level's lowest corner.
pub fn boxes(level: &Level) -> Vec<Rect> {
    let size = level.size * CELLS_PER_TILE;
    let is_deep = |x: i32, y: i32| -> bool {
        let around = [(-1, -2), (1, -2), (-1, 1), (1, 1)]
            .map(|offset| IVec2::new(x, y) + IVec2::from(offset));
        around.iter().all(|cell| level.is_wall(cell.div_euclid(IVec2::splat(CELLS_PER_TILE))))
    };
    let mut boxes: Vec<IRect> = Vec::new();
    for y in 0..size.y {
        let row: Vec<i32> = (0..size.x).filter(|x| is_deep(*x, y)).collect();
        for run in row.chunk_by(|left, right| left + 1 == *right) {
            let (left, right) = (run[0], run[run.len() - 1] + 1);
            match boxes
                .iter_mut()
                .find(|below| (below.min.x, below.max) == (left, IVec2::new(right, y)))
            {
                Some(below) => below.max.y += 1,
                None => boxes.push(IRect::new(left, y, right, y + 1)),
            }
        }
    }
    let in_tiles = |corner: IVec2| corner.as_vec2() / CELLS_PER_TILE as f32;
    boxes.iter().map(|cells| Rect::from_corners(in_tiles(cells.min), in_tiles(cells.max))).collect()
}
