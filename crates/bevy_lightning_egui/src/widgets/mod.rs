//! The few kinds of widget that the panel is made of.

mod basic;
mod components;
pub mod keys;
mod messages;

pub use self::{basic::*, components::*, messages::*};
