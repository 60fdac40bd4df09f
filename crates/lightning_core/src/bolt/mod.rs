//! The pipeline from settings to triangle strips. [`trace`] and [`strip`] run every frame.

pub mod attributes;
#[cfg(target_arch = "x86_64")]
mod avx2;
mod decimate;
mod deflect;
mod erode;
pub mod generate;
pub mod growth;
pub mod halo;
pub mod hit_test;
pub mod joint;
mod overlap;
pub mod paths;
pub mod place;
pub mod point;
pub mod recipe;
mod rhythm;
pub mod settings;
pub mod shape_cache;
mod simd;
pub mod simplify;
mod splice;
pub mod strip;
pub mod timing;
pub mod trace;
