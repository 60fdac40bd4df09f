//! Generated tile levels. Each has a solid border, and the same seed gives the same level.

use std::collections::VecDeque;

use glam::IVec2;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

/// A grid of walls and floor.
#[derive(Clone, Debug)]
pub struct Level {
    /// In tiles.
    pub size: IVec2,
    /// Where a corridor meets a room. They are floor.
    pub doorways: Vec<IVec2>,
    walls: Vec<bool>,
}

const SIDES: [IVec2; 4] = [IVec2::X, IVec2::Y, IVec2::NEG_X, IVec2::NEG_Y];

impl Level {
    /// Each tile is a wall with probability `chance`.
    pub fn scatter(size: IVec2, chance: f64, seed: u64) -> Self {
        let mut random = Random::seed_from_u64(seed);
        Self::from_fn(size, |_| random.random_bool(chance))
    }

    /// Winding caverns, some of them sealed. A little over two tiles in five are walls.
    pub fn cave(size: IVec2, seed: u64) -> Self {
        (0..4).fold(Self::scatter(size, 0.47, seed), |cave, _| {
            let around =
                |tile: IVec2| (0..9).map(move |index| tile + IVec2::new(index % 3, index / 3) - 1);
            Self::from_fn(size, |tile| {
                around(tile).filter(|other| cave.is_wall(*other)).count() > 4
            })
        })
    }

    /// Corridors one tile wide, with exactly one path between any two tiles.
    pub fn maze(size: IVec2, seed: u64) -> Self {
        let (mut maze, mut random) = (Self::from_fn(size, |_| true), Random::seed_from_u64(seed));
        let mut stack = vec![IVec2::ONE];
        while let Some(&here) = stack.last() {
            maze.set(here, false);
            let first: usize = random.random_range(0..4);
            let mut directions = (0..4).map(|turn| SIDES[(first + turn) % 4]);
            match directions.find(|direction| {
                maze.is_inner(here + 2 * direction) && maze.is_wall(here + 2 * direction)
            }) {
                Some(direction) => {
                    maze.set(here + direction, false);
                    stack.push(here + 2 * direction);
                }
                None => _ = stack.pop(),
            }
        }
        maze
    }

    /// A room, perhaps with pillars, in each square of `pitch` tiles (at least 8), and corridors
    /// that join them all.
    pub fn rooms(size: IVec2, pitch: i32, seed: u64) -> Self {
        let (mut level, mut random) = (Self::from_fn(size, |_| true), Random::seed_from_u64(seed));
        let room_counts = (size - 1) / pitch;
        let mut rooms: Vec<(IVec2, IVec2)> = Vec::new();
        for cell in tiles_in(IVec2::ZERO, room_counts) {
            let mut inset =
                || IVec2::from_array([(); 2].map(|()| random.random_range(0..pitch / 4)));
            let (low, high) = (cell * pitch + 1 + inset(), (cell + 1) * pitch - inset());
            let has_pillars = (high - low).min_element() >= 7 && random.random_bool(0.6);
            for tile in tiles_in(low, high) {
                let from_walls = (tile - low).min(high - 1 - tile);
                level.set(tile, has_pillars && from_walls == IVec2::splat(2));
            }
            rooms.push((low, high));
        }
        for (index, cell) in tiles_in(IVec2::ZERO, room_counts).enumerate() {
            // Each room is joined to an earlier one, and some to two.
            let forced_axis = if cell.min_element() == 0 {
                usize::from(cell.x == 0)
            } else {
                random.random_range(0..2)
            };
            for (axis, back) in [(0, 1), (1, room_counts.x as usize)] {
                if cell[axis] > 0 && (axis == forced_axis || random.random_bool(0.45)) {
                    level.join(rooms[index - back], rooms[index], axis, &mut random);
                }
            }
        }
        level
    }

    fn join(&mut self, from: (IVec2, IVec2), to: (IVec2, IVec2), axis: usize, random: &mut Random) {
        let (mut tile, side) = (from.1, 1 - axis);
        tile[side] = random.random_range(from.0.max(to.0)[side]..from.1.min(to.1)[side]);
        self.doorways.push(tile);
        while tile[axis] < to.0[axis] {
            self.set(tile, false);
            tile[axis] += 1;
        }
    }

    fn from_fn(size: IVec2, mut is_wall: impl FnMut(IVec2) -> bool) -> Self {
        let mut level = Self { size, doorways: Vec::new(), walls: Vec::new() };
        level.walls = level.tiles().map(|tile| !level.is_inner(tile) || is_wall(tile)).collect();
        level
    }

    fn is_inner(&self, tile: IVec2) -> bool {
        tile.cmpgt(IVec2::ZERO).all() && tile.cmplt(self.size - 1).all()
    }

    /// A tile's index in [`tiles`](Self::tiles).
    pub fn index(&self, tile: IVec2) -> usize {
        (tile.y * self.size.x + tile.x) as usize
    }

    /// All that is outside the level is wall.
    pub fn is_wall(&self, tile: IVec2) -> bool {
        !self.is_inner(tile) || self.walls[self.index(tile)]
    }

    /// Builds or removes a wall.
    pub fn set(&mut self, tile: IVec2, is_wall: bool) {
        let index = self.index(tile);
        self.walls[index] = is_wall;
    }

    /// Every tile, row by row.
    pub fn tiles(&self) -> impl Iterator<Item = IVec2> + use<> {
        tiles_in(IVec2::ZERO, self.size)
    }

    /// The tiles that are walls.
    pub fn walls(&self) -> impl Iterator<Item = IVec2> {
        self.tiles().filter(|tile| self.is_wall(*tile))
    }

    /// The tiles that are not walls.
    pub fn floor(&self) -> Vec<IVec2> {
        self.tiles().filter(|tile| !self.is_wall(*tile)).collect()
    }

    /// For each tile, how many moves along the axes it takes from `start`, if it can be reached.
    pub fn steps_from(&self, start: IVec2) -> Vec<Option<u32>> {
        let mut steps = vec![None; self.walls.len()];
        let mut open = VecDeque::from([(start, 0)]);
        while let Some((tile, count)) = open.pop_front() {
            if !self.is_wall(tile) && steps[self.index(tile)].is_none() {
                steps[self.index(tile)] = Some(count);
                open.extend(SIDES.map(|side| (tile + side, count + 1)));
            }
        }
        steps
    }
}

fn tiles_in(low: IVec2, high: IVec2) -> impl Iterator<Item = IVec2> {
    (low.y..high.y).flat_map(move |y| (low.x..high.x).map(move |x| IVec2::new(x, y)))
}
