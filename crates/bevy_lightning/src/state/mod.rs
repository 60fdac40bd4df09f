//! The private components that a `Lightning` requires.
//!
//! They are plain data with no systems, so the public components can import them without a cycle.

pub mod appearance;
pub mod audience;
pub mod caches;
pub mod descendants;
pub mod display;
pub mod flash;
pub mod layer;
pub mod lightning_state;
pub mod natural;
pub mod spark_trail;
pub mod spawned;
