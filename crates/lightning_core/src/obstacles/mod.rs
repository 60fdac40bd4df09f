//! Obstacles and pathfinding. [`set`] stores the obstacles, and [`route`] finds a path around them.
//!
//! Every shape is made of circles and boxes. A line is a box with no height, and a sheared or stretched shape is a polygon
//! of such lines. A route is found in up to three steps:
//!
//! 1. The first search keeps a quarter of the `clearance` from walls, which fits a door of one
//!    tile. It is *taut*: it tries only turns that wrap around a corner.
//! 2. If that fails, a second search keeps only a tiny distance and tries every turn, which is much slower. If the
//!    obstacles are boxes and no gap is barely passable, a taut search finds the way, and the slow one only refines it.
//! 3. The corners of the path are moved further out where there is room.
//!
//! A slower search from the target runs alongside, and ends the first one early if the target is sealed in. Ties are
//! settled by shape and position, so a cached route equals a fresh one.
//!
//! A navigation mesh, as in `polyanya`, would not suit. It is built for one set of obstacles and one clearance, and takes
//! tens of times as long to build as the grid, but doors move and each lightning has its own clearance and its own
//! obstacles to ignore. An R-tree, as in `rstar`, would not suit either. It must be searched to remove a box, and it
//! cannot walk along a line and stop at the first hit, which is a large part of a search.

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
