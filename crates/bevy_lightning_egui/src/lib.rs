#![doc = include_str!("../README.md")]

mod claim;
mod editor;
mod files;
mod focus;
mod host;
#[cfg(feature = "bevy_ui")]
mod hover;
mod input;
mod panel;
mod picking;
mod plugin;
mod rust_code;
mod sections;
mod target;
mod widgets;

pub use crate::{panel::LightningPanel, plugin::LightningPanelPlugin};

/// What most games need.
pub mod prelude {
    pub use crate::{LightningPanel, LightningPanelPlugin};
}
