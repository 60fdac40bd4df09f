//! Small helpers that are not specific to lightning.

pub mod alive;
pub mod hierarchy;
pub mod on_demand;
pub mod registry;
pub mod reset;
pub mod seed;
pub mod warnings;
