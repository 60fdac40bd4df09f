//! The state that a chain keeps from frame to frame.

use core::time::Duration;

use bevy::{ecs::entity::MapEntities, prelude::*};

use crate::components::{
    endpoint::Endpoint,
    tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
};

/// The unfinished shots of a chain with `Reusable::Overlaps`, oldest first, without the latest one.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning"]
pub struct EarlierShots(#[entities] pub(super) Vec<ChainProgress>);

#[derive(Component, Clone, Default, MapEntities, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainProgress {
    /// In breadth-first order.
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
    /// How many of the first hops have arrived.
    pub(super) arrived: usize,
    pub(super) out_of_targets: bool,
    pub(super) is_over: bool,
    /// The index in `endpoints` that the next hop leaves. Only an older scene has hops and `None` here.
    #[reflect(default)]
    next_source: Option<usize>,
    /// How often `FireLightning` has restarted it.
    pub(super) firings: u32,
    /// Only older scenes set the three `start` fields. [`Self::restore_endpoints`] reads them.
    start: Option<Vec2>,
    start_z: f32,
    #[entities]
    start_entity: Option<Entity>,
}

#[derive(Clone, MapEntities, Reflect)]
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
    #[reflect(default)]
    pub has_arrived: bool,
    /// Its target teleported out of range before it arrived, or its strike was despawned.
    #[reflect(default)]
    pub has_missed: bool,
    /// The index in `ChainProgress::endpoints` that it leaves.
    #[reflect(default)]
    pub source: usize,
    #[reflect(default)]
    pub depth: u32,
    /// Its points on conductors, and where it leaves a large target.
    #[entities]
    #[reflect(default)]
    pub via: Vec<TrackedEndpoint>,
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
        for (index, hop) in self.hops.iter_mut().enumerate() {
            // An older scene's chain is one line, and an edited scene may hold anything.
            if self.next_source.is_none() || hop.source > index {
                (hop.source, hop.depth) = (index, index as u32);
            }
        }
        self.next_source.get_or_insert(self.hops.len());
    }

    /// All endpoints of the hop at `index`, in order.
    pub(super) fn ends_of(&self, index: usize) -> impl Iterator<Item = TrackedEndpoint> {
        let (hop, all) = (&self.hops[index], &self.endpoints.0);
        [&all[hop.source]].into_iter().chain(&hop.via).chain([&all[index + 1]]).cloned()
    }

    /// Returns the source and the depth of the next hop, and how many hops that source has left. It skips
    /// the sources that have sent all their hops or were not reached, and sets `out_of_targets` if none is left.
    pub(super) fn next_hop(&mut self, fan: u32, forks: u32) -> Option<(usize, u32, usize)> {
        for source in self.next_source.unwrap_or_default()..=self.hops.len() {
            self.next_source = Some(source);
            let (allowed, depth) = match source.checked_sub(1).map(|index| &self.hops[index]) {
                None => (fan, 0),
                Some(hop) => {
                    (if hop.reaches_target() { forks } else { 0 }, hop.depth.saturating_add(1))
                }
            };
            if let left @ 1.. = (allowed as usize).saturating_sub(self.hops_from(source).count()) {
                return Some((source, depth, left));
            }
        }
        self.out_of_targets = true;
        None
    }

    /// Moves on from a source that has no more targets in range.
    pub(super) fn skip_source(&mut self, source: usize) {
        self.next_source = Some(source + 1);
    }

    /// The hops that have left `source`, which must be the source of the next hop.
    pub(super) fn hops_from(&self, source: usize) -> impl Iterator<Item = &Hop> {
        self.hops.iter().rev().take_while(move |hop| hop.source == source)
    }

    /// Removes the hops that are deeper than `depth`, so that they are chosen again, and returns them.
    pub(super) fn remove_hops_below(&mut self, depth: u32) -> impl Iterator<Item = Hop> {
        let first = self.hops.partition_point(|hop| hop.depth < depth);
        let kept = self.hops.partition_point(|hop| hop.depth <= depth).max(self.arrived);
        self.next_source = Some(first + 1);
        self.out_of_targets = false;
        self.endpoints.0.truncate(kept + 1);
        self.hops.drain(kept..)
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
