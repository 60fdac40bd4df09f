//! The state that a chain keeps from frame to frame.

use core::time::Duration;

use bevy::{ecs::entity::MapEntities, prelude::*};

use crate::components::{
    endpoint::Endpoint,
    tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
};

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainProgress {
    #[entities]
    pub(super) hops: Vec<Hop>,
    /// Where the chain starts, and then the target of each hop.
    #[entities]
    pub(super) endpoints: TrackedEndpoints,
    /// Every ancestor that the caster has had. These are never targets.
    #[entities]
    pub(super) spared: Vec<Entity>,
    /// The clock time at which the first hop began.
    pub(super) began: Option<Duration>,
    /// How many of the hops have arrived.
    pub(super) arrived: usize,
    pub(super) out_of_targets: bool,
    pub(super) is_over: bool,
    /// How often `FireLightning` has restarted it.
    pub(super) firings: u32,
    /// Only older scenes set the three `start` fields. [`Self::restore_endpoints`] reads them.
    start: Option<Vec2>,
    start_z: f32,
    #[entities]
    start_entity: Option<Entity>,
}

#[derive(Clone, Copy, MapEntities, Reflect)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct Hop {
    #[entities]
    pub target: Entity,
    #[entities]
    pub strike: Entity,
    /// Where it was aimed when it began, or when it arrived.
    pub position: Vec2,
    #[reflect(default)]
    pub z: f32,
    #[entities]
    #[reflect(default)]
    pub blocked_by: Option<Entity>,
    /// `None` for a hop to the chain's `first_target`, which has no limit.
    #[reflect(default)]
    pub range: Option<f32>,
    /// Its target teleported out of range before it arrived.
    #[reflect(default)]
    pub has_missed: bool,
}

impl Hop {
    pub fn reaches_target(&self) -> bool {
        self.blocked_by.is_none() && !self.has_missed
    }
}

impl ChainProgress {
    pub(super) fn has_hops_left(&self, max_hops: u32) -> bool {
        !self.out_of_targets && self.hops.len() < max_hops as usize
    }

    /// Ensures that there is an endpoint for the start and one for each hop. The game may change
    /// `from` until the first hop, and an older scene has only positions.
    pub(super) fn restore_endpoints(&mut self, from: Endpoint) {
        if self.endpoints.0.len() != self.hops.len() + 1 {
            let start = self.start.filter(|_| self.start_entity == from.entity());
            let start = TrackedEndpoint::new(from, start.map(|start| start.extend(self.start_z)));
            let end = |hop: &Hop| {
                TrackedEndpoint::new(hop.target.into(), Some(hop.position.extend(hop.z)))
            };
            self.endpoints.0 = [start].into_iter().chain(self.hops.iter().map(end)).collect();
        } else if self.hops.is_empty() && !self.endpoints.match_to([from].into_iter()) {
            self.spared.clear();
        }
        self.arrived = self.arrived.min(self.hops.len());
    }

    /// Records the caster's ancestors, since it may be despawned or unparented before the last hop.
    pub(super) fn spare_caster(&mut self) {
        for ancestor in self.endpoints.0.iter().take(1).flat_map(TrackedEndpoint::ancestors) {
            if !self.spared.contains(&ancestor) {
                self.spared.push(ancestor);
            }
        }
    }
}
