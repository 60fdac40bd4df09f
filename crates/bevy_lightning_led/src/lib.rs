#![doc = include_str!("../README.md")]

#[cfg(feature = "ddp")]
mod ddp;
mod flicker;
mod flicker_style;
mod lit_by_lightning;
mod plugin;
mod ring;

pub use lightning_core::{FlickerShape, LedTint};
pub use smart_leds_trait::{RGB8, RGBW, SmartLedsWrite};

#[cfg(feature = "ddp")]
pub use crate::ddp::DdpOutput;
pub use crate::{
    flicker::LedFlicker,
    flicker_style::FlickerStyle,
    lit_by_lightning::LitByLightning,
    plugin::{LedPlugin, LedSystems},
    ring::component::{NeoPixelRing, RingMode},
};

/// The types that most games need. Import them with `use bevy_lightning_led::prelude::*;`.
pub mod prelude {
    #[cfg(feature = "ddp")]
    pub use crate::DdpOutput;
    pub use crate::{
        FlickerStyle, LedFlicker, LedPlugin, LedSystems, LitByLightning, NeoPixelRing, RingMode,
    };
}
