//! The `LightningEffect` asset, and its `*.effect.ron` files.

pub mod builtin;
pub mod check;
pub mod effect;
pub mod error;
pub mod ignored;
pub mod layer;
pub mod loader;
pub mod play;
mod read;
mod schema;
pub mod stand_ins;
mod write;
