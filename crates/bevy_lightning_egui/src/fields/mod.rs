//! Tables of settings, and the rows that show them.

pub mod components;
pub mod controls;
pub mod layer;
pub mod rows;
pub mod style;
pub mod unused;
