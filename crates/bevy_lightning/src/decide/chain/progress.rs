//! What a chain remembers from frame to frame.

use core::time::Duration;

use bevy::{
    ecs::{entity::MapEntities, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use super::ChainLightning;
use crate::{
    Endpoint,
    decide::{
        despawn::Despawner,
        sightings::{Owner, Sighting, Sightings},
        whereabouts::Hierarchy,
    },
    leftovers::reset,
};

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainProgress {
    #[entities]
    pub(super) hops: Vec<Hop>,
    /// Where the chain starts, and then the target of each hop.
    #[entities]
    pub(super) endpoints: Sightings,
    /// The ancestors that the caster has had, which are never targets.
    #[entities]
    pub(super) spared: Vec<Entity>,
    /// The clock when the first hop began.
    pub(super) began: Option<Duration>,
    /// How many of the hops have arrived.
    pub(super) arrived: usize,
    pub(super) out_of_targets: bool,
    pub(super) is_over: bool,
    pub(super) firings: u32,
    /// Only older scenes have these three. [`Self::restore_endpoints`] reads them.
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
    pub fn reaches_its_target(&self) -> bool {
        self.blocked_by.is_none() && !self.has_missed
    }
}

impl ChainProgress {
    pub(super) fn has_hops_left(&self, chain: &ChainLightning) -> bool {
        !self.out_of_targets && self.hops.len() < chain.max_hops as usize
    }

    /// Makes sure of an endpoint for the start and one for each hop. The game may change `from` until
    /// the first hop, and an older scene has only positions.
    pub(super) fn restore_endpoints(&mut self, from: Endpoint) {
        if self.endpoints.0.len() != self.hops.len() + 1 {
            let start = self.start.filter(|_| self.start_entity == from.entity());
            let start = Sighting::new(from, start.map(|start| start.extend(self.start_z)));
            let end =
                |hop: &Hop| Sighting::new(hop.target.into(), Some(hop.position.extend(hop.z)));
            self.endpoints.0 = [start].into_iter().chain(self.hops.iter().map(end)).collect();
        } else if self.hops.is_empty() && !self.endpoints.match_to([from].into_iter()) {
            self.spared.clear();
        }
        self.arrived = self.arrived.min(self.hops.len());
    }

    /// Remembers the caster's ancestors, since it may be despawned or dropped before the last hop.
    pub(super) fn spare_caster(&mut self) {
        for ancestor in self.endpoints.0.iter().take(1).flat_map(Sighting::ancestors) {
            if !self.spared.contains(&ancestor) {
                self.spared.push(ancestor);
            }
        }
    }
}

pub fn remember_start(mut world: DeferredWorld, context: HookContext) {
    note_start(&mut world, context.entity);
}

pub fn forget_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<ChainProgress>(&mut world, context.entity);
}

/// The hops that have arrived fade by themselves.
pub fn fire_again(world: &mut DeferredWorld, chain: Entity) {
    let Some(mut progress) = world.get_mut::<ChainProgress>(chain) else { return };
    let fresh = ChainProgress { firings: progress.firings.wrapping_add(1), ..default() };
    let old = core::mem::replace(&mut *progress, fresh);
    let despawner = *world.resource::<Despawner>();
    for hop in old.hops.iter().skip(old.arrived) {
        // A clone knows the strikes of its original.
        if world.parent(hop.strike) == Some(chain) {
            despawner.despawn(&mut world.commands(), hop.strike);
        }
    }
    note_start(world, chain);
}

/// The caster may be despawned before the first hop. What is known already is left alone, since
/// rollback may just have restored it.
fn note_start(world: &mut DeferredWorld, entity: Entity) {
    let Some(from) = world.get::<ChainLightning>(entity).map(|chain| chain.from) else { return };
    let Some(transform) = world.global(entity) else { return };
    let mut start = Sighting::new(from, None);
    start.update(&Owner { entity, transform }, &**world);
    if let Some(mut progress) = world.get_mut::<ChainProgress>(entity)
        && progress.hops.is_empty()
        && start.position.is_some()
        && progress.endpoints.0.first().is_none_or(|known| known.of != from)
    {
        progress.endpoints.0 = vec![start];
        progress.spared.clear();
    }
}
