//! Advances each chain: it follows its targets, starts new hops and reports those that arrive.

use core::time::Duration;

use bevy::{
    ecs::{entity::EntityHashMap, system::SystemParam},
    prelude::*,
};
use lightning_core::derive_seed;

use super::{
    component::ChainLightning,
    events::{ChainFinished, ChainHop},
    progress::{ChainProgress, Hop},
};
use crate::{
    components::{
        lightning::Lightning,
        reusable::Reusable,
        rules::HopRange,
        strike::Strike,
        tracked_endpoints::{Owner, TrackedEndpoint, TrackedEndpoints},
    },
    effects::{
        despawn::Despawner,
        spawner::{Spawner, SpawnerItem},
        targeting::finder::{HopRequest, TargetFinder},
    },
    schedule::{pass::SimulationPass, timestep::Timestep},
    simulation::endpoints::TeleportLimit,
    state::{lightning_state::Blocker, spawned::HopStrength},
    util::{
        hierarchy::{Hierarchy, Transforms},
        seed::seed_or_entity,
        warnings::Warnings,
    },
};

#[derive(SystemParam)]
pub struct ChainRunner<'w, 's> {
    finder: TargetFinder<'w, 's>,
    transforms: Transforms<'w, 's>,
    teleport_limit: TeleportLimit<'w>,
    strikes: Query<'w, 's, (&'static Blocker, &'static mut TrackedEndpoints), With<Strike>>,
    warnings: Res<'w, Warnings>,
    despawner: Res<'w, Despawner>,
    hits: Local<'s, EntityHashMap<u32>>,
    commands: Commands<'w, 's>,
}

/// One chain, as it is being advanced.
struct ActiveChain<'a, 'w, 's> {
    timestep: Timestep,
    spawner: &'a SpawnerItem<'w, 's>,
    owner: Owner,
    settings: ChainLightning,
    progress: &'a mut ChainProgress,
    /// The time since its first hop began.
    age: Duration,
}

impl ActiveChain<'_, '_, '_> {
    /// Whether the hops at `depth` must wait for the next frame. A long frame must not let them go back
    /// to a target that an earlier hop would have killed by then.
    fn must_report_before(&self, depth: u32) -> bool {
        let unreported = self.progress.hops.get(self.progress.arrived);
        self.settings.max_hits_per_target > 1
            && unreported.is_some_and(|hop| {
                hop.depth < depth
                    && self.settings.has_arrived(hop.depth, self.settings.start_of_depth(depth))
            })
    }
}

pub fn run_chains(
    InMut(pass): InMut<SimulationPass>,
    mut chains: Query<(Spawner, &ChainLightning, Option<&Reusable>, &mut ChainProgress)>,
    mut runner: ChainRunner,
    mut pending: Local<Vec<(u64, Vec2, Entity)>>,
) {
    let handled = chains.iter().filter(|(spawner, ..)| pass.handles(spawner.clock.real_time));
    pending.extend(handled.map(|(spawner, chain, ..)| {
        let start = chain.from.locate(spawner.transform, |it| runner.transforms.global(it));
        (chain.seed.unwrap_or_default(), start.unwrap_or_default().xy(), spawner.entity)
    }));
    for entity in pass.drain_sorted(&mut pending) {
        let Ok((spawner, chain, reusable, progress)) = chains.get_mut(entity) else { continue };
        if progress.is_over
            || reusable.is_some_and(|reusable| reusable.is_waiting(progress.firings))
        {
            continue;
        }
        let progress = progress.into_inner();
        let chain = &mut ActiveChain {
            timestep: pass.timestep,
            spawner: &spawner,
            owner: Owner { entity, transform: runner.transform_of(&spawner, progress) },
            settings: runner.warnings.clamped(entity, chain, ChainLightning::limit),
            age: spawner.clock.time_since(&mut progress.began, progress.firings),
            progress,
        };
        runner.follow_targets(chain);
        runner.check_growing_hops(chain);
        let has_launched = runner.launch_hops(chain);
        runner.report_arrivals(chain);
        if !has_launched && runner.has_faded(chain) {
            runner.finish(chain, reusable.is_some());
        }
    }
}

impl ChainRunner<'_, '_> {
    /// Returns the chain's global transform. A pooled chain may have been moved and fired since
    /// propagation.
    fn transform_of(&self, spawner: &SpawnerItem, progress: &ChainProgress) -> GlobalTransform {
        let transform = self.transforms.get(spawner.entity, progress.hops.is_empty());
        transform.unwrap_or(*spawner.transform)
    }

