//! Adding lightning breaks nothing else in a game, whatever ordinary things the game does.

mod cameras;
mod drawing;
mod flashing;
mod invisibility;
mod ownership;
mod pooling;
mod random_play;
mod sprites;
mod stale_state;
