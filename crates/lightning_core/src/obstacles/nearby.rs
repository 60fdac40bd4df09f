//! The obstacles about one bolt, arranged for the thousand short segments that are tested on them.

use alloc::vec::Vec;

use glam::Vec2;
use wide::f32x4;

use super::{obstacle::Obstacle, terrain::Terrain};
use crate::space::bounds::Bounds;

/// The area is cut into this many columns, and as many rows.
const BANDS: usize = 64;
/// With more obstacles than this about a bolt, the index of all of them is quicker.
const MOST: usize = 768;

#[derive(Clone, Debug, Default)]
pub struct Nearby {
    /// Each with its margin.
    obstacles: Vec<(Obstacle, f32)>,
    /// One for each 64 of them.
    sieves: Vec<Sieve>,
    origin: Vec2,
    bands_per_unit: f32,
    is_crowded: bool,
}

/// For each axis and band, one bit for each obstacle.
#[derive(Clone, Debug)]
struct Sieve {
    begun_by: [[u64; BANDS]; 2],
    not_ended_before: [[u64; BANDS]; 2],
}

/// The part of the world that one leg may use.
pub struct Room<'a> {
    pub terrain: Terrain<'a>,
    /// Only the obstacles about this circle are gathered, so nothing may leave it.
    pub center: Vec2,
    pub radius: f32,
}

impl Nearby {
    /// The result is whether there are any.
    pub fn gather(&mut self, room: &Room) -> bool {
        self.obstacles.clear();
        self.sieves.clear();
        (self.origin, self.bands_per_unit) =
            (room.center - room.radius, 0.5 * BANDS as f32 / room.radius);
        let terrain = &room.terrain;
        let area = Bounds::around(room.center, room.radius + 1.5 * terrain.margin);
        self.is_crowded = terrain.obstacles.grid.any(area, |slot| {
            let obstacle: &Obstacle = terrain.get(slot);
            if terrain.meets(obstacle.id, obstacle.memberships) {
                self.obstacles.push((*obstacle, terrain.margin_of(obstacle)));
            }
            self.obstacles.len() > MOST
        });
        for group in self.obstacles.chunks(64).filter(|_| !self.is_crowded) {
            let mut sieve = Sieve { begun_by: [[0; _]; 2], not_ended_before: [[0; _]; 2] };
            for (bit, (obstacle, margin)) in group.iter().enumerate() {
                let [first, last] = self.bands(obstacle.bounds(*margin).with_slack());
                for axis in 0..2 {
                    sieve.begun_by[axis][first[axis]] |= 1 << bit;
                    sieve.not_ended_before[axis][last[axis]] |= 1 << bit;
                }
            }
            for band in 1..BANDS {
                for axis in 0..2 {
                    sieve.begun_by[axis][band] |= sieve.begun_by[axis][band - 1];
                    sieve.not_ended_before[axis][BANDS - 1 - band] |=
                        sieve.not_ended_before[axis][BANDS - band];
                }
            }
            self.sieves.push(sieve);
        }
        !self.obstacles.is_empty()
    }

    /// Whether a bolt that has got to `from` may go on to `to`.
    #[inline]
    pub fn is_clear(&self, room: &Room, from: Vec2, to: Vec2) -> bool {
        let is_in_reach = to.distance_squared(room.center) <= room.radius * room.radius;
        if !is_in_reach || self.is_crowded {
            return is_in_reach && room.terrain.is_clear(from, to);
        }
        let [[left, bottom], [right, top]] = self.bands(Bounds::between(from, to));
        for (index, Sieve { begun_by, not_ended_before }) in self.sieves.iter().enumerate() {
            let mut candidates: u64 = begun_by[0][right]
                & begun_by[1][top]
                & not_ended_before[0][left]
                & not_ended_before[1][bottom];
            while candidates != 0 {
                let (obstacle, margin) =
                    &self.obstacles[64 * index + candidates.trailing_zeros() as usize];
                if obstacle.entry(from, to, *margin).is_some() {
                    return false;
                }
                candidates &= candidates - 1;
            }
        }
        true
    }

    #[inline]
    fn bands(&self, Bounds { low, high }: Bounds) -> [[usize; 2]; 2] {
        let origin = f32x4::from([self.origin.x, self.origin.y, self.origin.x, self.origin.y]);
        let bands: f32x4 =
            (f32x4::from([low.x, low.y, high.x, high.y]) - origin) * self.bands_per_unit;
        let last = f32x4::splat(BANDS as f32 - 1.0);
        let [left, bottom, right, top] =
            bands.fast_max(f32x4::ZERO).fast_min(last).fast_trunc_int().to_array();
        let index = |band: i32| band as usize % BANDS;
        [[index(left), index(bottom)], [index(right), index(top)]]
    }
}
