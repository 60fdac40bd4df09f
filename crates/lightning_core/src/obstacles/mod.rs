//! Obstacles and pathfinding. [`set`] stores the obstacles, and [`route`] finds a path around them.

mod adjust;
pub mod barrier;
mod bidirectional;
pub mod cache;
mod hull;
pub mod nearby;
mod neighbors;
pub mod obstacle;
pub mod options;
mod path_query;
pub mod primitives;
pub mod route;
mod search;
pub mod set;
pub mod view;
