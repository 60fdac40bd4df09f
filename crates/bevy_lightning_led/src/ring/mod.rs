//! A virtual NeoPixel ring.
//!
//! [`component`] holds its pixels, and `output` turns them into bytes for a real ring. [`parts`]
//! spawns the children that draw it: the shapes from [`board`] and the sprites from [`glow`].

pub mod board;
pub mod component;
pub mod glow;
mod output;
pub mod parts;
mod vector;
