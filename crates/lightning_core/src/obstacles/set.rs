//! All obstacles, indexed, and where they have lately changed.

use alloc::{borrow::ToOwned, vec::Vec};
use core::ops::Range;

use glam::Vec2;
use smallvec::SmallVec;

use super::{obstacle::Obstacle, pieces::Pieces};
use crate::space::{bounds::Bounds, grid::BoxGrid};

/// With more changes than this at once, every route is worked out again.
const MAX_CHANGES: usize = 16_384;

/// A set of obstacles, which may overlap.
#[derive(Clone, Debug, Default)]
pub struct Obstacles {
    /// By their slots in `grid`.
    pub(crate) all: Vec<Obstacle>,
    pub(crate) grid: BoxGrid,
    /// A polygon's edges are among `all`. This only tells which points are in it.
    interiors: Vec<Interior>,
    interior_grid: BoxGrid,
    changes: Vec<Bounds>,
    pub(crate) epoch: u64,
}

#[derive(Clone, Debug, Default)]
pub struct Interior {
    pub id: u64,
    pub memberships: u32,
    pub corners: Vec<Vec2>,
}

/// The slots that a shape's [`Pieces`] have in one set of [`Obstacles`].
#[derive(Debug, Default)]
pub struct Entered {
    solids: SmallVec<[u32; 4]>,
    interiors: SmallVec<[u32; 4]>,
}

impl Obstacles {
    /// Removes all obstacles and keeps their memory.
    pub fn clear(&mut self) {
        self.grid.clear();
        self.interior_grid.clear();
        self.forget_changes();
        self.forget_changes();
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.grid.count() == 0
    }

    /// Adds `obstacle`. One that has a negative size, is not finite, or is past
    /// [`MAX_COORDINATE`](crate::limits::MAX_COORDINATE) is left out, and the result is `false`.
    pub fn push(&mut self, obstacle: Obstacle) -> bool {
        if obstacle.is_valid() {
            self.insert(obstacle);
        }
        obstacle.is_valid()
    }

    /// Puts `pieces` in the place of what was `entered`, touching only what differs. If any piece
    /// cannot be [pushed](Self::push), none is, and the result is `false`.
    #[doc(hidden)]
    pub fn replace(&mut self, entered: &mut Entered, pieces: &Pieces) -> bool {
        let is_valid = pieces.solids.iter().all(Obstacle::is_valid);
        let (solids, polygons): (&[Obstacle], &[Range<usize>]) =
            if is_valid { (&pieces.solids, &pieces.polygons) } else { (&[], &[]) };
        for slot in entered.solids.drain(solids.len().min(entered.solids.len())..) {
            let old: Bounds = self.grid.remove(slot);
            self.note_change(old);
        }
        for (index, &solid) in solids.iter().enumerate() {
            match entered.solids.get_mut(index) {
                Some(slot) if self.all[*slot as usize] == solid => {}
                Some(slot) => {
                    let old: Bounds = self.grid.remove(*slot);
                    self.note_change(old);
                    *slot = self.insert(solid);
                }
                None => entered.solids.push(self.insert(solid)),
            }
        }
        self.replace_interiors(&mut entered.interiors, pieces, polygons);
        is_valid
    }

    /// Removes what was `entered`.
    #[doc(hidden)]
    pub fn remove(&mut self, entered: &mut Entered) {
        self.replace(entered, &Pieces::default());
    }

    /// Starts a new list of changes. A [`KnownRoute`](crate::internal::KnownRoute) that has not been used
    /// since the previous call is then stale.
    #[doc(hidden)]
    pub fn forget_changes(&mut self) {
        self.changes.clear();
        self.epoch += 1;
    }

    /// Whether any obstacle's outline may reach into `area`, or a polygon holds it.
    #[doc(hidden)]
    pub fn any_in(&self, area: Bounds) -> bool {
        self.grid.any(area, |_| true) || self.interior_grid.any(area, |_| true)
    }

