//! The parts of the panel, from top to bottom.

pub mod playback;
pub mod selection;

pub mod file;
pub mod style;

pub mod art;

pub mod effects;
pub mod gameplay;
pub mod hit_test;
mod ramp;
pub mod rules;
pub mod targets;

#[cfg(feature = "audio")]
pub mod sound;

#[cfg(feature = "led")]
pub mod leds;
