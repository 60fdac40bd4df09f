#![doc = include_str!("../README.md")]

// What a game sets.
mod component;

mod settings;

// The audio thread's side.
mod mixer;

mod resampling;

mod recording;

// The game's side.
mod output;

mod layers;
mod listener;

mod owners;

mod pause;

mod voices;

mod replay;

mod hits;

mod arcs;

mod stop;

mod preview;

mod plugin;

pub use lightning_core::sound as synthesis;

pub use crate::{
    component::{HitSound, LightningSound},
    plugin::LightningAudioPlugin,
    settings::LightningAudioSettings,
    stop::StopLightningSounds,
};

/// The types that most games need. Import them with `use bevy_lightning_audio::prelude::*;`.
pub mod prelude {
    pub use crate::{
        HitSound, LightningAudioPlugin, LightningAudioSettings, LightningSound, StopLightningSounds,
    };
}

/// Items shared with the tuning panel and the tests. They are not part of the API, and may change in any
/// version.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        mixer::Mixer,
        output::Output,
        preview::{Preview, play_preview},
        voices::Voices,
    };
}
