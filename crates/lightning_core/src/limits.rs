//! Limits that keep any input from hanging or exhausting memory, and the range checks that enforce
//! them.

use alloc::vec::Vec;
use core::ops::RangeInclusive;

/// The most generations of a bolt, which gives a trunk of 16,385 points.
pub const MAX_GENERATIONS: u32 = 14;
/// The most points in one bolt, with all its legs and forks.
pub const MAX_POINTS: usize = 65_536;
/// The deepest nesting of forks.
pub const MAX_FORK_DEPTH: u32 = 6;
/// The most bolts that alternate in one lightning.
pub const MAX_BOLTS: u32 = 8;
/// The most legs of one course.
pub const MAX_LEGS: usize = 1024;
/// The furthest that a point may be from the origin on either axis, in world units.
pub const MAX_COORDINATE: f32 = 1e9;
/// The largest width or offset, in world units.
pub const MAX_SIZE: f32 = 1e6;
/// The most search steps spent routing one course around obstacles. Past it, the course is blocked.
pub const MAX_ROUTE_STEPS: u64 = 20_000_000;
/// The most levels of an fBm curve, which gives 64 MiB of values.
pub const MAX_CURVE_LEVELS: u32 = 24;

/// A setting that is outside its range, or not a number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("`{field}` is {value}, but must be from {} to {}", allowed.start(), allowed.end())]
#[non_exhaustive]
pub struct OutOfRange {
    /// The setting's path, such as `shape.falloff`.
    pub field: &'static str,
    /// What it was set to.
    pub value: f32,
    /// The allowed range.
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
