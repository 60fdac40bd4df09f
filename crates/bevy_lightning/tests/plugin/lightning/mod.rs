//! What every lightning does, whichever effect spawned it.

mod dead_targets;
mod depth;
mod determinism;
mod endpoints;
mod invisibility;
mod paths;
mod pooling;
mod random_play;
mod real_time;
mod rhythm;
mod units;
