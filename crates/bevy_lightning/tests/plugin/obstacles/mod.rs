//! Obstacles, and the routes around them.

#[cfg(feature = "avian2d")]
mod avian;
mod line_of_sight;
mod ownership;
mod route_cache;
mod routing;
mod shapes;
mod simple;
mod surfaces;
