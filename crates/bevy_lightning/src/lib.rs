#![doc = include_str!("../README.md")]

mod decide;
mod lightning;
mod plugin;
mod preset;
mod show;
mod state;
mod style;
mod warnings;

pub use lightning_core::{Animation, Branches, Detail, Distribution, Offset, Shape};

/// The limits that keep any input from hanging or exhausting memory.
pub mod limits {
    pub use lightning_core::limits::{
        MAX_BOLTS, MAX_COORDINATE, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_LEGS, MAX_POINTS,
        MAX_ROUTE_STEPS, MAX_SIZE, OutOfRange,
    };
}

#[cfg(feature = "avian2d")]
pub use crate::decide::obstacle::avian::ColliderObstacle;
#[doc(hidden)]
pub use crate::show::unseen::{Unseen, why_unseen};
pub use crate::{
    decide::{
        chain::{ChainFinished, ChainHop, ChainLightning, ChainTarget},
        clock::LightningClock,
        discharge::Discharge,
        obstacle::{
            IgnoreObstacles, LightningBlocked, LightningObstacle,
            outline::{PolygonObstacle, PolylineObstacle},
            ownership::PartOfBody,
            tiles::TileObstacle,
        },
        query::{
            DrawnBolt, DrawnPath, LightningQuery, LightningTouch,
            lights::{BoltLight, CastsLight},
        },
        reuse::{FireAgain, Reusable},
        rollback::RollbackRegistry,
        rules::{LightningDepth, LightningLayers, Routing},
        storm::Storm,
        strike::{StrikeFinished, Struck},
    },
    lightning::{Lightning, endpoint::Endpoint, strike::Strike},
    plugin::{LightningPlugin, LightningSystems},
    preset::{LightningPreset, format::PresetError},
    show::{diagnostics::LightningDiagnostics, geometry::LightningSettings},
    style::{
        LightningStyle,
        flashing::{FlashLimiter, ReducedFlashing},
        look::{Blend, Look, Ramp},
        pixels::Pixels,
        sparks::Sparks,
        units::LightningUnits,
    },
};

/// What most games need. The parts of a style, such as [`Shape`] and [`Look`], have names that other
/// crates use too, so they are imported from the crate's root.
pub mod prelude {
    #[cfg(feature = "avian2d")]
    pub use crate::ColliderObstacle;
    pub use crate::{
        CastsLight, ChainFinished, ChainHop, ChainLightning, ChainTarget, Discharge, Endpoint,
        FireAgain, IgnoreObstacles, Lightning, LightningBlocked, LightningClock, LightningDepth,
        LightningLayers, LightningObstacle, LightningPlugin, LightningPreset, LightningQuery,
        LightningStyle, LightningSystems, LightningUnits, PartOfBody, PolygonObstacle,
        PolylineObstacle, ReducedFlashing, Reusable, Routing, Storm, Strike, StrikeFinished,
        Struck, TileObstacle,
    };
}
