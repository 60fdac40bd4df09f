//! A game's own rules.

mod depth;
mod real_time;
mod reuse;
mod routing;
mod sight;
mod slant;
mod teams;
mod units;
