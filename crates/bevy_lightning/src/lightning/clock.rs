use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::Switch;

use crate::{state::Stepped, warnings::Warnings};

const MAX_SPEED: f32 = 1000.0;

/// The time that one lightning, storm, chain or discharge has been running. By default it follows Bevy's
/// virtual time.
///
/// A lightning's bolts depend only on its style, seed, endpoints and this clock, so
/// [`seek`](Self::seek) shows any moment again. It does not undo events, or bring back strikes.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[component(on_add = start_anew)]
#[type_path = "bevy_lightning::clock"]
pub struct LightningClock {
    /// How fast it runs compared with that time, from 0 (paused) to 1,000. Default 1.
    pub speed: f32,
    /// Whether it follows real time, and so runs on through a pause or a hit-stop. It is then
    /// decided in every frame, whatever the plugin's schedule. Default false.
    pub real_time: bool,
    elapsed: Duration,
    /// The coming frame shows `elapsed` as it is.
    sought: bool,
    pub(crate) switch: Switch,
    /// How far calmed bolts have fallen behind by keeping to real time.
    held_back: Duration,
    /// How often it has been advanced, up to 2.
    advances: u8,
}

lightning_core::setters!(LightningClock { with_speed => speed: f32, with_real_time => real_time: bool });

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
            real_time: false,
            advances: 0,
            elapsed,
            sought: true,
            switch: Switch::default(),
            held_back: Duration::ZERO,
        }
    }

    /// A clock for something that this clock's entity spawns after clocks have advanced, and that
    /// was `due` earlier.
    pub(crate) fn since(&self, due: Duration) -> Self {
        let Self { speed, real_time, elapsed, .. } = *self;
        Self {
            speed,
            real_time,
            sought: false,
            advances: 1,
            ..Self::at(elapsed.saturating_sub(due))
        }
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

    /// The time since something `began`, which is now if it has not yet. On a new clock a first
    /// firing began at zero instead, as the game may have set that ahead.
    pub(crate) fn time_since(&self, began: &mut Option<Duration>, firings: u32) -> Duration {
        let start: Duration =
            if self.is_new() && firings == 0 { Duration::ZERO } else { self.elapsed };
        // A clock that is replaced by an earlier one must not leave it waiting.
        self.elapsed - *began.insert(began.unwrap_or(start).min(self.elapsed))
    }

    pub(crate) fn is_new(&self) -> bool {
        self.advances <= 1
    }

    /// How far it goes in `delta`.
    pub(crate) fn step_in(&self, delta: Duration, entity: Entity, warnings: &Warnings) -> Duration {
        // At the usual speed nothing is rounded, so the clock is the same at any frame rate.
        if self.speed == 1.0 {
            return delta;
        }
        let speed: f32 = warnings.clamped(entity, &self.speed, |speed, faults| {
            faults.limit("LightningClock::speed", speed, 0.0..=MAX_SPEED, 1.0);
        });
        Duration::try_from_secs_f64(delta.as_secs_f64() * f64::from(speed.abs())).unwrap_or(delta)
    }

    /// Moves it on by the one of the two times that it follows. `is_calming` is `None` unless
    /// flashing is reduced, and then tells whether bolts are being born.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        [delta, real_delta]: [Duration; 2],
        is_calming: Option<bool>,
        entity: Entity,
        warnings: &Warnings,
    ) {
        self.advances = self.advances.min(1) + 1;
        if core::mem::take(&mut self.sought) {
            return;
        }
        let step: Duration =
            self.step_in(if self.real_time { real_delta } else { delta }, entity, warnings);
        self.elapsed = self.elapsed.saturating_add(step);
        self.held_back = match is_calming {
            None => Duration::ZERO,
            Some(true) => self.held_back.saturating_add(step.saturating_sub(real_delta)),
            // Once it is switched off no bolt is born, and the last ones must not hit for longer.
            Some(false) => self.held_back,
        };
    }

    /// Drops all that it knows of a lightning that is being removed.
    pub(crate) fn forget_bolts(&mut self) {
        (self.switch, self.held_back) = default();
    }
}

/// A copy of a running clock is new to its entity. In steps it may be one that rollback restores.
fn start_anew(mut world: DeferredWorld, context: HookContext) {
    if !world.contains_resource::<Stepped>()
        && let Some(mut clock) = world.get_mut::<LightningClock>(context.entity)
    {
        clock.advances = 0;
    }
}
