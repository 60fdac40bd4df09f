//! The parts of the panel, from top to bottom.

pub mod toolbar;

pub mod selection;

pub mod file;

pub mod effect;
pub mod layer;
pub mod play;

pub mod preset;
pub mod style;

pub mod art;
pub mod gameplay;
pub mod hit_test;
pub mod rules;
pub mod targets;

#[cfg(feature = "audio")]
pub mod sound;

#[cfg(feature = "led")]
pub mod leds;

pub mod playback;
