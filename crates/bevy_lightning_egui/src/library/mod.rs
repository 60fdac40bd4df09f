//! The library of built-in styles and effects, and of the game's own files.

pub mod cards;
mod entries;
pub mod open;
mod raster;
mod thumbnail;
