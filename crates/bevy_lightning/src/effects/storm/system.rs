//! Spawns the strikes of each storm as they fall due.

use core::time::Duration;

use bevy::{ecs::system::SystemParam, math::Affine2, prelude::*};
use lightning_core::derive_seed;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    aim::{Aim, StormAimer},
    component::Storm,
    events::StrikeWarning,
    progress::{PlannedStrike, StormProgress},
};
use crate::{
    components::{clock::LightningClock, endpoint::Endpoint, lightning::Lightning},
    effects::spawner::{Spawner, SpawnerItem},
    schedule::{
        pass::SimulationPass,
        timestep::{SimulationTime, Timestep},
    },
    util::{
        hierarchy::{Hierarchy, Transforms, affine_2d},
        seed::seed_or_entity,
        warnings::Warnings,
    },
};

/// A frame that takes longer than this in real time is a hitch, and its strikes are dropped.
const HITCH_SECONDS: f32 = 0.3;
/// Further strikes wait for the next frame.
const MAX_STRIKES_PER_FRAME: usize = 500;

#[derive(SystemParam)]
pub struct StormRunner<'w, 's> {
    aimer: StormAimer<'w, 's>,
    transforms: Transforms<'w, 's>,
    strikes: Query<'w, 's, (&'static ChildOf, &'static mut Lightning)>,
    commands: Commands<'w, 's>,
}

/// One storm, as it is being advanced.
struct ActiveStorm<'a, 'w, 's> {
    timestep: Timestep,
    spawner: &'a SpawnerItem<'w, 's>,
    settings: Storm,
    to_world: Affine2,
}

/// A strike whose random moment has come.
struct DueStrike {
    seed: u64,
    /// Its start and end, in the storm's space.
    ends: [Vec2; 2],
    /// That moment, on the storm's clock.
    due: Duration,
}

pub fn run_storms(
    InMut(pass): InMut<SimulationPass>,
    mut storms: Query<(Spawner, &Storm, &mut StormProgress)>,
    time: SimulationTime,
    warnings: Res<Warnings>,
    mut pending: Local<Vec<(u64, Vec2, Entity)>>,
    mut runner: StormRunner,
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
        let to_world = affine_2d(&runner.transforms.global(entity).unwrap_or(*spawner.transform));
        let active =
            &ActiveStorm { timestep: pass.timestep, spawner: &spawner, settings: storm, to_world };
        for _ in 0..MAX_STRIKES_PER_FRAME {
            let Some(strike) = take_due_strike(&mut progress, &storm, &spawner) else { break };
            if storm.warning > 0.0 {
                progress.planned.push(runner.plan(active, &strike));
            } else {
                runner.start_at_once(active, &strike);
            }
        }
        let mut starts_left = MAX_STRIKES_PER_FRAME;
        progress.planned.retain_mut(|planned| {
            runner.hold_in_place(active, planned);
            runner.advance_planned(active, planned, &mut starts_left);
            planned.warns_at.or(planned.starts_at).is_some() || planned.strike.is_some()
        });
    }
}

impl<'a, 'w, 's> ActiveStorm<'a, 'w, 's> {
    fn aim_from(&self, from: Vec2) -> Aim<'a, 'w, 's> {
        Aim {
            timestep: self.timestep,
            storm: self.spawner,
            from,
            seek_radius: self.settings.seek_radius,
        }
    }
}

impl StormRunner<'_, '_> {
    fn start_at_once(&mut self, storm: &ActiveStorm, strike: &DueStrike) {
        let target =
            (storm.settings.seek_radius > 0.0).then(|| self.plan(storm, strike).target).flatten();
        let [from, to] = strike.ends;
        self.spawn(storm, strike.seed, from, target.map_or(to.into(), Endpoint::from), strike.due);
    }

