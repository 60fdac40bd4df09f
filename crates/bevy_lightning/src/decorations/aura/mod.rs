//! Auras: small arcs that crawl over an entity's outline.

pub mod component;
mod contour;
pub mod outlines;
pub mod system;