    /// Calls `visit` with the id of each obstacle that `point` is in.
    #[doc(hidden)]
    pub fn holding(&self, point: Vec2, mut visit: impl FnMut(u64)) {
        self.grid.for_each(Bounds::around(point, 0.0), &mut |slot| {
            let obstacle: &Obstacle = &self.all[slot as usize];
            if obstacle.room(point) < 0.0 {
                visit(obstacle.id);
            }
        });
        self.polygons_holding(point, |polygon| visit(polygon.id));
    }

    /// The share of the way from `start` to `end` at which the first obstacle begins, of those that
    /// share a bit with `filters` and whose ids are not among the `ignored`.
    #[doc(hidden)]
    pub fn cast_ray(&self, start: Vec2, end: Vec2, filters: u32, ignored: &[u64]) -> Option<f32> {
        let mut first: Option<f32> = None;
        self.grid.along(start, end, 0.0, |slot| {
            let obstacle = &self.all[slot as usize];
            if obstacle.memberships & filters != 0 && !ignored.contains(&obstacle.id) {
                first = first.into_iter().chain(obstacle.entry(start, end, 0.0)).reduce(f32::min);
            }
            first.unwrap_or(1.0)
        });
        first
    }

    pub(crate) fn polygons_holding(&self, point: Vec2, mut visit: impl FnMut(&Interior)) {
        self.interior_grid.for_each(Bounds::around(point, 0.0), &mut |slot| {
            let interior: &Interior = &self.interiors[slot as usize];
            if interior.holds(point) {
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
        self.note_change(bounds);
        let slot: u32 = self.grid.insert(bounds);
        self.all.resize(self.all.len().max(slot as usize + 1), obstacle);
        self.all[slot as usize] = obstacle;
        slot
    }

    fn replace_interiors(
        &mut self,
        slots: &mut SmallVec<[u32; 4]>,
        pieces: &Pieces,
        polygons: &[Range<usize>],
    ) {
        let outlines = polygons.iter().map(|range| &pieces.corners[range.clone()]);
        let present = slots.iter().map(|&slot| &self.interiors[slot as usize]);
        if present
            .map(|old| (old.id, old.memberships, &old.corners[..]))
            .eq(outlines.clone().map(|new| (pieces.id, pieces.memberships, new)))
        {
            return;
        }
        for slot in slots.drain(..).rev() {
            let old: Bounds = self.interior_grid.remove(slot);
            self.note_change(old);
        }
        for outline in outlines {
            let bounds: Bounds = outline.iter().copied().fold(Bounds::EMPTY, Bounds::with_point);
            self.note_change(bounds);
            let slot: u32 = self.interior_grid.insert(bounds);
            self.interiors
                .resize_with(self.interiors.len().max(slot as usize + 1), Interior::default);
            let Interior { id, memberships, corners } = &mut self.interiors[slot as usize];
            (*id, *memberships) = (pieces.id, pieces.memberships);
            outline.clone_into(corners);
            slots.push(slot);
        }
    }

    fn note_change(&mut self, area: Bounds) {
        let size = |area: Bounds| -> f32 { (area.high - area.low).element_sum() };
        let is_full = self.changes.len() == MAX_CHANGES;
        match self.changes.last_mut() {
            // Something that has moved a little is one change, and not two.
            Some(last) if size(last.union(area)) <= 1.25 * size(area) => *last = last.union(area),
            _ if is_full => {}
            _ => self.changes.push(area),
        }
    }
}

impl Interior {
    /// A point on the outline is not in it, as with any other obstacle.
    fn holds(&self, point: Vec2) -> bool {
        let mut is_inside = false;
        for (&start, &end) in self.corners.iter().zip(self.corners.iter().cycle().skip(1)) {
            let side: f32 = (end - start).perp_dot(point - start);
            if side == 0.0 && Bounds::between(start, end).distance_squared(point) == 0.0 {
                return false;
            }
            is_inside ^=
                (start.y > point.y) != (end.y > point.y) && (side > 0.0) == (end.y > start.y);
        }
        is_inside
    }
}
