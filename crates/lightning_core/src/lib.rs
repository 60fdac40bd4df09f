#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod bolt;
#[cfg(feature = "alloc")]
mod fbm;
mod flicker;
#[cfg(feature = "alloc")]
pub mod limits;
mod noise;
#[cfg(feature = "alloc")]
mod obstacles;
mod setters;
#[cfg(feature = "alloc")]
mod space;
mod subdivision;

#[cfg(feature = "alloc")]
pub use {
    bolt::{
        course::{Course, Leg},
        joint::Joint,
        paths::{BoltPath, BoltPaths},
        recipe::Recipe,
        settings::{Animation, Branches, Detail, Distribution, Offset, Shape},
        shapes::BoltShapes,
        strip::{StripStyle, Strips},
        timing::{Bolt, Switch},
        trace::{Subject, Tracer},
    },
    fbm::{FbmCurve, FbmError},
    glam::Vec2,
    obstacles::{obstacle::Obstacle, route::Router, set::Obstacles},
};
pub use {
    flicker::{Flicker, FlickerShape, LedTint, candle_color, gamma_correct},
    noise::derive_seed,
};

/// What `bevy_lightning` needs besides. It is not part of the API, and may change in any version.
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        bolt::traced::TracedBolts,
        obstacles::{
            known::KnownRoute,
            pieces::Pieces,
            set::Entered,
            terms::{Outcome, Terms},
        },
        space::{bounds::Bounds, grid::BoxGrid},
    };
}
