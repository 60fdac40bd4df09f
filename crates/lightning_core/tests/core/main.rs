//! Tests of the engine-free core.

mod curves;
mod detail;
mod flicker;
mod geometry;
mod invalid_input;
mod levels;
mod obstacles;
mod strips;
mod support;
mod timing;
