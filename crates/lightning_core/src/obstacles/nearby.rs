//! The obstacles near one bolt, indexed for testing about a thousand short segments against them.

use alloc::vec::Vec;

use glam::Vec2;
use wide::f32x4;

use super::{obstacle::Obstacle, view::ObstacleView};
use crate::spatial::bounds::Bounds;

/// The area is divided into this many columns, and as many rows.
const BANDS: usize = 64;
/// With more obstacles than this near a bolt, the global index is faster.
const MAX_OBSTACLES: usize = 768;

#[derive(Clone, Debug, Default)]
pub struct NearbyObstacles {
    /// Each obstacle with its margin.
    obstacles: Vec<(Obstacle, f32)>,
    /// One for every 64 obstacles.
    masks: Vec<BandMasks>,
    origin: Vec2,
    bands_per_unit: f32,
    /// There are more than `MAX_OBSTACLES`, so queries use the global index.
    is_crowded: bool,
}

/// For each axis and band, a mask with one bit for each obstacle.
#[derive(Clone, Debug)]
struct BandMasks {
    starts_at_or_before: [[u64; BANDS]; 2],
    ends_at_or_after: [[u64; BANDS]; 2],
}

/// The part of the world that one leg's bolt may occupy.
pub struct LegArea<'a> {
    pub view: ObstacleView<'a>,
    /// Only obstacles near this circle are gathered, so the bolt must stay inside it.
    pub center: Vec2,
    pub radius: f32,
}

impl NearbyObstacles {
    /// Collects the obstacles in `area`, and returns whether there are any.
    pub fn gather(&mut self, area: &LegArea) -> bool {
        self.obstacles.clear();
        self.masks.clear();
        (self.origin, self.bands_per_unit) =
            (area.center - area.radius, 0.5 * BANDS as f32 / area.radius);
        let view = &area.view;
        let bounds = Bounds::around(area.center, area.radius + 1.5 * view.margin);
        self.is_crowded = view.obstacles.grid.any(bounds, |slot| {
            let obstacle = view.get(slot);
            if view.passes_filters(obstacle.id, obstacle.memberships) {
                self.obstacles.push((*obstacle, view.margin_of(obstacle)));
            }
            self.obstacles.len() > MAX_OBSTACLES
        });
        for group in self.obstacles.chunks(64).filter(|_| !self.is_crowded) {
            let mut mask =
                BandMasks { starts_at_or_before: [[0; _]; 2], ends_at_or_after: [[0; _]; 2] };
            for (bit, (obstacle, margin)) in group.iter().enumerate() {
                let [first, last] = self.bands(obstacle.bounds(*margin).with_slack());
                for axis in 0..2 {
                    mask.starts_at_or_before[axis][first[axis]] |= 1 << bit;
                    mask.ends_at_or_after[axis][last[axis]] |= 1 << bit;
                }
            }
            for band in 1..BANDS {
                for axis in 0..2 {
                    mask.starts_at_or_before[axis][band] |=
                        mask.starts_at_or_before[axis][band - 1];
                    mask.ends_at_or_after[axis][BANDS - 1 - band] |=
                        mask.ends_at_or_after[axis][BANDS - band];
                }
            }
            self.masks.push(mask);
        }
        !self.obstacles.is_empty()
    }

    /// Whether the segment from `from` to `to` hits no obstacle and ends inside `area`.
    #[inline]
    pub fn is_clear(&self, area: &LegArea, from: Vec2, to: Vec2) -> bool {
        let is_in_area = to.distance_squared(area.center) <= area.radius * area.radius;
        if !is_in_area || self.is_crowded {
            return is_in_area && area.view.is_clear(from, to);
        }
        let [[left, bottom], [right, top]] = self.bands(Bounds::between(from, to));
        for (index, BandMasks { starts_at_or_before, ends_at_or_after }) in
            self.masks.iter().enumerate()
        {
            let mut candidates = starts_at_or_before[0][right]
                & starts_at_or_before[1][top]
                & ends_at_or_after[0][left]
                & ends_at_or_after[1][bottom];
            while candidates != 0 {
                let (obstacle, margin) =
                    &self.obstacles[64 * index + candidates.trailing_zeros() as usize];
                if obstacle.raycast(from, to, *margin).is_some() {
                    return false;
                }
                candidates &= candidates - 1;
            }
        }
        true
    }

    /// The column and row of a box's low corner, and of its high corner.
    #[inline]
    fn bands(&self, Bounds { low, high }: Bounds) -> [[usize; 2]; 2] {
        let origin = f32x4::from([self.origin.x, self.origin.y, self.origin.x, self.origin.y]);
        let bands = (f32x4::from([low.x, low.y, high.x, high.y]) - origin) * self.bands_per_unit;
        let last = f32x4::splat(BANDS as f32 - 1.0);
        let [left, bottom, right, top] =
            bands.fast_max(f32x4::ZERO).fast_min(last).fast_trunc_int().to_array();
        let index = |band: i32| band as usize % BANDS;
        [[index(left), index(bottom)], [index(right), index(top)]]
    }
}
