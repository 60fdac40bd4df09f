//! Limits how often each pixel may flash, for reduced flashing.
//!
//! All of a view's lightning is drawn into one layer, and `limiter.wesl` keeps each pixel of it
//! from flashing. The result is sorted among the sprites by a [`depth_grid`].

pub mod depth_grid;
pub mod layer;
pub mod textures;