    fn follow_targets(&self, chain: &mut ActiveChain) {
        let ActiveChain { owner, settings, progress, .. } = chain;
        progress.restore_endpoints(settings.from);
        let max_move = self.teleport_limit.max_move(settings.range);
        for index in progress.arrived..progress.hops.len() {
            self.follow_conductors(progress, index, owner, max_move);
        }
        let (ChainProgress { endpoints, hops, arrived, .. }, max_range) =
            (progress, settings.range);
        // A growing hop follows a target that teleports, as long as it stays in range.
        let may_teleport = |all: &[TrackedEndpoint], index: usize, to: Vec2| {
            hops[*arrived..].get(index.wrapping_sub(*arrived + 1)).is_some_and(|hop| {
                let from = hop.via.last().unwrap_or(&all[hop.source]).position;
                hop.range
                    .zip(from)
                    .is_none_or(|(range, from)| from.xy().distance(to) <= range.min(max_range))
            })
        };
        endpoints.detach_teleported(owner, &self.transforms, max_move, may_teleport);
        endpoints.0.iter_mut().for_each(|endpoint| endpoint.update(owner, &self.transforms));
    }

    /// Moves a hop's points with their conductors, unless those teleport.
    fn follow_conductors(
        &self,
        progress: &mut ChainProgress,
        index: usize,
        owner: &Owner,
        max_move: f32,
    ) {
        if progress.hops[index].via.is_empty() {
            return;
        }
        let mut ends = TrackedEndpoints(progress.ends_of(index).collect());
        ends.detach_teleported(owner, &self.transforms, max_move, |_, _, _| false);
        for (point, checked) in progress.hops[index].via.iter_mut().zip(ends.0.drain(1..)) {
            *point = checked;
            point.update(owner, &self.transforms);
        }
    }

    /// Updates the hops that have not arrived.
    fn check_growing_hops(&mut self, chain: &mut ActiveChain) {
        let progress = &mut *chain.progress;
        let mut index = progress.arrived;
        while let Some(hop) = progress.hops.get(index) {
            let mut blocked_by = hop.blocked_by;
            if let Ok((blocker, mut endpoints)) = self.strikes.get_mut(hop.strike) {
                blocked_by = blocker.0;
                endpoints.0.clear();
                endpoints.0.extend(progress.ends_of(index));
            }
            let has_missed = progress.endpoints.0[index + 1].is_detached;
            self.set_outcome(progress, index, blocked_by, has_missed);
            index += 1;
        }
    }

    /// Records whether a hop reaches its target. Deeper hops may have started already, and are
    /// cancelled and chosen again if that has changed.
    fn set_outcome(
        &mut self,
        progress: &mut ChainProgress,
        index: usize,
        blocked_by: Option<Entity>,
        has_missed: bool,
    ) {
        let hop = &mut progress.hops[index];
        let reached_before = hop.reaches_target();
        (hop.blocked_by, hop.has_missed) = (blocked_by, has_missed);
        if hop.reaches_target() != reached_before {
            let depth = hop.depth;
            for cancelled in progress.remove_hops_below(depth) {
                self.despawner.despawn(&mut self.commands, cancelled.strike);
            }
        }
    }

    /// Starts all hops that are due, and returns whether there were any.
    fn launch_hops(&mut self, chain: &mut ActiveChain) -> bool {
        let (settings, earlier) = (chain.settings, chain.progress.hops.len());
        while chain.progress.has_hops_left(settings.max_hops)
            && let Some((source, depth)) = chain.progress.next_hop(settings.fan, settings.forks)
            && settings.start_of_depth(depth) <= chain.age
            && !chain.must_report_before(depth)
        {
            chain.progress.spare_caster();
            match self.choose_path(chain, source) {
                Some((ends, range)) => self.launch_hop(chain, source, depth, ends, range),
                None => chain.progress.skip_source(source),
            }
        }
        chain.progress.hops.len() > earlier
    }

