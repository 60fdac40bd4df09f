#![doc = include_str!("../README.md")]

// The documents that are edited, and their files.
mod document;
mod editor;
mod files;
mod history;
mod recolor;
mod rust_code;
mod session;
mod target;

// What is shown.
mod fields;
mod layout;
mod library;
mod panel;
mod preview;
mod sections;
mod timeline;
mod widgets;

// The panel's place in the game's window.
mod context;
mod dock;
mod input;
mod plugin;

pub use crate::{
    panel::LightningPanel,
    plugin::LightningPanelPlugin,
    preview::ends::{PreviewSource, PreviewTarget},
};

/// The types that most games need. Import them with `use bevy_lightning_egui::prelude::*;`.
pub mod prelude {
    pub use crate::{LightningPanel, LightningPanelPlugin};
}

/// Items shared with the playground and the tests. They are not part of the API, and may change in any version.
#[doc(hidden)]
pub mod internal {
    #[cfg(not(target_arch = "wasm32"))]
    pub use crate::files::drafts::store::drafts_folder;
    pub use crate::{
        document::Document,
        editor::{open_document, selected_document},
        preview::effect::effect_to_export,
    };
}
