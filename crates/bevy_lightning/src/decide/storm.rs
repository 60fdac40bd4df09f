use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{derive_seed, limits::Faults};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use super::spawner::Spawner;
use crate::{
    Lightning, LightningClock, LightningStyle, LightningSystems, Strike, decide::pooling::reset,
    state::seed_or_own, warnings::Warnings,
};

const MAX_RATE: f32 = 1000.0;
/// After a longer frame than this, the strikes that were due in it are dropped.
const MAX_LATENESS_SECONDS: f32 = 0.3;
const MAX_STRIKES_PER_FRAME: usize = 500;

pub fn plugin(app: &mut App) {
    app.register_type::<Storm>()
        .register_type::<StormProgress>()
        .add_systems(PostUpdate, run_storms.in_set(LightningSystems::Spawn));
}

/// Fires strikes from one region to another, at random moments.
///
/// Each strike is a child of this entity, and takes its style, preset, z and `RenderLayers`. Events
/// are triggered on the strikes and not on the storm, so hear them with a global observer, in which
/// [`Struck::spawner`](crate::Struck::spawner) is the storm.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, StormProgress)]
#[component(on_add = begin, on_remove = forget_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::storm"]
pub struct Storm {
    /// Where strikes start, in this entity's space.
    pub from: Rect,
    /// Where they end.
    pub to: Rect,
    /// The average number of strikes a second, from 0 to 1,000. Default 1.
    pub rate: f32,
    /// The timing of each strike.
    pub strike: Strike,
    /// Storms with one seed match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(Storm {
    with_rate => rate: f32,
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
        Self { from, to, rate: 1.0, strike: Strike::default(), seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    fn limit(&mut self, faults: &mut Faults) {
        faults.limit("Storm::rate", &mut self.rate, 0.0..=MAX_RATE, 1.0);
    }
}

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::storm"]
struct StormProgress {
    fired: u64,
    /// When the wait for the next strike began, and the rate that it is waiting at.
    waiting_since: Duration,
    rate: Option<f32>,
    previous_frame: Duration,
    /// It came to a clock that was already running, and has nothing to catch up on.
    starts_late: bool,
}

fn begin(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let starts_late: bool = LightningClock::start_on(&world, entity).is_none();
    if let Some(mut progress) = world.get_mut::<StormProgress>(entity) {
        progress.starts_late |= starts_late && progress.rate.is_none();
    }
}

fn forget_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<StormProgress>(&mut world, context.entity);
}

fn run_storms(
    mut storms: Query<(Spawner, &Storm, &mut StormProgress)>,
    warnings: Res<Warnings>,
    mut commands: Commands,
) {
    for (spawner, storm, mut progress) in &mut storms {
        let storm: Storm = warnings.clamped(spawner.entity, storm, Storm::limit);
        let now: Duration = spawner.clock.elapsed();
        let previous_frame: Duration = core::mem::replace(&mut progress.previous_frame, now);
        if core::mem::take(&mut progress.starts_late)
            || now.checked_sub(previous_frame).is_none_or(|step| {
                step.as_secs_f32() > MAX_LATENESS_SECONDS * spawner.clock.speed.max(1.0)
            })
        {
            progress.waiting_since = now;
        }
        if let Some(old_rate) = progress.rate.replace(storm.rate).filter(|old| *old != storm.rate) {
            // The share of the wait that is over stays over, so a rate may change in every frame.
            let waited: f32 =
                previous_frame.saturating_sub(progress.waiting_since).as_secs_f32() * old_rate;
            let at_new_rate: Duration =
                Duration::try_from_secs_f32(waited / storm.rate).unwrap_or_default();
            progress.waiting_since = previous_frame.min(now).saturating_sub(at_new_rate);
        }

        for _ in 0..MAX_STRIKES_PER_FRAME {
            let seed: u64 = derive_seed(seed_or_own(storm.seed, spawner.entity), progress.fired);
            let mut random: Xoshiro256PlusPlus = Xoshiro256PlusPlus::seed_from_u64(seed);
            // Exponential waits make the strikes independent of one another, as in a real storm.
            let wait: f32 = -libm::logf(random.random_range(1e-6..0.9999)) / storm.rate.abs();
            let due: Option<Duration> = Duration::try_from_secs_f32(wait)
                .ok()
                .and_then(|wait| progress.waiting_since.checked_add(wait));
            let Some(due) = due.filter(|due| *due <= now) else { break };

            let mut somewhere_in = |region: Rect| -> Vec2 {
                region.min + region.size() * Vec2::from_array(random.random())
            };
            let lightning: Lightning =
                Lightning::between(somewhere_in(storm.from), somewhere_in(storm.to));
            spawner.spawn(&mut commands, lightning.with_seed(seed), storm.strike, due);
            progress.fired = progress.fired.wrapping_add(1);
            progress.waiting_since = due;
        }
    }
}
