//! Advances each chain: it follows its targets, starts new hops, and ends when they have faded.

use bevy::{
    ecs::{
        entity::{EntityHashMap, EntityHashSet},
        system::SystemParam,
    },
    prelude::*,
};

use super::{
    component::ChainLightning,
    events::ChainFinished,
    progress::{ChainProgress, EarlierShots, Hop},
};
use crate::{
    components::{
        reusable::Reusable,
        strike::Strike,
        tracked_endpoints::{TrackedEndpoint, TrackedEndpoints},
    },
    effects::{
        kit::{
            commands::SpawnerCommands,
            query::{ActiveSpawner, SpawnerQuery},
            tracker::EndpointTracker,
        },
        targeting::{
            request::{Found, Search},
            search::TargetSearch,
        },
    },
    state::spawned::HopStrength,
    util::warnings::Warnings,
};

#[derive(SystemParam)]
pub struct ChainRunner<'w, 's> {
    search: TargetSearch<'w, 's, (ChainLightning, ChainProgress, EarlierShots, TrackedEndpoints)>,
    tracker: EndpointTracker<'w, 's>,
    strikes: Query<'w, 's, (&'static mut TrackedEndpoints, Has<HopStrength>), With<Strike>>,
    commands: SpawnerCommands<'w, 's>,
}

pub fn run_chains(
    mut chains: SpawnerQuery<ChainLightning>,
    mut shots: Query<(&mut EarlierShots, &mut ChainProgress, Option<&Reusable>)>,
    warnings: Res<Warnings>,
    mut runner: ChainRunner,
) {
    for (effect, chain) in chains.iter_mut() {
        let Ok((mut earlier, mut latest, reusable)) = shots.get_mut(effect.entity) else {
            continue;
        };
        let chain = &warnings.clamped(effect.entity, &*chain, ChainLightning::limit);
        let is_waiting = reusable.is_some_and(|it| it.is_waiting(latest.firings));
        for shot in
            earlier.0.iter_mut().chain([&mut *latest]).filter(|it| !it.is_over && !is_waiting)
        {
            runner.follow_targets(&effect, chain, shot);
            let has_faded = !shot.hops.iter().any(|hop| runner.strikes.contains(hop.strike));
            runner.launch_hops(&effect, chain, shot);
            if has_faded && shot.arrived == shot.hops.len() && !shot.has_hops_left(chain.max_hops) {
                shot.is_over = true;
                let hops = shot.hops.iter().filter(|hop| hop.reaches_target()).count() as u32;
                runner
                    .commands
                    .report(effect.entity, move |to| ChainFinished { entity: to.entity, hops });
                if reusable.is_none() {
                    runner.commands.despawn(effect.entity);
                }
            }
        }
        earlier.0.retain(|shot| !shot.is_over);
    }
}

impl ChainRunner<'_, '_> {
    /// Updates the chain's endpoints, and gives them to the strikes that are still growing.
    fn follow_targets(
        &mut self,
        effect: &ActiveSpawner,
        chain: &ChainLightning,
        shot: &mut ChainProgress,
    ) {
        shot.restore_endpoints(chain.from);
        // A hop's points move with their conductors, unless those teleport.
        for index in shot.arrived..shot.hops.len() {
            if !shot.hops[index].via.is_empty() {
                let mut ends = TrackedEndpoints(shot.ends_of(index).collect());
                self.tracker.follow(effect, &mut ends, chain.range, |_, _, _| false);
                let points = shot.hops[index].via.iter_mut();
                points.zip(ends.0.drain(1..)).for_each(|(point, followed)| *point = followed);
            }
        }
        let ChainProgress { endpoints, hops, arrived, .. } = shot;
        let mut teleported_at: Option<u32> = None;
        // A growing hop follows a target that teleports, as long as it stays in range.
        let may_teleport = |all: &[TrackedEndpoint], index: usize, to: Vec2| {
            let Some(hop) = hops[*arrived..].get(index.wrapping_sub(*arrived + 1)) else {
                return false;
            };
            let is_in_range = |hop: &Hop, other_end: &TrackedEndpoint| {
                let limit = hop.range.zip(other_end.position);
                limit.is_none_or(|(range, end)| end.xy().distance(to) <= range.min(chain.range))
            };
            let is_followed = is_in_range(hop, hop.via.last().unwrap_or(&all[hop.source]));
            let mut onward = hops.iter().zip(&all[1..]).filter(|(next, _)| next.source == index);
            if is_followed
                && onward.any(|(next, end)| !is_in_range(next, next.via.first().unwrap_or(end)))
            {
                teleported_at.get_or_insert(hop.depth);
            }
            is_followed
        };
        self.tracker.follow(effect, endpoints, chain.range, may_teleport);
        // The hops that have left that target no longer reach, so they are chosen again.
        if let Some(depth) = teleported_at {
            shot.remove_hops_below(depth).for_each(|hop| self.commands.despawn(hop.strike));
        }
        for index in shot.arrived..shot.hops.len() {
            let Hop { strike, depth, .. } = shot.hops[index];
            let Ok((mut endpoints, has_strength)) = self.strikes.get_mut(strike) else { continue };
            endpoints.0 = shot.ends_of(index).collect();
            // It marks a strike as a hop, and one from an older scene may lack it.
            if !has_strength {
                let strength = HopStrength(chain.strength_at(depth));
                self.commands.commands.entity(strike).try_insert(strength);
            }
        }
    }

