//! Keeping bolts out of obstacles: [`route`] finds a clear way, and [`deflect`] bends bolts onto it.

pub mod deflect;
pub mod known;
mod nearby;
pub mod obstacle;
mod ring;
pub mod route;
mod search;
pub mod set;
mod terrain;
