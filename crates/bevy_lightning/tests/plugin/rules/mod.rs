//! A game's own rules.

mod depth;
mod line_of_sight;
mod real_time;
mod reuse;
mod routing;
mod slant;
mod teams;
mod units;