    /// Starts all hops that are due.
    fn launch_hops(
        &mut self,
        effect: &ActiveSpawner,
        chain: &ChainLightning,
        shot: &mut ChainProgress,
    ) {
        let age = effect.clock.time_since(&mut shot.began, shot.firings);
        let (mut hits, mut counted): (EntityHashMap<u32>, usize) = default();
        while shot.has_hops_left(chain.max_hops)
            && let Some((source, depth, left)) = shot.next_hop(chain.fan, chain.forks)
            && chain.start_of_depth(depth) <= age
            && !must_wait_for_arrival(chain, shot, depth)
        {
            shot.spare_caster();
            shot.hops[counted..].iter().for_each(|hop| *hits.entry(hop.target).or_default() += 1);
            counted = shot.hops.len();
            let siblings: EntityHashSet = shot.hops_from(source).map(|hop| hop.target).collect();
            let priority = |target: Entity| {
                let hits = hits.get(&target).copied().unwrap_or(0);
                (hits < chain.max_hits_per_target && !siblings.contains(&target)).then_some(hits)
            };
            let (ends, count) = (&shot.endpoints.0, left.min(chain.max_hops as usize - counted));
            let search = Search::new(chain.range).with_count(count).with_priority(&priority);
            let search = search.with_tracked_caster(&ends[0], &shot.spared);
            let previous = ends.get(source).filter(|_| source > 0);
            let search = previous.map_or(search, |previous| search.after_tracked(previous));
            let first = chain.first_target.filter(|_| counted == 0);
            let found = match first.and_then(|target| self.search.aim(effect, search, target)) {
                Some(aimed) => vec![aimed],
                None => self.search.find(effect, search),
            };
            if found.len() < count && found.first().is_none_or(|first| first.range.is_finite()) {
                shot.skip_source(source);
            }
            for found in found {
                self.launch_hop(effect, chain, shot, (source, depth), found);
            }
        }
    }

    fn launch_hop(
        &mut self,
        effect: &ActiveSpawner,
        chain: &ChainLightning,
        shot: &mut ChainProgress,
        (source, depth): (usize, u32),
        found: Found,
    ) {
        let [_, via @ .., end] = &found.ends[..] else { return };
        let seed = effect.seed_of(u64::from(shot.firings) << 32 | shot.hops.len() as u64);
        let due = shot.began.unwrap_or_default() + chain.start_of_depth(depth);
        let strike = (found.lightning(seed), chain.strike, HopStrength(chain.strength_at(depth)));
        shot.endpoints.0.push(end.clone());
        shot.hops.push(Hop {
            target: found.target,
            strike: self.commands.spawn(effect, due, strike),
            position: found.position,
            z: end.position.unwrap_or_default().z,
            blocked_by: None,
            range: Some(found.range).filter(|range| range.is_finite()),
            has_arrived: false,
            has_missed: false,
            source,
            depth,
            via: via.to_vec(),
        });
    }
}

/// Whether the hops at `depth` must wait for the next frame. A long frame must not let them go back to a
/// target that an earlier hop would have killed by then.
fn must_wait_for_arrival(chain: &ChainLightning, shot: &ChainProgress, depth: u32) -> bool {
    let growing = shot.hops.get(shot.arrived).filter(|hop| hop.depth < depth);
    chain.max_hits_per_target > 1
        && growing.is_some_and(|hop| {
            chain.start_of_depth(depth - hop.depth).as_secs_f32() >= chain.strike.grow
        })
}
