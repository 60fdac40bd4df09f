//! Tests of the engine-free core.

mod curves;
mod detail;
mod flicker;
mod geometry;
mod growth;
mod invalid_input;
mod levels;
mod obstacles;
#[cfg(feature = "sound")]
mod sound;
mod strips;
mod support;
mod timing;
