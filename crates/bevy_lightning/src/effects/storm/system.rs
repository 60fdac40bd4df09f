//! Spawns the strikes of each storm as they fall due.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::derive_seed;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::component::{Storm, StormProgress};
use crate::{
    components::{clock::LightningClock, lightning::Lightning},
    effects::spawner::{Spawner, SpawnerItem},
    schedule::{pass::SimulationPass, timestep::SimulationTime},
    util::{seed::seed_or_entity, warnings::Warnings},
};

/// A frame that takes longer than this in real time is a hitch, and its strikes are dropped.
const HITCH_SECONDS: f32 = 0.3;
/// Further strikes wait for the next frame.
const MAX_STRIKES_PER_FRAME: usize = 500;

pub fn run_storms(
    InMut(pass): InMut<SimulationPass>,
    mut storms: Query<(Spawner, &Storm, &mut StormProgress)>,
    time: SimulationTime,
    warnings: Res<Warnings>,
    mut pending: Local<Vec<(u64, Vec2, Entity)>>,
    mut commands: Commands,
) {
    let max_game_seconds = time.max_seconds_without_hitch(pass.timestep, HITCH_SECONDS);
    // The order of spawning decides the order of queries, so it must not depend on entity ids.
    let handled = storms.iter().filter(|(spawner, ..)| pass.handles(spawner.clock.real_time));
    pending.extend(handled.map(|(spawner, storm, _)| {
        let position = spawner.transform.translation().xy() + storm.to.min;
        (storm.seed.unwrap_or_default(), position, spawner.entity)
    }));
    for entity in pass.drain_sorted(&mut pending) {
        let Ok((spawner, storm, mut progress)) = storms.get_mut(entity) else { continue };
        let storm = warnings.clamped(entity, storm, Storm::limit);
        let max_seconds = if spawner.clock.real_time { HITCH_SECONDS } else { max_game_seconds };
        update_wait(&mut progress, storm.rate, spawner.clock, max_seconds);
        for _ in 0..MAX_STRIKES_PER_FRAME {
            let Some((lightning, due)) = take_due_strike(&mut progress, &storm, &spawner) else {
                break;
            };
            spawner.spawn_strike(&mut commands, pass.timestep, lightning, storm.strike, due);
        }
    }
}

/// Restarts the wait for the next strike after a hitch or a rewind, and rescales it to a new `rate`.
fn update_wait(progress: &mut StormProgress, rate: f32, clock: &LightningClock, max_seconds: f32) {
    let now = clock.elapsed();
    let previous = core::mem::replace(&mut progress.previous_frame, now);
    let max_seconds = clock.speed.max(1.0) * max_seconds;
    let has_jumped =
        now.checked_sub(previous).is_none_or(|delta| delta.as_secs_f32() > max_seconds);
    // A storm that is added to a running clock has nothing to catch up on.
    if progress.rate.is_none() && !clock.is_new() || has_jumped {
        progress.waiting_since = now;
    }
    if let Some(old_rate) = progress.rate.replace(rate).filter(|old| *old != rate) {
        // The fraction of the wait that has passed is kept, so the rate may change in every frame.
        let waited = previous.saturating_sub(progress.waiting_since).as_secs_f32() * old_rate;
        let at_new_rate = Duration::try_from_secs_f32(waited / rate).unwrap_or_default();
        progress.waiting_since = previous.min(now).saturating_sub(at_new_rate);
    }
}

/// Returns the next strike and its time on the storm's clock, if that time has come.
fn take_due_strike(
    progress: &mut StormProgress,
    storm: &Storm,
    spawner: &SpawnerItem,
) -> Option<(Lightning, Duration)> {
    let seed = derive_seed(seed_or_entity(storm.seed, spawner.entity), progress.fired);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    // Exponential waits make the strikes independent of one another, as in a real storm.
    let wait = -libm::logf(random.random_range(1e-6..0.9999)) / storm.rate.abs();
    let due = progress.waiting_since.checked_add(Duration::try_from_secs_f32(wait).ok()?)?;
    if due > spawner.clock.elapsed() {
        return None;
    }
    progress.fired = progress.fired.wrapping_add(1);
    progress.waiting_since = due;
    let lightning = storm.ends([(); 2].map(|()| Vec2::from_array(random.random())));
    Some((lightning.with_seed(seed), due))
}
