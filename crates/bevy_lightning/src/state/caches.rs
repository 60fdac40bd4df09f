//! The caches that each lightning keeps from frame to frame.

use bevy::prelude::*;
use lightning_core::{
    BoltShapes,
    internal::{RouteCache, TracedBolts},
};

use super::{appearance::Appearance, spark_trail::SparkTrail};
use crate::util::on_demand::OnDemand;

/// The simulation's caches. Clearing them changes no result.
#[derive(Component, Default)]
pub struct SimulationCache {
    pub route: Option<Box<RouteCache>>,
    /// The bolts' paths for hit tests. They expire with each change to the `LightningState`.
    pub traced: OnDemand<TracedBolts>,
}

/// The shapes of a lightning's living bolts, and where its living sparks started.
#[derive(Component, Default)]
pub struct ShapeCache {
    pub shapes: BoltShapes,
    pub frames_unseen: u16,
    /// Boxed, because few styles have sparks.
    pub spark_trail: Option<Box<SparkTrail>>,
    pub appearance: Option<Box<Appearance>>,
}
