//! Plays the selected document in the game's own world, with layers that hit nothing.

pub mod effect;
pub mod ends;
pub mod player;
pub mod state;
