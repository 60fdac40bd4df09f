//! Keeping bolts out of obstacles: [`route`] finds a clear way, and [`deflect`] bends bolts onto it.

mod attempt;
pub mod deflect;
pub mod known;
mod nearby;
pub mod obstacle;
mod ring;
pub mod route;
mod search;
pub mod set;
mod terrain;
mod touch_up;
