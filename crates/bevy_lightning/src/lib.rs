#![doc = include_str!("../README.md")]

// A module imports only from those above it, which `tests/layers.rs` checks.

// Foundations.
mod compat;

mod util;

mod schedule;

mod inheritance;

// Data: the components that a game sets, and the plugin's private state.
mod light;

mod reduced_flashing;

mod style;

mod preset;

mod state;

mod components;

// The simulation, which decides hits and events.
mod obstacles;

mod simulation;

mod query;

mod effects;

// Drawing, which only reads the simulation.
mod geometry;

mod decorations;

// Effect files, whose layers are made of all the above.
mod asset;

mod player;

// The renderer.
mod render;

mod diagnostics;

#[cfg(feature = "bevy_light_2d")]
mod light_2d;

// Features that apply to all of the above.
mod idle;

mod pooling;

mod rollback;

mod plugin;

pub use lightning_core::{Animation, Branches, Detail, Distribution, Growth, Offset, Shape};

/// The upper limits on sizes and counts, which keep any input from causing a hang or exhausting memory.
pub mod limits {
    pub use lightning_core::limits::{
        MAX_BOLTS, MAX_COORDINATE, MAX_FORK_DEPTH, MAX_GENERATIONS, MAX_GROWN_POINTS, MAX_LEGS,
        MAX_POINTS, MAX_ROUTE_STEPS, MAX_SIZE, OutOfRange,
    };

    pub use crate::{
        asset::error::{MAX_CAST_LIGHTNINGS, MAX_LAYERS},
        style::keys::MAX_KEYS,
    };
}

#[cfg(feature = "avian2d")]
pub use crate::obstacles::avian::colliders::ColliderObstacle;
pub use crate::{
    asset::effect::LightningEffect,
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        figure::Figure,
        lightning::Lightning,
        reusable::Reusable,
        rules::{IgnoreObstacles, LightningDepth, LightningLayers, Routing},
        strike::Strike,
    },
    decorations::{aura::component::LightningAura, cloud::LightningCloud},
    diagnostics::measurements::LightningDiagnostics,
    effects::{
        beam::{
            component::ChainBeam,
            events::{ChainLinked, ChainUnlinked},
        },
        chain::{
            component::ChainLightning,
            events::{ChainFinished, ChainHop},
        },
        discharge::component::Discharge,
        ending::EndOnDespawn,
        fire::FireLightning,
        hit::LightningHit,
        storm::{component::Storm, events::StrikeWarning},
        strike::events::{StrikeFinished, Struck},
        targeting::{
            components::{Attraction, ChainTarget, Conductor, TargetRadius},
            options::Targeting,
            rule::{TargetCandidate, TargetRule},
        },
    },
    geometry::settings::LightningSettings,
    light::{BoltLight, CastsLight},
    obstacles::{
        ownership::PartOfBody,
        polygons::{PolygonObstacle, PolylineObstacle},
        sight::{LightningSight, LineOfSight},
        simple::LightningObstacle,
        tiles::TileObstacle,
    },
    player::component::{EffectFinished, LightningPlayer},
    plugin::LightningPlugin,
    preset::{component::LightningPreset, format::PresetError},
    query::hit_tests::{DrawnBolt, DrawnPath, LightningQuery, LightningTouch},
    reduced_flashing::{flash_limiter::FlashLimiter, setting::ReducedFlashing},
    rollback::RollbackRegistry,
    schedule::sets::LightningSystems,
    simulation::blocked::LightningBlocked,
    state::flash::Ending,
    style::{
        component::LightningStyle,
        impact::Impact,
        keys::{Easing, Keys},
        look::{Blend, Look},
        pixels::Pixels,
        ramp::Ramp,
        scale::LightningScale,
        sparks::Sparks,
        texture::{LightningTexture, TextureMode},
        tint::LightningTint,
        units::LightningUnits,
    },
};

/// The items that most games need. Import them with `use bevy_lightning::prelude::*;`.
///
/// The parts of a style, such as [`Shape`] and [`Look`], are not included, because other crates use the
/// same names. Import those from the crate's root.
pub mod prelude {
    #[cfg(feature = "avian2d")]
    pub use crate::ColliderObstacle;
    pub use crate::{
        Attraction, CastsLight, ChainBeam, ChainFinished, ChainHop, ChainLightning, ChainLinked,
        ChainTarget, ChainUnlinked, Conductor, Discharge, EffectFinished, Endpoint, FireLightning,
        IgnoreObstacles, Lightning, LightningAura, LightningBlocked, LightningClock,
        LightningCloud, LightningDepth, LightningEffect, LightningHit, LightningLayers,
        LightningObstacle, LightningPlayer, LightningPlugin, LightningPreset, LightningQuery,
        LightningScale, LightningSight, LightningStyle, LightningSystems, LightningTexture,
        LightningTint, LightningUnits, LineOfSight, PartOfBody, PolygonObstacle, PolylineObstacle,
        ReducedFlashing, Reusable, Routing, Storm, Strike, StrikeFinished, StrikeWarning, Struck,
        TargetRadius, Targeting, TextureMode, TileObstacle,
    };
}

/// The parts of a [`LightningEffect`], for building or changing one in Rust.
pub mod effect {
    pub use crate::asset::{
        error::EffectError,
        layer::{Layer, Place, Start},
        play::{Play, RingShape, Sound, SoundKind},
    };
}

#[doc = include_str!("effects/kit/README.md")]
pub mod kit {
    pub use crate::effects::{
        kit::{
            app_ext::SpawnerAppExt,
            commands::SpawnerCommands,
            query::{ActiveSpawner, Spawner, SpawnerQuery},
        },
        targeting::{
            request::{Found, Search},
            search::TargetSearch,
        },
    };

    /// The special abilities of the built-in effects. Few games need these.
    ///
    /// - A chain learns from [`Hops`](advanced::Hops) when each hop arrives, and goes on after its caster has died
    ///   with the help of an [`EndpointTracker`](advanced::EndpointTracker).
    /// - A beam marks each of its links with [`HeldLink`](advanced::HeldLink).
    /// - A discharge shows its arcs with [`Arcs`](advanced::Arcs).
    pub mod advanced {
        pub use crate::{
            components::{
                rules::HopRange,
                strike::StrikeProgress,
                tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
            },
            effects::kit::{
                arcs::{ArcEmitter, ArcOptions, Arcs},
                hops::{HopState, Hops},
                tracker::EndpointTracker,
            },
            state::spawned::{HeldLink, HopStrength},
        };
    }
}

/// Items shared with the tuning panel, the LED and audio crates, `bake` and the tests. They are not part of the
/// API, and may change in any version.
#[doc(hidden)]
pub mod internal {
    pub use crate::{
        asset::{check::effect_error, ignored::why_ignored, stand_ins::stand_in_targets},
        compat::{OnAdd, OnRemove, sprite_setup},
        diagnostics::hidden_reason::{HiddenReason, why_hidden},
        effects::strike::events::StrikeLanded,
        player::{control::PreviewPlayer, layers::LayerSound},
        preset::loader::{MAX_BYTES_TO_READ, read_preset},
        query::state_query::{StateQuery, StrikeState},
        render::pipeline::{LightningPipeline, PipelineKey, PipelineKind},
        schedule::step::SimulationSchedule,
        state::{layer::LayerTag, spawned::SpawnedByEffect},
        style::color::parse_hex,
        util::{hierarchy::VisibilityQuery, seed::seed_or_entity, warnings::Warnings},
    };
}
