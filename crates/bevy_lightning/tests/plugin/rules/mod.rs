//! A game's own rules.

mod depth;
mod real_time;
mod reuse;
mod routing;
mod slant;
mod teams;
mod units;
