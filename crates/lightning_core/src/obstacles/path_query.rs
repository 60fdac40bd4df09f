//! The inputs of a search, and the rules that say which corners it may turn at.

use glam::Vec2;

use super::{
    hull::{HULL_MARGINS, Hulls, Winding},
    view::ObstacleView,
};

/// A second path to a corner replaces the first only if it is at most this fraction as long.
pub const SHORTER: f32 = 0.9999;
/// How many segments of a guide one line of sight may skip.
const GUIDE_LOOKAHEAD: usize = 16;

/// The inputs of one search.
#[derive(Clone, Copy)]
pub struct PathQuery<'a> {
    pub view: ObstacleView<'a>,
    pub hulls: Hulls<'a>,
    pub start: Vec2,
    pub goal: Vec2,
    pub max_length: f32,
    pub turns: Turns,
    /// The points of a shortest path, ends included, if one is known. Only corners along it are then expanded.
    pub guide: &'a [Vec2],
}

/// The turns that a search tries at a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Turns {
    /// Only those that wrap around the corner. That is several times faster than `Any`, but may miss a
    /// path beside a circle or through a gap that barely fits.
    Taut,
    /// Like `Taut`, but the search gives up where it could miss a path.
    TautIfExact,
    Any,
}

/// A corner of an obstacle's hull.
#[derive(Clone, Copy, Debug, Default)]
pub struct Corner {
    pub position: Vec2,
    /// The obstacle's slot.
    pub slot: u32,
    /// The corner's index in the hull.
    pub hull_index: u8,
}

/// The directions in which a taut path can leave a corner: counter-clockwise from `first` to
/// `last`.
#[derive(Clone, Copy, Debug)]
pub struct Wedge {
    first: Vec2,
    last: Vec2,
}

impl PathQuery<'_> {
    #[inline(always)]
    pub fn silhouette_corner(&self, slot: u32, eye: Vec2, winding: Winding) -> Corner {
        let obstacle = self.view.get(slot);
        let margin = self.view.margin_of(obstacle);
        let hull_index = self.hulls.silhouette_corner(obstacle, margin, eye, winding);
        Corner {
            position: self.hulls.corner(obstacle, HULL_MARGINS * margin, hull_index),
            slot,
            hull_index,
        }
    }

    /// The first segment of the guide, from `first` on, from which `point` is too small a detour to
    /// tell the two paths apart. Without a guide, every point is on segment 0.
    pub fn guide_segment(&self, point: Vec2, traveled: f32, first: u32) -> Option<u32> {
        let Some(ahead @ [_, _, ..]) = self.guide.get(first as usize..) else { return Some(0) };
        let is_near = |&[start, end]: &[Vec2; 2]| {
            let detour = start.distance(point) + point.distance(end) - start.distance(end);
            detour < 1.2 * (1.0 - SHORTER) * traveled
        };
        Some(first + ahead.array_windows().take(GUIDE_LOOKAHEAD).position(is_near)? as u32)
    }

    /// Whether `delta` points into `wedge`. No wedge allows every direction.
    #[inline]
    pub fn allows(&self, wedge: Option<Wedge>, delta: Vec2) -> bool {
        let slack = -0.5 * self.view.margin;
        wedge.is_none_or(|Wedge { first, last }| {
            first.perp_dot(delta) >= slack
                && delta.perp_dot(last) >= slack
                && delta.dot(first + last) > 0.0
        })
    }
}

impl Wedge {
    /// The wedge between going straight on and following the obstacle's next side.
    pub fn new(heading: Vec2, side: Vec2) -> Self {
        let side = side.normalize_or(heading);
        if heading.perp_dot(side) >= 0.0 {
            Self { first: heading, last: side }
        } else {
            Self { first: side, last: heading }
        }
    }
}
