//! Spawns the strikes of each storm as they fall due.

use core::time::Duration;

use bevy::{ecs::system::SystemParam, prelude::*};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    component::Storm,
    events::StrikeWarning,
    progress::{PlannedStrike, StormProgress},
};
use crate::{
    components::{endpoint::Endpoint, lightning::Lightning, strike::StrikeProgress},
    effects::{
        kit::{
            commands::SpawnerCommands,
            query::{ActiveSpawner, SpawnerQuery},
        },
        targeting::{
            request::{Found, Search},
            search::TargetSearch,
        },
    },
    util::{hierarchy::affine_2d, warnings::Warnings},
};

/// Further strikes wait for the next frame.
const MAX_STRIKES_PER_FRAME: usize = 500;

#[derive(SystemParam)]
pub struct StormRunner<'w, 's> {
    search: TargetSearch<'w, 's, (Storm, StormProgress, Lightning)>,
    strikes: Query<'w, 's, (&'static ChildOf, &'static StrikeProgress, &'static mut Lightning)>,
    placed: Query<'w, 's, (), With<Transform>>,
    commands: SpawnerCommands<'w, 's>,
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
    mut storms: SpawnerQuery<Storm>,
    mut progresses: Query<&mut StormProgress>,
    warnings: Res<Warnings>,
    mut runner: StormRunner,
) {
    for (effect, storm) in storms.iter_mut() {
        let Ok(mut progress) = progresses.get_mut(effect.entity) else { continue };
        let storm = &warnings.clamped(effect.entity, &*storm, Storm::limit);
        update_wait(&mut progress, storm.rate, &effect);
        let waiting = progress.planned.iter().filter(|planned| planned.starts_at.is_some());
        waiting.filter_map(|planned| planned.target).for_each(|target| runner.search.claim(target));
        for _ in 0..MAX_STRIKES_PER_FRAME {
            let Some(strike) = take_due_strike(&mut progress, storm, &effect) else { break };
            if storm.warning > 0.0 {
                progress.planned.push(runner.plan(&effect, storm, &strike));
            } else {
                let found =
                    (storm.seek_radius > 0.0).then(|| runner.seek(&effect, storm, &strike).1);
                let to = found.flatten().and_then(|found| found.endpoints().last());
                let lightning =
                    Lightning::between(strike.ends[0], to.unwrap_or(strike.ends[1].into()));
                runner.commands.spawn(
                    &effect,
                    strike.due,
                    (lightning.with_seed(strike.seed), storm.strike),
                );
            }
        }
        let mut starts_left = MAX_STRIKES_PER_FRAME;
        progress.planned.retain_mut(|planned| {
            runner.advance_planned(&effect, storm, planned, &mut starts_left);
            planned.warns_at.or(planned.starts_at).is_some() || planned.strike.is_some()
        });
    }
}

impl StormRunner<'_, '_> {
    /// Returns where a strike would land, and the entity that draws it from there.
    fn seek(
        &mut self,
        effect: &ActiveSpawner,
        storm: &Storm,
        strike: &DueStrike,
    ) -> (Vec2, Option<Found>) {
        let [from, to] = strike.ends.map(|end| affine_2d(&effect.transform).transform_point2(end));
        let landing = self.search.landing(effect, from, to);
        let search = Search::from_sky(from, landing, storm.seek_radius);
        (
            landing,
            (storm.seek_radius > 0.0).then(|| self.search.find(effect, search).pop()).flatten(),
        )
    }

    /// Chooses where a strike lands, and times it so that it hits `warning` seconds after its warning.
    fn plan(&mut self, effect: &ActiveSpawner, storm: &Storm, strike: &DueStrike) -> PlannedStrike {
        let [from, to] = strike.ends.map(|end| affine_2d(&effect.transform).transform_point2(end));
        let (seek_center, found) = self.seek(effect, storm, strike);
        let lead = storm.warning - storm.strike.grow;
        let after = |seconds: f32| {
            strike.due.saturating_add(Duration::from_secs_f32(seconds.max(0.0).abs()))
        };
        PlannedStrike {
            seed: strike.seed,
            from,
            to: found.as_ref().map_or(to, |found| found.position),
            seek_center,
            target: found.as_ref().map(|found| found.target),
            position: found.map_or(seek_center, |found| found.position),
            warns_at: Some(after(-lead)),
            starts_at: Some(after(lead)),
            strike: None,
        }
    }

