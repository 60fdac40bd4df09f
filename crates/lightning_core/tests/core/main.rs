//! Tests of the engine-free core.

mod curves;
mod detail;
mod flicker;
mod geometry;
mod hostile;
mod levels;
mod obstacles;
mod strips;
mod support;
mod timing;
