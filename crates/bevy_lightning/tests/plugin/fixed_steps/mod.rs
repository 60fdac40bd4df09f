//! Simulating in a fixed-timestep schedule that the game chooses.

mod arena;
mod corrections;
mod drawing;
mod fixed;
mod rollback;
