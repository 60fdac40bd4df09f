//! A straight stretch of wall, which rules out many routes without a search for each.

use glam::Vec2;

use super::{options::RouteResult, set::Obstacles};
use crate::spatial::bounds::Bounds;

/// A barrier is followed through at most this many obstacles in each direction.
const MAX_OBSTACLES: usize = 64;

/// A line segment that runs along the surface of touching obstacles, so that no route crosses it.
#[derive(Clone, Copy, Debug)]
pub struct Barrier {
    ends: [Vec2; 2],
    normal: Vec2,
    /// A route may start or end this near to a surface, so nothing is known about such points.
    tolerance: f32,
}

impl Barrier {
    /// Follows the surface that stopped `route`, for at most `max_length` to each side. Only the obstacles
    /// that share a bit with `filters` and whose id passes `is_solid` count.
    pub fn along(
        obstacles: &Obstacles,
        route: &RouteResult,
        max_length: f32,
        filters: u32,
        is_solid: impl Fn(u64) -> bool,
    ) -> Option<Self> {
        let (RouteResult { normal, margin, .. }, (_, stop)) = (*route, route.stop?);
        let start = stop - normal * margin;
        let end_towards = |direction: Vec2| {
            let far = start + direction * max_length;
            let mut length: f32 = 0.0;
            for _ in 0..MAX_OBSTACLES {
                let (here, before) = (start + direction * length, length);
                obstacles.grid.for_each(Bounds::around(here, margin), &mut |slot| {
                    let obstacle = &obstacles.all[slot as usize];
                    // The gaps that this bridges are narrower than a route's two margins.
                    if obstacle.memberships & filters != 0
                        && obstacle.signed_distance(here) <= margin / 2.0
                        && is_solid(obstacle.id)
                        && let Some(fraction) = obstacle.raycast(far, start, margin / 4.0)
                    {
                        length = length.max(max_length * (1.0 - fraction));
                    }
                });
                if length == before {
                    break;
                }
            }
            start + direction * length
        };
        let ends = [normal.perp(), -normal.perp()].map(end_towards);
        (ends[0] != ends[1]).then_some(Self { ends, normal, tolerance: 2.0 * margin })
    }

    /// Whether it blocks every route from a point in `from` to a point in `to` that is at most
    /// `max_length` long.
    pub fn separates(&self, from: Bounds, to: Bounds, max_length: f32) -> bool {
        let [first, last] = self.ends;
        let centers = [from.low.midpoint(from.high), to.low.midpoint(to.high)];
        let heights =
            [(centers[0] - first).dot(self.normal), (centers[1] - first).dot(self.normal)];
        let is_clear = |area: Bounds, height: f32| {
            height.abs() > self.normal.abs().dot(area.high - area.low) / 2.0 + self.tolerance
        };
        if heights[0] * heights[1] >= 0.0
            || !is_clear(from, heights[0])
            || !is_clear(to, heights[1])
        {
            return false;
        }
        // The length by way of a point on the line is convex in that point. If it is too long at both ends
        // and shorter between them, it is too long for all points beyond them.
        let length_via = |point: Vec2| {
            libm::sqrtf(from.distance_squared(point)) + libm::sqrtf(to.distance_squared(point))
        };
        let crossing = centers[0].lerp(centers[1], heights[0] / (heights[0] - heights[1]));
        let limit = max_length.max(length_via(crossing));
        (crossing - first).dot(crossing - last) < 0.0
            && length_via(first) > limit
            && length_via(last) > limit
    }
}
