//! From settings to strips. [`trace`] and [`strip`] are the per-frame path.

pub mod course;
pub mod generate;
pub mod marks;
pub mod paths;
pub mod place;
pub mod recipe;
pub mod settings;
pub mod strip;
pub mod timing;
pub mod trace;

/// How many points the SIMD loops work on at once.
pub const LANES: usize = 4;
