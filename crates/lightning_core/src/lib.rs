#![doc = include_str!("../README.md")]
#![no_std]

#[cfg(feature = "alloc")]
extern crate alloc;

#[cfg(feature = "alloc")]
mod bolt;
#[cfg(feature = "alloc")]
mod course;
#[cfg(feature = "alloc")]
mod fbm;
mod flicker;
#[cfg(feature = "alloc")]
pub mod limits;
#[cfg(feature = "alloc")]
mod obstacles;
mod random;
mod setters;
#[cfg(feature = "sound")]
pub mod sound;
#[cfg(feature = "alloc")]
mod spatial;
mod subdivision;

#[cfg(feature = "alloc")]
pub use {
    bolt::{
        growth::settings::Growth,
        joint::Joint,
        paths::{BoltPath, BoltPaths},
        recipe::Recipe,
        settings::{Animation, Branches, Detail, Distribution, Offset, Shape},
        shape_cache::BoltShapes,
        strip::{StripStyle, Strips},
        timing::{Bolt, Switch},
        trace::{Subject, Tracer},
    },
    course::{Course, Leg},
    fbm::{FbmCurve, FbmError},
    glam::Vec2,
    obstacles::{obstacle::Obstacle, route::Router, set::Obstacles},
};
pub use {
    flicker::{Flicker, FlickerShape, LedTint, candle_color, gamma_correct},
    random::derive_seed,
};

/// Items shared with `bevy_lightning`. They are not part of the API, and may change in any version.
#[cfg(feature = "alloc")]
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        bolt::{
            growth::{field::Lanes, grow::count_grown_points},
            hit_test::TracedBolts,
        },
        course::FigureShape,
        obstacles::{
            barrier::Barrier,
            cache::RouteCache,
            options::{RouteOptions, RouteResult},
            primitives::Primitives,
            set::ObstacleSlots,
        },
        spatial::{bounds::Bounds, grid::BoxGrid, segment::nearest_on_segment},
    };
}
