//! Preset files and the built-in styles.

pub mod files;
mod format;
mod thunderbolt;
