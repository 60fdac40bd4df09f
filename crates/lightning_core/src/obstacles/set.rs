//! The spatial index of all obstacles, and the areas where they recently changed.

use alloc::{borrow::ToOwned, vec::Vec};
use core::ops::Range;

use glam::Vec2;
use smallvec::SmallVec;

use super::{obstacle::Obstacle, primitives::Primitives};
use crate::spatial::{bounds::Bounds, grid::BoxGrid};

/// With this many changes at once, every route is recomputed.
const MAX_CHANGES: usize = 16_384;

/// A spatially indexed set of [`Obstacle`]s, for a [`Router`](crate::Router) to route around. The obstacles
/// may overlap.
///
/// # Example
///
/// ```
/// # use lightning_core::{Obstacle, Obstacles, Vec2};
/// let mut obstacles = Obstacles::default();
/// obstacles.push(Obstacle::circle(1, Vec2::new(300.0, 0.0), 40.0));
/// assert!(!obstacles.is_empty());
/// ```
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    /// Indexed by slot in `grid`.
    pub(crate) all: Vec<Obstacle>,
    pub(crate) grid: BoxGrid,
    /// Used only for point-in-polygon tests. A polygon's edges are in `all`.
    interiors: Vec<Interior>,
    interior_grid: BoxGrid,
    /// The areas that changed in this epoch.
    changes: Vec<Bounds>,
    /// Counts the calls to `clear_changes`.
    pub(crate) epoch: u64,
}

/// The inside of a polygon.
#[derive(Clone, Debug, Default)]
pub struct Interior {
    pub id: u64,
    pub memberships: u32,
    pub corners: Vec<Vec2>,
}

/// The slots that a shape's [`Primitives`] occupy in one set of [`Obstacles`].
#[derive(Debug, Default)]
pub struct ObstacleSlots {
    solids: SmallVec<[u32; 4]>,
    interiors: SmallVec<[u32; 4]>,
}

impl Obstacles {
    /// Removes all obstacles, and keeps the allocated memory for reuse.
    pub fn clear(&mut self) {
        self.grid.clear();
        self.interior_grid.clear();
        // Advancing two epochs invalidates every cached route.
        self.clear_changes();
        self.clear_changes();
    }

    /// Returns `true` if the set has no obstacles.
    pub fn is_empty(&self) -> bool {
        self.grid.count() == 0
    }

    /// Adds an obstacle to the set, and returns `true` if it was added.
    ///
    /// An obstacle is not added if its size is negative, or if its position or size is not finite or is
    /// beyond [`MAX_COORDINATE`](crate::limits::MAX_COORDINATE).
    pub fn push(&mut self, obstacle: Obstacle) -> bool {
        if obstacle.is_valid() {
            self.insert(obstacle);
        }
        obstacle.is_valid()
    }

    /// Replaces the shape in `slots` with `primitives`, updating only what differs. If any
    /// primitive cannot be [pushed](Self::push), adds none and returns `false`.
    #[doc(hidden)]
    pub fn replace(&mut self, slots: &mut ObstacleSlots, primitives: &Primitives) -> bool {
        let is_valid = primitives.solids.iter().all(Obstacle::is_valid);
        let (solids, polygons): (&[Obstacle], &[Range<usize>]) =
            if is_valid { (&primitives.solids, &primitives.polygons) } else { (&[], &[]) };
        for slot in slots.solids.drain(solids.len().min(slots.solids.len())..) {
            let old = self.grid.remove(slot);
            self.record_change(old);
        }
        for (index, &solid) in solids.iter().enumerate() {
            match slots.solids.get_mut(index) {
                Some(slot) if self.all[*slot as usize] == solid => {}
                Some(slot) => {
                    let old = self.grid.remove(*slot);
                    self.record_change(old);
                    *slot = self.insert(solid);
                }
                None => slots.solids.push(self.insert(solid)),
            }
        }
        self.replace_interiors(&mut slots.interiors, primitives, polygons);
        is_valid
    }

    /// Removes the shape in `slots`.
    #[doc(hidden)]
    pub fn remove(&mut self, slots: &mut ObstacleSlots) {
        self.replace(slots, &Primitives::default());
    }

    /// Starts a new list of changes. A [`RouteCache`](super::cache::RouteCache) that has not been
    /// used since the previous call is then stale.
    #[doc(hidden)]
    pub fn clear_changes(&mut self) {
        self.changes.clear();
        self.epoch += 1;
    }

    /// Whether any obstacle's outline may reach into `area`, or a polygon may contain it.
    #[doc(hidden)]
    pub fn any_in(&self, area: Bounds) -> bool {
        self.grid.any(area, |_| true) || self.interior_grid.any(area, |_| true)
    }