    /// Chooses where a strike lands, and times it so that it hits `warning` seconds after its warning.
    fn plan(&mut self, storm: &ActiveStorm, strike: &DueStrike) -> PlannedStrike {
        let [from, to] = strike.ends.map(|end| storm.to_world.transform_point2(end));
        let seek_center = self.aimer.landing(storm.aim_from(from), to);
        let target = self.aimer.seek(storm.aim_from(from), seek_center);
        let target_position = target.map(|target| target.position.xy());
        let lead = storm.settings.warning - storm.settings.strike.grow;
        let after = |seconds: f32| {
            strike.due.saturating_add(Duration::from_secs_f32(seconds.max(0.0).abs()))
        };
        PlannedStrike {
            seed: strike.seed,
            from,
            to: target_position.unwrap_or(to),
            seek_center,
            target: target.map(|target| target.entity),
            position: target_position.unwrap_or(seek_center),
            warns_at: Some(after(-lead)),
            starts_at: Some(after(lead)),
            strike: None,
        }
    }

    /// Triggers a planned strike's warning and starts it, when their times come.
    fn advance_planned(
        &mut self,
        storm: &ActiveStorm,
        planned: &mut PlannedStrike,
        starts_left: &mut usize,
    ) {
        let (entity, now) = (storm.spawner.entity, storm.spawner.clock.elapsed());
        let PlannedStrike { seed, from, to, seek_center, target, position, .. } = *planned;
        if planned.warns_at.take_if(|time| *time <= now).is_some() {
            self.commands.trigger(StrikeWarning { entity, position, target });
        }
        let Some(due) = planned.starts_at.take_if(|time| *time <= now && *starts_left > 0) else {
            return;
        };
        *starts_left -= 1;
        let target =
            target.filter(|it| self.aimer.still_seeks(storm.aim_from(from), seek_center, *it));
        let to_local = storm.to_world.inverse();
        let end = target.map_or(to_local.transform_point2(to).into(), Endpoint::from);
        planned.strike = Some(self.spawn(storm, seed, to_local.transform_point2(from), end, due));
    }

    /// Keeps a strike that has started at its place in the world, although it is the child of a storm
    /// that may move.
    fn hold_in_place(&mut self, storm: &ActiveStorm, planned: &mut PlannedStrike) {
        let Some(strike) = planned.strike else { return };
        // A cloned storm lists the strikes of its original.
        let own = self
            .strikes
            .get_mut(strike)
            .ok()
            .filter(|(child_of, _)| child_of.parent() == storm.spawner.entity);
        let Some((_, mut lightning)) = own else {
            planned.strike = None;
            return;
        };
        let to_local = storm.to_world.inverse();
        lightning.from = to_local.transform_point2(planned.from).into();
        if let Endpoint::Point(to) = &mut lightning.to {
            *to = to_local.transform_point2(planned.to);
        }
    }

    fn spawn(
        &mut self,
        storm: &ActiveStorm,
        seed: u64,
        from: Vec2,
        to: Endpoint,
        due: Duration,
    ) -> Entity {
        let lightning = Lightning::between(from, to).with_seed(seed);
        storm
            .spawner
            .spawn_strike(&mut self.commands, storm.timestep, lightning, storm.settings.strike, due)
            .id()
    }
}

/// Restarts the wait for the next strike after a hitch or a rewind, and rescales it to a new `rate`.
fn update_wait(progress: &mut StormProgress, rate: f32, clock: &LightningClock, max_seconds: f32) {
    let now = clock.elapsed();
    let previous = core::mem::replace(&mut progress.previous_frame, now);
    let max_seconds = clock.speed.max(1.0) * max_seconds;
    let has_jumped =
        now.checked_sub(previous).is_none_or(|delta| delta.as_secs_f32() > max_seconds);
    // A warned strike must still come if the clock is set back.
    if let Some(rewind) = previous.checked_sub(now).filter(|rewind| !rewind.is_zero()) {
        let times =
            progress.planned.iter_mut().flat_map(|it| [&mut it.warns_at, &mut it.starts_at]);
        times.flatten().for_each(|time| *time = time.saturating_sub(rewind));
    }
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

/// Returns the next strike, if its time has come.
fn take_due_strike(
    progress: &mut StormProgress,
    storm: &Storm,
    spawner: &SpawnerItem,
) -> Option<DueStrike> {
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
    let ends = storm.ends([(); 2].map(|()| Vec2::from_array(random.random())));
    Some(DueStrike { seed, ends, due })
}
