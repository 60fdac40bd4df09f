#![doc = include_str!("../README.md")]

mod flicker;
mod flicker_style;
mod lit_by_lightning;
mod plugin;
mod ring;

pub use lightning_core::{FlickerShape, LedTint};
pub use smart_leds_trait::{RGB8, SmartLedsWrite};

pub use crate::{
    flicker::LedFlicker,
    flicker_style::FlickerStyle,
    lit_by_lightning::LitByLightning,
    plugin::{LedPlugin, LedSystems},
    ring::{NeoPixelRing, RingMode},
};

/// What most games need.
pub mod prelude {
    pub use crate::{
        FlickerStyle, LedFlicker, LedPlugin, LedSystems, LitByLightning, NeoPixelRing, RingMode,
    };
}
