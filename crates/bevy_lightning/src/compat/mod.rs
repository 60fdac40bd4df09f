//! All that differs between the versions of Bevy. Each version's file has the same items.

#[cfg(not(bevy_0_20))]
mod bevy_0_19;
#[cfg(bevy_0_20)]
mod bevy_0_20;
#[cfg(not(bevy_0_20))]
mod wesl;

#[cfg(not(bevy_0_20))]
pub use bevy_0_19::*;
#[cfg(bevy_0_20)]
pub use bevy_0_20::*;
