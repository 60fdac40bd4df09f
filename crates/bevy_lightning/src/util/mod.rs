//! Small helpers that are not specific to lightning.

pub mod alive;
pub mod asset_cache;
pub mod hierarchy;
pub mod on_demand;
pub mod phase;
pub mod pixels;
pub mod registry;
pub mod reset;
pub mod seed;
pub mod warnings;
