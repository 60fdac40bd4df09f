//! The system sets, their order, and the two timesteps in which the simulation can run.

pub mod app_ext;
pub mod nested;
pub mod order;
pub mod sets;
pub mod step;
pub mod timestep;
