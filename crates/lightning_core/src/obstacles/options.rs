//! The options and the result of routing a course.

use glam::Vec2;

/// The constraints on a route.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RouteOptions {
    /// The distance to keep from obstacles where there is room, in world units.
    pub clearance: f32,
    /// A leg whose detour would be longer than this is blocked.
    pub max_length: f32,
    /// A leg whose detour would add more than this to its length is blocked. At 0, legs never bend.
    pub max_detour: f32,
    /// Only obstacles whose memberships share a bit with these affect the route.
    pub filters: u32,
}

impl Default for RouteOptions {
    fn default() -> Self {
        Self {
            clearance: 0.0,
            max_length: f32::INFINITY,
            max_detour: f32::INFINITY,
            filters: u32::MAX,
        }
    }
}

/// The result of routing a course.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct RouteResult {
    /// The id of the obstacle that blocks it.
    pub blocker: Option<u64>,
    /// For a blocked course: the unit normal of the surface where it stops.
    pub normal: Vec2,
    /// True if it is blocked only because a limit stopped the search.
    pub gave_up: bool,
    /// The number of steps that the search took.
    pub search_steps: u64,
    /// For a blocked course: how many legs remain, and where the last one now ends.
    pub(crate) stop: Option<(usize, Vec2)>,
    /// For a blocked course: how far short of the surface it stops.
    pub(crate) margin: f32,
}

impl RouteResult {
    /// Records that obstacle `id` ends the course at `stop`, which leaves it `legs` legs.
    pub(crate) fn block(&mut self, id: u64, legs: usize, stop: Vec2, normal: Vec2) {
        (self.blocker, self.stop, self.normal) = (Some(id), Some((legs, stop)), normal);
    }
}
