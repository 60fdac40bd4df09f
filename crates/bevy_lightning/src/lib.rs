#![doc = include_str!("../README.md")]

mod decide;
mod leftovers;
mod lightning;
mod plugin;
mod preset;
mod sets;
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
pub use crate::{
    decide::{
        chain::{ChainFinished, ChainHop, ChainLightning, ChainTarget},
        discharge::Discharge,
        fire::FireLightning,
        obstacle::{
            LightningBlocked, LightningObstacle,
            outline::{PolygonObstacle, PolylineObstacle},
            ownership::PartOfBody,
            tiles::TileObstacle,
        },
        query::{
            DrawnBolt, DrawnPath, LightningQuery, LightningTouch, lamps::CastsLight,
            lights::BoltLight,
        },
        reuse::Reusable,
        rollback::RollbackRegistry,
        rules::{IgnoreObstacles, LightningDepth, LightningLayers, Routing},
        sight::{LightningSight, LineOfSight},
        storm::Storm,
        strike::{StrikeFinished, Struck},
    },
    lightning::{Lightning, clock::LightningClock, endpoint::Endpoint, strike::Strike},
    plugin::LightningPlugin,
    preset::{LightningPreset, format::PresetError},
    sets::LightningSystems,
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
        FireLightning, IgnoreObstacles, Lightning, LightningBlocked, LightningClock,
        LightningDepth, LightningLayers, LightningObstacle, LightningPlugin, LightningPreset,
        LightningQuery, LightningSight, LightningStyle, LightningSystems, LightningUnits,
        LineOfSight, PartOfBody, PolygonObstacle, PolylineObstacle, ReducedFlashing, Reusable,
        Routing, Storm, Strike, StrikeFinished, Struck, TileObstacle,
    };
}

/// What the panel, the LEDs and `bake` need besides. It is not part of the API, and may change in any
/// version.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        decide::{discharge::Streamer, round::seed_or_own},
        preset::loader::{MOST_BYTES_TO_READ, read_preset},
        show::unseen::{Unseen, why_unseen},
        style::color::parse_hex,
    };
}
