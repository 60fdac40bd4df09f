//! A chain's progress from hop to hop.

use core::time::Duration;

use bevy::{
    ecs::{entity::MapEntities, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::derive_seed;

use super::{
    ChainFinished, ChainHop, ChainLightning,
    targets::{Leap, TargetFinder},
};
use crate::{
    Endpoint, Lightning, Reusable, Strike,
    decide::{
        follow::Blocker,
        round::{Round, seed_or_own},
        rules::HopRange,
        sightings::{Sighting, Sightings},
        spawner::{Spawner, SpawnerItem},
        whereabouts::{Whereabouts, place_in},
    },
    leftovers::reset,
    warnings::Warnings,
};

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainProgress {
    #[entities]
    hops: Vec<Hop>,
    /// Where the chain starts, in case that entity is despawned before the first hop.
    start: Option<Vec2>,
    start_z: f32,
    #[entities]
    start_entity: Option<Entity>,
    /// The clock when the first hop began.
    began: Option<Duration>,
    arrived: usize,
    out_of_targets: bool,
    is_over: bool,
    firings: u32,
}

#[derive(Clone, Copy, MapEntities, Reflect)]
#[type_path = "bevy_lightning::gameplay::chain"]
struct Hop {
    #[entities]
    target: Entity,
    #[entities]
    strike: Entity,
    position: Vec2,
    #[reflect(default)]
    z: f32,
    #[entities]
    #[reflect(default)]
    blocked_by: Option<Entity>,
}

/// What is known already is left alone, since rollback may just have restored it.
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
    let old: ChainProgress = core::mem::replace(&mut progress, fresh);
    for hop in old.hops.iter().skip(old.arrived) {
        // A clone knows the strikes of its original.
        if world.get::<ChildOf>(hop.strike).is_some_and(|child_of| child_of.parent() == chain) {
            world.commands().entity(hop.strike).try_despawn();
        }
    }
    note_start(world, chain);
}

fn note_start(world: &mut DeferredWorld, chain: Entity) {
    let Some(from) = world.get::<ChainLightning>(chain).map(|chain| chain.from) else { return };
    if let Some(start) = from.locate(&default(), |caster| place_in(world, caster))
        && let Some(mut progress) = world.get_mut::<ChainProgress>(chain)
        && progress.start_entity != from.entity()
    {
        (progress.start, progress.start_z, progress.start_entity) =
            (Some(start.xy()), start.z, from.entity());
    }
}

pub fn run_chains(
    InMut(round): InMut<Round>,
    mut chains: Query<(Spawner, &ChainLightning, Option<&Reusable>, &mut ChainProgress)>,
    mut finder: TargetFinder,
    whereabouts: Whereabouts,
    strikes: Query<&Blocker, With<Strike>>,
    warnings: Res<Warnings>,
    mut agenda: Local<Vec<(u64, Vec2, Entity)>>,
    mut commands: Commands,
) {
    let covered = chains.iter().filter(|(spawner, ..)| round.covers(spawner.clock));
    agenda.extend(covered.map(|(spawner, chain, _, progress)| {
        let start: Option<Vec3> =
            progress.next_start(chain, &spawner, &whereabouts).map(|(_, start)| start);
        (chain.seed.unwrap_or_default(), start.unwrap_or_default().xy(), spawner.entity)
    }));
    for entity in round.in_order(&mut agenda) {
        let Ok((spawner, chain, reusable, progress)) = chains.get_mut(entity) else { continue };
        if progress.is_over || reusable.is_some_and(|reusable| reusable.waits(progress.firings)) {
            continue;
        }
        let progress: &mut ChainProgress = progress.into_inner();
        let chain: ChainLightning = warnings.clamped(entity, chain, ChainLightning::limit);
        let now: Duration = spawner.clock.time_since(&mut progress.began, progress.firings);
        let mut all_faded = true;
        for hop in &mut progress.hops {
            if let Some(place) = whereabouts.of(hop.target).map(|place| place.translation()) {
                (hop.position, hop.z) = (place.xy(), place.z);
            }
            if let Ok(blocker) = strikes.get(hop.strike) {
                (hop.blocked_by, all_faded) = (blocker.0, false);
            }
        }

        while progress.has_hops_left(&chain) && chain.start_of_hop(progress.hops.len()) <= now {
            if let (true, Some(caster)) = (progress.hops.is_empty(), chain.from.entity()) {
                whereabouts.warn_of_no_transform(entity, caster, &warnings);
            }
            let hop: Option<Hop> =
                progress.next_start(&chain, &spawner, &whereabouts).and_then(|(from, origin)| {
                    let leap = Leap { pass: round.pass, chain: &spawner, from, origin };
                    progress.leap(&chain, leap, &mut finder, &whereabouts, &mut commands)
                });
            progress.out_of_targets = hop.is_none();
            all_faded &= hop.is_none();
            progress.hops.extend(hop);
        }

        let has_arrived = |index: usize| {
            now.checked_sub(chain.start_of_hop(index))
                .is_some_and(|age| age.as_secs_f32() >= chain.strike.grow)
        };
        while let Some(&Hop { target, position, blocked_by, .. }) =
            progress.hops.get(progress.arrived).filter(|_| has_arrived(progress.arrived))
        {
            commands.trigger(ChainHop {
                entity,
                index: progress.arrived as u32,
                target,
                position,
                blocked_by,
            });
            progress.arrived += 1;
        }

        if all_faded && !progress.has_hops_left(&chain) && progress.arrived == progress.hops.len() {
            progress.is_over = true;
            commands.trigger(ChainFinished { entity, hops: progress.hops.len() as u32 });
            if reusable.is_none() {
                commands.entity(entity).try_despawn();
            }
        }
    }
}

impl ChainProgress {
    fn has_hops_left(&self, chain: &ChainLightning) -> bool {
        !self.out_of_targets && self.hops.len() < chain.max_hops as usize
    }

    fn next_start(
        &self,
        chain: &ChainLightning,
        spawner: &SpawnerItem,
        whereabouts: &Whereabouts,
    ) -> Option<(Endpoint, Vec3)> {
        match self.hops[..] {
            [] => {
                let last_seen = self.start.filter(|_| self.start_entity == chain.from.entity());
                let origin = chain.from.locate(spawner.transform, |caster| whereabouts.of(caster));
                Some((chain.from, origin.or(last_seen.map(|start| start.extend(self.start_z)))?))
            }
            [first] if first.blocked_by.is_some() && chain.first_target == Some(first.target) => {
                None
            }
            [.., previous] => Some((previous.target.into(), previous.position.extend(previous.z))),
        }
    }

    /// Chooses the next target, and fires a strike at it.
    fn leap(
        &self,
        chain: &ChainLightning,
        leap: Leap,
        finder: &mut TargetFinder,
        whereabouts: &Whereabouts,
        commands: &mut Commands,
    ) -> Option<Hop> {
        let is_spent = |entity: Entity| {
            chain.from.entity() == Some(entity) || self.hops.iter().any(|hop| hop.target == entity)
        };
        let given: Option<(Entity, Vec3)> = chain
            .first_target
            .filter(|target| self.hops.is_empty() && !is_spent(*target))
            .and_then(|target| Some((target, whereabouts.of(target)?.translation())));
        let (target, position) = given.or_else(|| finder.nearest(leap, chain.range, is_spent))?;

        let index = self.hops.len();
        let number = u64::from(self.firings) << 32 | index as u64;
        let seed: u64 = derive_seed(seed_or_own(chain.seed, leap.chain.entity), number);
        let lightning = Lightning::between(leap.from, target).with_seed(seed);
        // The previous target may be gone already.
        let seen = [(leap.from, leap.origin), (target.into(), position)]
            .map(|(of, position)| Sighting { of, position: Some(position) });
        let due: Duration = self.began.unwrap_or_default() + chain.start_of_hop(index);
        let strike = (leap.chain.spawn(commands, leap.pass, lightning, chain.strike, due))
            .insert(Sightings(seen.into()))
            .insert_if(HopRange(chain.range), || given.is_none())
            .id();
        let blocked_by = given.and_then(|given| finder.blocker(leap, f32::INFINITY, given));
        Some(Hop { target, strike, position: position.xy(), z: position.z, blocked_by })
    }
}
