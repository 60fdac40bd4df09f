//! The half that decides the game: clocks, strikes, storms, chains, blocking, events and hit tests.
//! It knows nothing of cameras or the renderer.

pub mod aim;
pub mod chain;
pub mod despawn;
pub mod discharge;
pub mod fire;
pub mod follow;
pub mod obstacle;
pub mod pooling;
pub mod query;
pub mod reuse;
pub mod rollback;
pub mod round;
pub mod rules;
pub mod sight;
pub mod sightings;
pub mod spawner;
pub mod storm;
pub mod strike;
pub mod ticking;
mod timeline;
pub mod whereabouts;

use bevy::{ecs::schedule::ScheduleLabel, prelude::*};

use self::round::Round;
use crate::{Lightning, LightningClock, LightningSystems, Strike};

pub fn plugin(app: &mut App) {
    app.add_plugins((pooling::plugin, obstacle::plugin, query::plugin))
        .register_type::<(Lightning, sightings::Sightings, LightningClock)>()
        .register_type::<(Strike, strike::StrikeProgress, reuse::Reusable, spawner::Fired)>()
        .register_type::<(storm::Storm, storm::StormProgress)>()
        .register_type::<(discharge::Discharge, discharge::DischargeSwitch, discharge::Streamer)>()
        .register_type::<(chain::ChainLightning, chain::ChainTarget, chain::progress::ChainProgress, rules::HopRange)>()
        .register_type::<(rules::Routing, rules::LightningLayers, rules::LightningDepth, rules::IgnoreObstacles)>()
        .add_observer(fire::fire)
        .add_systems(PostUpdate, strike::warn_of_lone_strikes.in_set(LightningSystems::Follow));
}

/// The first systems of a round.
#[derive(SystemSet, Clone, Debug, PartialEq, Eq, Hash)]
pub struct Opening;

/// They run one after another, as a rollback schedule allows no two orders.
pub fn add_round(app: &mut App, schedule: impl ScheduleLabel, round: Round) {
    app.add_systems(
        schedule,
        (
            (
                spawner::share_pace,
                ticking::advance_clocks.with_input(round),
                obstacle::field::gather_obstacles.with_input(round),
            )
                .chain()
                .in_set(Opening)
                .in_set(LightningSystems::Advance),
            (
                storm::run_storms.with_input(round),
                chain::hops::run_chains.with_input(round),
                discharge::run_discharges.with_input(round),
            )
                .chain_ignore_deferred()
                .in_set(LightningSystems::Spawn),
            (follow::follow_stops.with_input(round), timeline::time_bolts.with_input(round))
                .chain()
                .in_set(LightningSystems::Follow),
        ),
    );
}
