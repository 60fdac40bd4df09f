//! Deciding in a schedule of the game's own.

mod arena;
mod drawing;
mod fixed;
mod rollback;
