//! Deciding in a schedule of the game's own.

mod arena;
mod corrections;
mod drawing;
mod fixed;
mod rollback;
