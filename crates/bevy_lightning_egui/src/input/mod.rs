//! Divides input between the panel and the game.
//!
//! The panel writes what it captures to [`capture::InputCapture`]. [`filter`], [`picking`] and
//! `hover` then hide that input from the game.

pub mod capture;
pub mod filter;
pub mod focus;
#[cfg(feature = "bevy_ui")]
pub mod hover;
pub mod picking;
