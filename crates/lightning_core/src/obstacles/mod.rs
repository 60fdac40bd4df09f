//! Keeping bolts out of obstacles: [`route`] finds a clear way, and [`deflect`] bends bolts onto it.

mod attempt;
pub mod deflect;
pub mod known;
mod nearby;
pub mod obstacle;
pub mod pieces;
mod ring;
pub mod route;
mod search;
pub mod set;
pub mod terms;
mod terrain;
mod touch_up;
