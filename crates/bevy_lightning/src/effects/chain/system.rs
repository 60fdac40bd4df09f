//! Advances each chain: it follows its targets, starts new hops and reports those that arrive.

use core::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::derive_seed;

use super::{
    component::ChainLightning,
    events::{ChainFinished, ChainHop},
    progress::{ChainProgress, Hop},
    targets::{HopRequest, TargetFinder},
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
    },
    schedule::{pass::SimulationPass, timestep::Timestep},
    simulation::endpoints::TeleportLimit,
    state::lightning_state::Blocker,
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
        let ChainProgress { endpoints, hops, arrived, .. } = progress;
        // A growing hop follows a target that teleports, as long as it stays in range.
        let may_teleport = |all: &[TrackedEndpoint], index: usize, to: Vec2| {
            index > *arrived
                && hops[index - 1]
                    .range
                    .zip(all[index - 1].position)
                    .is_none_or(|(range, from)| from.xy().distance(to) <= range)
        };
        let max_move = self.teleport_limit.max_move(settings.range);
        endpoints.detach_teleported(owner, &self.transforms, max_move, may_teleport);
        endpoints.0.iter_mut().for_each(|endpoint| endpoint.update(owner, &self.transforms));
    }

    /// Updates the hops that have not arrived. Later hops may start before an earlier one arrives,
    /// and are cancelled while that one cannot reach its target.
    fn check_growing_hops(&mut self, chain: &mut ActiveChain) {
        let progress = &mut *chain.progress;
        for index in progress.arrived..progress.hops.len() {
            let hop = &mut progress.hops[index];
            hop.has_missed = progress.endpoints.0[index + 1].is_detached;
            if let Ok((blocker, mut endpoints)) = self.strikes.get_mut(hop.strike) {
                hop.blocked_by = blocker.0;
                endpoints.0.clear();
                endpoints.0.extend_from_slice(&progress.endpoints.0[index..=index + 1]);
            }
            if !hop.reaches_target() {
                self.cancel_hops_after(index, progress);
                return;
            }
        }
    }

    fn cancel_hops_after(&mut self, index: usize, progress: &mut ChainProgress) {
        progress.endpoints.0.truncate(index + 2);
        progress.out_of_targets = false;
        for hop in progress.hops.drain(index + 1..) {
            self.despawner.despawn(&mut self.commands, hop.strike);
        }
    }

    /// Starts all hops that are due, and returns whether there were any.
    fn launch_hops(&mut self, chain: &mut ActiveChain) -> bool {
        let earlier = chain.progress.hops.len();
        while chain.progress.has_hops_left(chain.settings.max_hops)
            && chain.progress.hops.last().is_none_or(Hop::reaches_target)
            && chain.settings.start_of_hop(chain.progress.hops.len()) <= chain.age
        {
            chain.progress.spare_caster();
            match self.choose_target(chain) {
                Some((target, range)) => self.launch_hop(chain, target, range),
                None => chain.progress.out_of_targets = true,
            }
        }
        chain.progress.hops.len() > earlier
    }

    /// Returns the next target, and the range that limits the hop to it.
    fn choose_target(&mut self, chain: &ActiveChain) -> Option<(Entity, Option<f32>)> {
        let is_first = chain.progress.hops.is_empty();
        if let Some(caster) = chain.settings.from.entity().filter(|_| is_first) {
            self.transforms.warn_of_no_transform(chain.owner.entity, caster, &self.warnings);
        }
        let request =
            HopRequest { timestep: chain.timestep, chain: chain.spawner, progress: chain.progress };
        let first_target = chain.settings.first_target.filter(|_| is_first);
        self.finder.choose(request, first_target, chain.settings.range)
    }

    fn launch_hop(&mut self, chain: &mut ActiveChain, target: Entity, range: Option<f32>) {
        let ActiveChain { timestep, spawner, owner, settings, progress, .. } = chain;
        let index = progress.hops.len();
        let mut end = TrackedEndpoint::new(target.into(), None);
        end.update(owner, &self.transforms);
        let position = end.position.unwrap_or_default();
        progress.endpoints.0.push(end);
        let ends = &progress.endpoints.0[index..];

        let number = u64::from(progress.firings) << 32 | index as u64;
        let seed = derive_seed(seed_or_entity(settings.seed, owner.entity), number);
        let lightning = Lightning::between(ends[0].of, target).with_seed(seed);
        let due = progress.began.unwrap_or_default() + settings.start_of_hop(index);
        let mut strike =
            spawner.spawn_strike(&mut self.commands, *timestep, lightning, settings.strike, due);
        // The previous target may be gone already.
        strike.insert((TrackedEndpoints(ends.to_vec()), owner.transform));
        let blocked_by = match range {
            Some(range) => {
                strike.insert(HopRange(range));
                None
            }
            None => self.finder.trace(*timestep, owner.entity, ends, None).0,
        };
        progress.hops.push(Hop {
            target,
            strike: strike.id(),
            position: position.xy(),
            z: position.z,
            blocked_by,
            range,
            has_missed: false,
        });
    }

    fn report_arrivals(&mut self, chain: &mut ActiveChain) {
        let ActiveChain { timestep, owner: Owner { entity, .. }, settings, age, .. } = *chain;
        let progress = &mut *chain.progress;
        let has_arrived = |index: usize| {
            age.checked_sub(settings.start_of_hop(index))
                .is_some_and(|age| age.as_secs_f32() >= settings.strike.grow)
        };
        while progress.arrived < progress.hops.len() && has_arrived(progress.arrived) {
            let index = progress.arrived;
            progress.arrived += 1;
            // Trace the hop here, because its strike has not been routed around this frame's
            // obstacles yet.
            let (hop, ends) = (&mut progress.hops[index], &progress.endpoints.0[index..=index + 1]);
            let (blocked_by, end) = self.finder.trace(timestep, entity, ends, hop.range);
            hop.has_missed |= end.is_none();
            (hop.blocked_by, hop.position) = (blocked_by, end.unwrap_or(hop.position));
            if !hop.has_missed {
                let Hop { target, position, .. } = *hop;
                let index = index as u32;
                self.commands.trigger(ChainHop { entity, index, target, position, blocked_by });
            }
            if !hop.reaches_target() {
                self.cancel_hops_after(index, progress);
                progress.out_of_targets = true;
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
