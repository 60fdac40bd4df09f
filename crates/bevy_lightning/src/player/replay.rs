//! Takes the players that seek from their start to the new time, with the systems of the real simulation.

use core::time::Duration;

use bevy::{ecs::system::SystemState, prelude::*};

use super::progress::PlayerProgress;
use crate::{
    components::clock::LightningClock,
    schedule::step::{CurrentStep, ReplaySchedule},
    state::descendants::SpawnedDescendants,
};

/// A layer that a hit starts can be two steps old. That must be less than a hitch, in which a storm drops strikes.
const STEP: Duration = Duration::from_millis(125);
/// All that is earlier is passed in one step, so that any seek takes a limited time.
const MAX_REPLAYED: Duration = Duration::from_secs(60);
/// At the end, steps of no length let hits start their layers, and strikes and chains finish. Each takes one.
const QUIET_STEPS: u32 = 2;
const MAX_FINAL_STEPS: u32 = 100;

struct Seek {
    player: Entity,
    until: Duration,
    /// The player and all that it has spawned.
    entities: Vec<Entity>,
}

pub fn replay_players(
    world: &mut World,
    players: &mut QueryState<(Entity, &LightningClock, &mut PlayerProgress)>,
    descendants: &mut SystemState<SpawnedDescendants>,
) {
    let replaying = players.iter_mut(world).filter(|(_, clock, _)| clock.is_replaying);
    let mut seeks: Vec<Seek> = replaying
        .map(|(player, _, mut progress)| Seek {
            player,
            until: progress.seeks_to.take().unwrap_or_default(),
            entities: Vec::new(),
        })
        .collect();
    if seeks.is_empty() {
        return;
    }
    world.resource_mut::<CurrentStep>().is_replay = true;
    let (mut quiet_steps, mut final_steps) = (0, 0);
    while quiet_steps < QUIET_STEPS && final_steps < MAX_FINAL_STEPS {
        world.run_schedule(ReplaySchedule);
        let (mut has_advanced, mut has_changed) = (false, false);
        for seek in &mut seeks {
            let Ok(descendants) = descendants.get(world) else { continue };
            let entities: Vec<Entity> =
                [seek.player].into_iter().chain(descendants.of(seek.player)).collect();
            has_changed |= entities != seek.entities;
            seek.entities = entities;
            let delta = next_step(world, seek).unwrap_or_default();
            has_advanced |= !delta.is_zero();
            for_each_clock(world, seek, |clock| clock.replay(delta));
        }
        quiet_steps = if has_advanced || has_changed { 0 } else { quiet_steps + 1 };
        final_steps += u32::from(!has_advanced);
    }
    world.resource_mut::<CurrentStep>().is_replay = false;
    seeks.iter().for_each(|seek| for_each_clock(world, seek, |clock| clock.is_replaying = false));
}

fn next_step(world: &World, Seek { player, until, .. }: &Seek) -> Option<Duration> {
    let now = world.get::<LightningClock>(*player)?.elapsed();
    let next = now.saturating_add(STEP).max(until.saturating_sub(MAX_REPLAYED)).min(*until);
    // A figure that is held goes on from the step in which it is released.
    let release = world.get::<PlayerProgress>(*player)?.released_at.filter(|time| *time > now);
    next.min(release.unwrap_or(next)).checked_sub(now)
}

fn for_each_clock(world: &mut World, seek: &Seek, change: impl Fn(&mut LightningClock)) {
    for entity in &seek.entities {
        if let Some(mut clock) = world.get_mut::<LightningClock>(*entity) {
            change(&mut clock);
        }
    }
}
