#![doc = include_str!("../README.md")]

mod context;
mod dock;
mod editor;
mod files;
mod input;
mod panel;
mod plugin;
mod rust_code;
mod sections;
mod target;
mod widgets;

pub use crate::{panel::LightningPanel, plugin::LightningPanelPlugin};

/// The types that most games need. Import them with `use bevy_lightning_egui::prelude::*;`.
pub mod prelude {
    pub use crate::{LightningPanel, LightningPanelPlugin};
}
