//! Keeping bolts out of obstacles: [`route`] finds a clear way, and [`deflect`] bends bolts onto it.

pub mod deflect;
pub mod obstacle;
pub mod route;
