//! The second generator: grows a bolt as a real discharge grows, where the electric field is strongest.
//!
//! [`grow`] makes a tree, [`tree`] divides it into branches, and [`pool`] keeps a few trees and varies them.

pub mod field;
pub mod grow;
pub mod pool;
pub mod settings;
mod tree;