    /// Calls `visit` with the id of each obstacle that contains `point`.
    #[doc(hidden)]
    pub fn for_each_containing(&self, point: Vec2, mut visit: impl FnMut(u64)) {
        self.grid.for_each(Bounds::around(point, 0.0), &mut |slot| {
            let obstacle = &self.all[slot as usize];
            if obstacle.signed_distance(point) < 0.0 {
                visit(obstacle.id);
            }
        });
        self.for_each_polygon_containing(point, |polygon| visit(polygon.id));
    }

    /// The fraction of the segment from `start` to `end` at which it first hits an obstacle. Only
    /// obstacles that share a bit with `filters` and whose ids are not `ignored` count.
    #[doc(hidden)]
    pub fn cast_ray(&self, start: Vec2, end: Vec2, filters: u32, ignored: &[u64]) -> Option<f32> {
        let mut first: Option<f32> = None;
        self.grid.along(start, end, 0.0, |slot| {
            let obstacle = &self.all[slot as usize];
            if obstacle.memberships & filters != 0 && !ignored.contains(&obstacle.id) {
                first = first.into_iter().chain(obstacle.raycast(start, end, 0.0)).reduce(f32::min);
            }
            first.unwrap_or(1.0)
        });
        first
    }

    pub(crate) fn for_each_polygon_containing(
        &self,
        point: Vec2,
        mut visit: impl FnMut(&Interior),
    ) {
        self.interior_grid.for_each(Bounds::around(point, 0.0), &mut |slot| {
            let interior = &self.interiors[slot as usize];
            if interior.contains(point) {
                visit(interior);
            }
        });
    }

    /// Whether nothing in `area` can have changed since `epoch`.
    pub(crate) fn is_unchanged_since(&self, epoch: u64, area: Bounds) -> bool {
        self.epoch.wrapping_sub(epoch) <= 1
            && self.changes.len() < MAX_CHANGES
            && !self.changes.iter().any(|change| change.overlaps(area))
    }

    fn insert(&mut self, obstacle: Obstacle) -> u32 {
        let bounds = obstacle.bounds(0.0);
        self.record_change(bounds);
        let slot = self.grid.insert(bounds);
        self.all.resize(self.all.len().max(slot as usize + 1), obstacle);
        self.all[slot as usize] = obstacle;
        slot
    }

    fn replace_interiors(
        &mut self,
        slots: &mut SmallVec<[u32; 4]>,
        primitives: &Primitives,
        polygons: &[Range<usize>],
    ) {
        let outlines = polygons.iter().map(|range| &primitives.corners[range.clone()]);
        let current = slots.iter().map(|&slot| &self.interiors[slot as usize]);
        if current
            .map(|old| (old.id, old.memberships, &old.corners[..]))
            .eq(outlines.clone().map(|new| (primitives.id, primitives.memberships, new)))
        {
            return;
        }
        for slot in slots.drain(..).rev() {
            let old = self.interior_grid.remove(slot);
            self.record_change(old);
        }
        for outline in outlines {
            let bounds = outline.iter().copied().fold(Bounds::EMPTY, Bounds::with_point);
            self.record_change(bounds);
            let slot = self.interior_grid.insert(bounds);
            self.interiors
                .resize_with(self.interiors.len().max(slot as usize + 1), Interior::default);
            let Interior { id, memberships, corners } = &mut self.interiors[slot as usize];
            (*id, *memberships) = (primitives.id, primitives.memberships);
            outline.clone_into(corners);
            slots.push(slot);
        }
    }

    fn record_change(&mut self, area: Bounds) {
        let size = |area: Bounds| -> f32 { (area.high - area.low).element_sum() };
        let is_full = self.changes.len() == MAX_CHANGES;
        match self.changes.last_mut() {
            // Merging keeps a small move as one change, and not two.
            Some(last) if size(last.union(area)) <= 1.25 * size(area) => *last = last.union(area),
            _ if is_full => {}
            _ => self.changes.push(area),
        }
    }
}

impl Interior {
    /// An even-odd test. A point on the outline is outside, as with any other obstacle.
    fn contains(&self, point: Vec2) -> bool {
        let mut is_inside = false;
        for (&start, &end) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let side = (end - start).perp_dot(point - start);
            if side == 0.0 && Bounds::between(start, end).distance_squared(point) == 0.0 {
                return false;
            }
            is_inside ^=
                (start.y > point.y) != (end.y > point.y) && (side > 0.0) == (end.y > start.y);
        }
        is_inside
    }
}
