//! What an effect asks of a target search, and what it gets back.

use bevy::prelude::*;

use crate::components::{
    endpoint::Endpoint,
    lightning::Lightning,
    rules::HopRange,
    tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
};

/// The question that [`TargetSearch::find`](crate::kit::TargetSearch::find) answers.
#[derive(Clone, Copy)]
#[must_use]
pub struct Search<'a> {
    pub(super) range: f32,
    pub(super) count: usize,
    pub(super) priority: Option<&'a dyn Fn(Entity) -> Option<u32>>,
    pub(super) among: Option<&'a [Entity]>,
    /// Where a strike from the sky starts, and the centre of the area that it searches.
    pub(super) sky: Option<[Vec2; 2]>,
    /// The target that the hop leaves, or `None` for the caster.
    pub(super) after: Option<&'a TrackedEndpoint>,
    /// The caster as the effect last saw it, and its earlier ancestors, which are spared too.
    pub(super) caster: Option<(&'a TrackedEndpoint, &'a [Entity])>,
}

impl<'a> Search<'a> {
    /// Searches for the best [`ChainTarget`](crate::ChainTarget) within `range` world units of the effect's
    /// [source](crate::kit::Spawner::source), as the first hop of a chain does.
    pub fn new(range: f32) -> Self {
        Self { range, count: 1, priority: None, among: None, sky: None, after: None, caster: None }
    }

    /// Searches for the best entity with [`Attraction`](crate::Attraction) within `radius` of `center` that has
    /// no shelter from a strike that starts at `from`, as a storm does. Both points are in world space.
    pub fn from_sky(from: Vec2, center: Vec2, radius: f32) -> Self {
        Self { sky: Some([from, center]), ..Self::new(radius) }
    }

    /// Searches from a target that was found before, as the next hop of a chain does. That target is not found
    /// again.
    pub fn after(self, previous: &'a Found) -> Self {
        Self { after: previous.ends.last(), ..self }
    }

    /// Searches for up to `count` different targets, the best first. The default is 1.
    pub fn with_count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// Skips the targets for which `priority` returns `None`, and prefers those for which it returns the lowest
    /// number. This comes before the weapon's [`TargetRule`](crate::TargetRule). A chain returns how often it
    /// has hit each target.
    pub fn with_priority(self, priority: &'a dyn Fn(Entity) -> Option<u32>) -> Self {
        Self { priority: Some(priority), ..self }
    }

    /// Considers only `targets`, which the effect has chosen before, to check that it can still reach them.
    pub fn among(self, targets: &'a [Entity]) -> Self {
        Self { among: Some(targets), ..self }
    }

    /// Like [`after`](Self::after), for a target that the effect [tracks](crate::kit::advanced::EndpointTracker) itself.
    pub fn after_tracked(self, previous: &'a TrackedEndpoint) -> Self {
        Self { after: Some(previous), ..self }
    }

    /// For an effect that goes on after its caster is gone, and so tracks it itself. `caster` replaces the effect's
    /// source, and the entities in `spared` are never chosen.
    pub fn with_tracked_caster(self, caster: &'a TrackedEndpoint, spared: &'a [Entity]) -> Self {
        Self { caster: Some((caster, spared)), ..self }
    }
}

/// A target that a search has found, and the clear path to it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Found {
    /// The target.
    pub target: Entity,
    /// Where a bolt lands on it, in world space.
    pub position: Vec2,
    /// Its [`endpoints`](Self::endpoints) with their positions, for an effect that tracks them itself.
    pub ends: Vec<TrackedEndpoint>,
    /// The limit on each leg. It is longer than the search's range if a leg runs through a conductor.
    pub range: f32,
}

impl Found {
    /// Returns the endpoints of the path: the start, any points on conductors, and the point on the target.
    pub fn endpoints(&self) -> impl Iterator<Item = Endpoint> {
        self.ends.iter().map(|end| end.of)
    }

    /// Returns a [`Lightning`] along the path, for [`SpawnerCommands::spawn`](crate::kit::SpawnerCommands::spawn).
    /// If an obstacle gets in its way, it goes around only as far as the search's range allows.
    pub fn lightning(&self, seed: u64) -> impl Bundle + use<> {
        let lightning = Lightning::through(self.endpoints()).with_seed(seed);
        (lightning, TrackedEndpoints(self.ends.clone()), HopRange(self.range))
    }
}
