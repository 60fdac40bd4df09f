//! What is asked of a route, and what comes of it.

use glam::Vec2;

/// What a route must keep to.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Terms {
    /// The room that it leaves round obstacles where it can, in world units.
    pub clearance: f32,
    /// A leg whose detour would be longer than this is blocked.
    pub longest: f32,
    /// So is one whose detour would add more than this to its length. At 0 it is never bent.
    pub detour: f32,
    /// It meets only the obstacles whose memberships share a bit with these.
    pub filters: u32,
}

impl Default for Terms {
    fn default() -> Self {
        Self { clearance: 0.0, longest: f32::INFINITY, detour: f32::INFINITY, filters: u32::MAX }
    }
}

/// What came of routing a course.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The id of the obstacle that blocks it.
    pub blocker: Option<u64>,
    /// It is blocked only because a limit stopped the search.
    pub gave_up: bool,
    /// The work that its search took.
    pub steps: u64,
    /// How many legs are left, and where the last now ends.
    pub(crate) stop: Option<(usize, Vec2)>,
}
