//! Preset files and the built-in styles.

mod files;
mod format;
mod thunderbolt;