    /// Returns the endpoints of the next hop, and the range that limits it.
    fn choose_path(
        &mut self,
        chain: &ActiveChain,
        source: usize,
    ) -> Option<(Vec<TrackedEndpoint>, Option<f32>)> {
        let ActiveChain { timestep, owner, settings, .. } = *chain;
        let (progress, is_first) = (&*chain.progress, chain.progress.hops.is_empty());
        if let Some(caster) = settings.from.entity().filter(|_| is_first) {
            self.transforms.warn_of_no_transform(owner.entity, caster, &self.warnings);
        }
        let from = &progress.endpoints.0[source];
        from.position?;
        self.finder.set_caster(timestep, owner.entity, &progress.endpoints.0[0]);
        progress.count_hits(source, &mut self.hits);
        let request = HopRequest {
            timestep,
            effect: owner.entity,
            filters: chain.spawner.filters(),
            from,
            range: settings.range,
            spared: &progress.spared,
            hits: &self.hits,
            max_hits: settings.max_hits_per_target,
        };
        match settings.first_target.filter(|it| is_first && self.finder.can_aim_at(request, *it)) {
            Some(target) => {
                Some((vec![from.clone(), TrackedEndpoint::new(target.into(), None)], None))
            }
            None => self.finder.find_best(request).map(|path| (path.ends, Some(path.range))),
        }
    }

    fn launch_hop(
        &mut self,
        chain: &mut ActiveChain,
        source: usize,
        depth: u32,
        mut ends: Vec<TrackedEndpoint>,
        range: Option<f32>,
    ) {
        let ActiveChain { timestep, spawner, owner, settings, progress, .. } = chain;
        ends[1..].iter_mut().for_each(|end| end.update(owner, &self.transforms));
        let [_, via @ .., end] = &ends[..] else { return };
        let number = u64::from(progress.firings) << 32 | progress.hops.len() as u64;
        let seed = derive_seed(seed_or_entity(settings.seed, owner.entity), number);
        let lightning = Lightning::through(ends.iter().map(|end| end.of)).with_seed(seed);
        let due = progress.began.unwrap_or_default() + settings.start_of_depth(depth);
        let mut strike =
            spawner.spawn_strike(&mut self.commands, *timestep, lightning, settings.strike, due);
        let strength = settings.strength_at(depth);
        strike.insert_if(HopStrength(strength), || strength < 1.0);
        let blocked_by = match range {
            Some(range) => {
                strike.insert(HopRange(range));
                None
            }
            None => {
                self.finder.trace(*timestep, owner.entity, &ends, None).and_then(|it| it.blocked_by)
            }
        };
        let position = end.position.unwrap_or_default();
        progress.endpoints.0.push(end.clone());
        progress.hops.push(Hop {
            target: end.of.entity().unwrap_or(Entity::PLACEHOLDER),
            strike: strike.id(),
            position: position.xy(),
            z: position.z,
            blocked_by,
            range,
            has_missed: false,
            source,
            depth,
            via: via.to_vec(),
        });
        // The previous target may be gone already.
        strike.insert((TrackedEndpoints(ends), owner.transform));
    }

    fn report_arrivals(&mut self, chain: &mut ActiveChain) {
        let ActiveChain { timestep, owner: Owner { entity, .. }, settings, age, .. } = *chain;
        let progress = &mut *chain.progress;
        while let Some(hop) = progress.hops.get(progress.arrived)
            && settings.has_arrived(hop.depth, age)
        {
            let index = progress.arrived;
            // Trace the hop here, because its strike has not been routed around this frame's
            // obstacles yet.
            let ends: Vec<TrackedEndpoint> = progress.ends_of(index).collect();
            let trace = self.finder.trace(timestep, entity, &ends, hop.range);
            let blocked_by = trace.as_ref().and_then(|trace| trace.blocked_by);
            let event = trace.filter(|_| !hop.has_missed).map(|trace| ChainHop {
                entity,
                index: index as u32,
                depth: hop.depth,
                strength: settings.strength_at(hop.depth),
                from: ends[0].of.entity(),
                conductor: hop.via.last().and_then(|point| point.of.entity()),
                target: hop.target,
                position: trace.aim,
                blocked_by,
            });
            progress.arrived += 1;
            self.set_outcome(progress, index, blocked_by, event.is_none());
            if let Some(event) = event {
                progress.hops[index].position = event.position;
                self.commands.trigger(event);
            }
        }
    }

    fn has_faded(&self, ActiveChain { progress, settings, .. }: &ActiveChain) -> bool {
        !progress.has_hops_left(settings.max_hops)
            && progress.arrived == progress.hops.len()
            && !progress.hops.iter().any(|hop| self.strikes.contains(hop.strike))
    }

    fn finish(&mut self, chain: &mut ActiveChain, is_reusable: bool) {
        chain.progress.is_over = true;
        let entity = chain.owner.entity;
        let hops = chain.progress.hops.iter().filter(|hop| hop.reaches_target()).count() as u32;
        self.commands.trigger(ChainFinished { entity, hops });
        if !is_reusable {
            self.despawner.despawn(&mut self.commands, entity);
        }
    }
}