    /// Triggers a planned strike's warning and starts it, when their times come. It then keeps the strike at
    /// its place in the world, although that is the child of a storm that may move.
    fn advance_planned(
        &mut self,
        effect: &ActiveSpawner,
        storm: &Storm,
        planned: &mut PlannedStrike,
        starts_left: &mut usize,
    ) {
        let (entity, now) = (effect.entity, effect.clock.elapsed());
        let PlannedStrike { seed, from, to, target, position, .. } = *planned;
        if planned.warns_at.take_if(|time| *time <= now).is_some() {
            self.commands.report(entity, move |to| StrikeWarning {
                entity: to.entity,
                position,
                target,
            });
        }
        let local =
            |point: Vec2| affine_2d(&effect.transform).inverse().transform_point2(point).into();
        let mut aim = |target: Option<Entity>| -> Endpoint {
            let search = Search::from_sky(from, position, storm.seek_radius);
            let found = target.and_then(|it| self.search.find(effect, search.among(&[it])).pop());
            found.and_then(|found| found.endpoints().last()).unwrap_or_else(|| local(to))
        };
        if let Some(due) = planned.starts_at.take_if(|time| *time <= now && *starts_left > 0) {
            *starts_left -= 1;
            let lightning = Lightning::between(local(from), aim(target)).with_seed(seed);
            planned.strike = Some(self.commands.spawn(effect, due, (lightning, storm.strike)));
        } else if let Some((child_of, status, mut lightning)) = planned.strike.and_then(|it| self.strikes.get_mut(it).ok())
            // A cloned storm lists the strikes of its original.
            && child_of.parent() == entity
        {
            lightning.from = local(from);
            if lightning.to.entity().is_none_or(|it| !status.has_hit() && self.placed.contains(it))
            {
                lightning.to = aim(lightning.to.entity());
            }
        } else {
            planned.strike = None;
        }
    }
}

/// Restarts the wait for the next strike after a hitch or a rewind, and rescales it to a new `rate`.
fn update_wait(progress: &mut StormProgress, rate: f32, effect: &ActiveSpawner) {
    let now = effect.clock.elapsed();
    let previous = core::mem::replace(&mut progress.previous_frame, now);
    let has_jumped =
        now.checked_sub(previous).is_none_or(|delta| delta.as_secs_f32() > effect.hitch_seconds);
    // A warned strike must still come if the clock is set back.
    if let Some(rewind) = previous.checked_sub(now).filter(|rewind| !rewind.is_zero()) {
        let times =
            progress.planned.iter_mut().flat_map(|it| [&mut it.warns_at, &mut it.starts_at]);
        times.flatten().for_each(|time| *time = time.saturating_sub(rewind));
    }
    // A storm that is added to a running clock has nothing to catch up on.
    if progress.rate.is_none() && !effect.is_new || has_jumped {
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
    effect: &ActiveSpawner,
) -> Option<DueStrike> {
    let seed = effect.seed_of(progress.fired);
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    // Exponential waits make the strikes independent of one another, as in a real storm.
    let wait = -libm::logf(random.random_range(1e-6..0.9999)) / storm.rate.abs();
    let due = progress.waiting_since.checked_add(Duration::try_from_secs_f32(wait).ok()?)?;
    if due > effect.clock.elapsed() - effect.clock.since_stop() {
        return None;
    }
    progress.fired = progress.fired.wrapping_add(1);
    progress.waiting_since = due;
    let ends = storm.ends([(); 2].map(|()| Vec2::from_array(random.random())));
    Some(DueStrike { seed, ends, due })
}
