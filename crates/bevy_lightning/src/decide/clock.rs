use core::time::Duration;

use bevy::prelude::*;
use lightning_core::Switch;

use crate::{LightningSystems, ReducedFlashing, warnings::Warnings};

const MAX_SPEED: f32 = 1000.0;

pub fn plugin(app: &mut App) {
    app.register_type::<LightningClock>()
        .add_systems(PostUpdate, advance_clocks.in_set(LightningSystems::Advance));
}

/// The time that one lightning, storm or chain has been running. It follows Bevy's virtual time.
///
/// A lightning's bolts depend only on its style, seed, endpoints and this clock, so
/// [`seek`](Self::seek) shows any moment again. It does not undo events, or bring back strikes.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[type_path = "bevy_lightning::clock"]
pub struct LightningClock {
    /// How fast it runs compared with virtual time, from 0 (paused) to 1,000. Default 1.
    pub speed: f32,
    elapsed: Duration,
    /// The coming frame shows `elapsed` as it is.
    sought: bool,
    pub(crate) switch: Switch,
    /// How far calmed bolts have fallen behind by keeping to real time.
    held_back: Duration,
}

lightning_core::setters!(LightningClock { with_speed => speed: f32 });

impl Default for LightningClock {
    fn default() -> Self {
        Self::at(Duration::ZERO)
    }
}

impl LightningClock {
    /// A clock whose first frame shows `elapsed`.
    pub fn at(elapsed: Duration) -> Self {
        Self {
            speed: 1.0,
            elapsed,
            sought: true,
            switch: Switch::default(),
            held_back: Duration::ZERO,
        }
    }

    /// A clock for something that this clock's entity spawns after clocks have advanced, and that
    /// was `due` earlier.
    pub(crate) fn since(&self, due: Duration) -> Self {
        Self { speed: self.speed, sought: false, ..Self::at(self.elapsed.saturating_sub(due)) }
    }

    /// The time that the latest frame showed.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Makes the coming frame show exactly `elapsed`. The clock runs on from there.
    pub fn seek(&mut self, elapsed: Duration) {
        self.elapsed = elapsed;
        self.sought = true;
        self.held_back = Duration::ZERO;
    }

    /// The time that alternating bolts show. With reduced flashing it never outruns real time.
    pub(crate) fn bolt_time(&self) -> Duration {
        self.elapsed.saturating_sub(self.held_back)
    }

    /// When something that is being added to `entity` starts. That is zero on a clock that comes
    /// with it, which the game may have set ahead. On an older clock, it is the next frame.
    pub(crate) fn start_on(world: &World, entity: Entity) -> Option<Duration> {
        let clock: Option<Ref<Self>> = world.get_entity(entity).ok()?.get_ref();
        clock.is_none_or(|clock| clock.is_added()).then_some(Duration::ZERO)
    }

    /// Drops all that it knows of a lightning that is being removed.
    pub(crate) fn forget_bolts(&mut self) {
        (self.switch, self.held_back) = default();
    }
}

pub fn advance_clocks(
    time: Option<Res<Time>>,
    real_time: Option<Res<Time<Real>>>,
    reduced: Res<ReducedFlashing>,
    warnings: Res<Warnings>,
    mut clocks: Query<(Entity, &mut LightningClock)>,
) {
    let delta: Duration = time.map_or(Duration::ZERO, |time| time.delta());
    let real_delta: Duration = real_time.map_or(delta, |time| time.delta());
    for (entity, mut clock) in &mut clocks {
        if core::mem::take(&mut clock.sought) {
            continue;
        }
        // At the usual speed nothing is rounded, so the clock is the same at any frame rate.
        let step: Duration = if clock.speed == 1.0 {
            delta
        } else {
            let speed: f32 = warnings.clamped(entity, &clock.speed, |speed, faults| {
                faults.limit("LightningClock::speed", speed, 0.0..=MAX_SPEED, 1.0);
            });
            Duration::try_from_secs_f64(delta.as_secs_f64() * f64::from(speed.abs()))
                .unwrap_or(delta)
        };
        clock.elapsed = clock.elapsed.saturating_add(step);
        if !reduced.0 {
            clock.held_back = Duration::ZERO;
        } else if clock.switch.is_on() {
            // Once it is switched off no bolt is born, and the last ones must not hit for longer.
            clock.held_back = clock.held_back.saturating_add(step.saturating_sub(real_delta));
        }
    }
}
