//! Bounding boxes, a spatial index and geometry helpers that work at any scale.

pub mod bounds;
pub mod grid;
pub mod hash;
pub mod segment;
