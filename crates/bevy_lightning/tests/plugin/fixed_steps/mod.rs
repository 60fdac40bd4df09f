//! Simulating in a fixed-timestep schedule that the game chooses.

mod arena;
// These need bevy_ggrs, which has no release for Bevy 0.20.
#[cfg(not(bevy_0_20))]
mod corrections;
mod drawing;
mod fixed;
#[cfg(not(bevy_0_20))]
mod rollback;
