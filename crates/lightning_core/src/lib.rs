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
mod subdivision;

#[cfg(feature = "alloc")]
pub use {
    bolt::{
        course::{Course, Leg},
        generate::BoltShapes,
        paths::{BoltPath, BoltPaths},
        recipe::Recipe,
        settings::{Animation, Branches, Detail, Distribution, Offset, Shape},
        strip::{Joint, StripStyle, Strips},
        timing::{Bolt, Switch},
        trace::{Subject, Tracer},
    },
    fbm::{FbmCurve, FbmError},
    glam::Vec2,
    obstacles::{
        obstacle::{Obstacle, Obstacles},
        route::Router,
    },
};
pub use {
    flicker::{Flicker, FlickerShape, LedTint, candle_color, gamma_correct},
    noise::derive_seed,
};
