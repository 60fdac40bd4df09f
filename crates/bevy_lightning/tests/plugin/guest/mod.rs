//! Nothing in a game breaks because lightning was added, whatever ordinary things the game does.

mod cameras;
mod drawing;
mod flashing;
mod ownership;
mod pooling;
mod random_play;
mod silence;
mod stale_state;
