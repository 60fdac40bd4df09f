//! Finding what is near, at any scale.

pub mod bounds;
pub mod grid;
pub mod hash;
pub mod segment;
