use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{derive_seed, limits::Faults};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::{
    round::{Round, seed_or_own},
    spawner::Spawner,
};
use crate::{
    Lightning, LightningClock, LightningStyle, Strike, leftovers::reset, state::Pass,
    warnings::Warnings,
};

const MAX_RATE: f32 = 1000.0;
/// A frame that takes longer than this in real time is a hitch, and its strikes are dropped.
const MAX_LATENESS_SECONDS: f32 = 0.3;
/// Further strikes wait for the next frame.
const MAX_STRIKES_PER_FRAME: usize = 500;

/// Fires strikes from one region to another, at random moments.
///
/// Each strike is a child of this entity, and takes its style, preset, rules, z and `RenderLayers`.
/// Events are triggered on the strikes and not on the storm, so hear them with a global observer, in which
/// [`Struck::spawner`](crate::Struck::spawner) is the storm.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, StormProgress)]
#[component(on_remove = forget_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct Storm {
    /// Where strikes start, in this entity's space.
    pub from: Rect,
    /// Where they end.
    pub to: Rect,
    /// The average number of strikes a second, from 0 to 1,000. Default 1. Up to 500 start in one
    /// frame, and the rest wait for the next.
    pub rate: f32,
    /// How far a strike may lean from this entity's y axis, from 0 to 90 degrees. Where the regions
    /// do not allow that, it leans as little as they do. The default of 90 is no limit.
    pub max_slant_degrees: f32,
    /// The timing of each strike.
    pub strike: Strike,
    /// Storms with one seed match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(Storm {
    with_rate => rate: f32,
    with_max_slant_degrees => max_slant_degrees: f32,
    with_strike => strike: Strike,
});

impl Default for Storm {
    fn default() -> Self {
        Self::between(Rect::default(), Rect::default())
    }
}

impl Storm {
    /// A storm between two regions, such as the clouds and the ground.
    pub fn between(from: Rect, to: Rect) -> Self {
        Self { from, to, rate: 1.0, max_slant_degrees: 90.0, strike: Strike::default(), seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    fn limit(&mut self, faults: &mut Faults) {
        faults.limit("Storm::rate", &mut self.rate, 0.0..=MAX_RATE, 1.0);
        faults.limit("Storm::max_slant_degrees", &mut self.max_slant_degrees, 0.0..=90.0, 90.0);
    }

    /// A strike's ends, from a share of the way across and up each region.
    fn ends(&self, [from_share, to_share]: [Vec2; 2]) -> Lightning {
        let mut from: Vec2 = self.from.min + self.from.size() * from_share;
        let mut to: Vec2 = self.to.min + self.to.size() * to_share;
        if self.max_slant_degrees < 90.0 {
            let reach: f32 =
                (from.y - to.y).abs() * libm::tanf(self.max_slant_degrees.to_radians());
            // Spread over what is in reach, as clamping would heap the strikes up at the limit.
            let within_reach = |region: Rect, low: f32, high: f32, share: f32| -> f32 {
                let [low, high] =
                    [low - reach, high + reach].map(|x| x.max(region.min.x).min(region.max.x));
                low + (high - low) * share
            };
            to.x = within_reach(self.to, self.from.min.x, self.from.max.x, to_share.x);
            from.x = within_reach(self.from, to.x, to.x, from_share.x);
        }
        Lightning::between(from, to)
    }
}

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct StormProgress {
    fired: u64,
    /// When the wait for the next strike began, and the rate that it is waiting at.
    waiting_since: Duration,
    rate: Option<f32>,
    previous_frame: Duration,
}

fn forget_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<StormProgress>(&mut world, context.entity);
}

pub fn run_storms(
    InMut(round): InMut<Round>,
    mut storms: Query<(Spawner, &Storm, &mut StormProgress)>,
    (time, game_time): (Option<Res<Time>>, Option<Res<Time<Virtual>>>),
    warnings: Res<Warnings>,
    mut agenda: Local<Vec<(u64, Vec2, Entity)>>,
    mut commands: Commands,
) {
    // The most game time that can pass with no hitch. A fixed step is never one, however long it is.
    let usual_seconds = match round.pass {
        Pass::Frame => {
            MAX_LATENESS_SECONDS * game_time.map_or(1.0, |time| time.effective_speed().max(1.0))
        }
        Pass::Step => MAX_LATENESS_SECONDS + time.map_or(0.0, |time| time.delta_secs()),
    };
    let covered = storms.iter().filter(|(spawner, ..)| round.covers(spawner.clock));
    agenda.extend(covered.map(|(spawner, storm, _)| {
        let place: Vec2 = spawner.transform.translation().xy() + storm.to.min;
        (storm.seed.unwrap_or_default(), place, spawner.entity)
    }));
    for entity in round.in_order(&mut agenda) {
        let Ok((spawner, storm, mut progress)) = storms.get_mut(entity) else { continue };
        let storm: Storm = warnings.clamped(spawner.entity, storm, Storm::limit);
        let now: Duration = spawner.clock.elapsed();
        let previous_frame: Duration = core::mem::replace(&mut progress.previous_frame, now);
        let longest_step = spawner.clock.speed.max(1.0)
            * if spawner.clock.real_time { MAX_LATENESS_SECONDS } else { usual_seconds };
        // On a clock that was running before it came, it has nothing to catch up on.
        if progress.rate.is_none() && !spawner.clock.is_new()
            || now.checked_sub(previous_frame).is_none_or(|step| step.as_secs_f32() > longest_step)
        {
            progress.waiting_since = now;
        }
        if let Some(old_rate) = progress.rate.replace(storm.rate).filter(|old| *old != storm.rate) {
            // The share of the wait that is over stays over, so a rate may change in every frame.
            let waited: f32 =
                previous_frame.saturating_sub(progress.waiting_since).as_secs_f32() * old_rate;
            let at_new_rate = Duration::try_from_secs_f32(waited / storm.rate).unwrap_or_default();
            progress.waiting_since = previous_frame.min(now).saturating_sub(at_new_rate);
        }

        for _ in 0..MAX_STRIKES_PER_FRAME {
            let seed: u64 = derive_seed(seed_or_own(storm.seed, spawner.entity), progress.fired);
            let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
            // Exponential waits make the strikes independent of one another, as in a real storm.
            let wait: f32 = -libm::logf(random.random_range(1e-6..0.9999)) / storm.rate.abs();
            let due: Option<Duration> = Duration::try_from_secs_f32(wait)
                .ok()
                .and_then(|wait| progress.waiting_since.checked_add(wait));
            let Some(due) = due.filter(|due| *due <= now) else { break };

            let lightning: Lightning =
                storm.ends([(); 2].map(|()| Vec2::from_array(random.random())));
            spawner.spawn(&mut commands, round.pass, lightning.with_seed(seed), storm.strike, due);
            progress.fired = progress.fired.wrapping_add(1);
            progress.waiting_since = due;
        }
    }
}
