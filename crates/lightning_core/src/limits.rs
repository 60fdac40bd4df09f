//! The upper limits on sizes and counts, and the error for a setting that is out of range.
//!
//! The limits ensure that no input can make the program hang or run out of memory.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// The maximum number of times that a bolt is subdivided. It gives a trunk of 16,385 points.
pub const MAX_GENERATIONS: u32 = 14;
/// The maximum number of points in one bolt, including all its legs and forks.
pub const MAX_POINTS: usize = 65_536;
/// The maximum for [`Growth::points`](field@crate::Growth::points).
pub const MAX_GROWN_POINTS: u32 = 4096;
/// The maximum number of levels of forks that grow from other forks, counting the trunk's forks as level 1.
pub const MAX_FORK_DEPTH: u32 = 6;
/// The maximum number of bolts that one lightning shows at the same time.
pub const MAX_BOLTS: u32 = 8;
/// The maximum number of legs (sections between two points) in the path of one lightning.
pub const MAX_LEGS: usize = 1024;
/// The maximum distance of a point from the origin along either axis, in world units.
pub const MAX_COORDINATE: f32 = 1e9;
/// The maximum value of a setting that is a size, such as a width or an offset, in that setting's own units.
pub const MAX_SIZE: f32 = 1e6;
/// The maximum number of search steps for routing one lightning around obstacles. If the search needs more,
/// the lightning is treated as blocked.
pub const MAX_ROUTE_STEPS: u64 = 20_000_000;
/// The maximum number of levels of an [`FbmCurve`](crate::FbmCurve). A curve with this many takes 64 MiB.
pub const MAX_CURVE_LEVELS: u32 = 24;

/// The error for a setting that is outside its allowed range, or is NaN.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("`{field}` is {value}, but must be from {} to {}", allowed.start(), allowed.end())]
#[non_exhaustive]
pub struct OutOfRange {
    /// The name of the setting, such as `shape.falloff`.
    pub field: &'static str,
    /// The value that the setting had.
    pub value: f32,
    /// The range of values that the setting allows.
    pub allowed: RangeInclusive<f32>,
}

/// Clamps settings to their ranges, and collects an error for each one that was out of range.
#[derive(Clone, Debug, Default)]
#[doc(hidden)]
pub struct RangeErrors(Vec<OutOfRange>);

impl RangeErrors {
    /// Clamps `value` to `allowed`. NaN becomes `fallback`.
    pub fn limit(
        &mut self,
        field: &'static str,
        value: &mut f32,
        allowed: RangeInclusive<f32>,
        fallback: f32,
    ) {
        if allowed.contains(value) {
            return;
        }
        let original = *value;
        *value = if original.is_nan() {
            fallback
        } else {
            original.max(*allowed.start()).min(*allowed.end())
        };
        self.0.push(OutOfRange { field, value: original, allowed });
    }

    /// Clamps an integer to `allowed`.
    pub fn limit_count(
        &mut self,
        field: &'static str,
        value: &mut u32,
        allowed: RangeInclusive<u32>,
    ) {
        let mut count = *value as f32;
        let allowed = *allowed.start() as f32..=*allowed.end() as f32;
        self.limit(field, &mut count, allowed, 0.0);
        *value = count as u32;
    }

    /// The settings that were out of range, in the order in which they were checked.
    pub fn list(&self) -> &[OutOfRange] {
        &self.0
    }
}
