//! `LightningClock`, which gives each entity its own time.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::Switch;

use crate::{
    reduced_flashing::rules::FlashRules, schedule::pass::SimulationSchedule,
    util::warnings::Warnings,
};

const MAX_SPEED: f32 = 1000.0;

/// The time that one lightning, storm, chain or discharge has been running. By default it follows Bevy's
/// virtual time.
///
/// A lightning's bolts depend only on its style, seed, endpoints and this clock, so
/// [`seek`](Self::seek) shows any moment again. It does not undo events, or bring back strikes.
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[component(on_add = restart_copied_clock)]
#[type_path = "bevy_lightning::clock"]
pub struct LightningClock {
    /// How fast it runs relative to the time that it follows, from 0 (paused) to 1,000. Default 1.
    pub speed: f32,
    /// Whether it follows real time, and so keeps running through a pause or a hit-stop. Its entity
    /// is then simulated in every frame, whatever the plugin's schedule. Default false.
    pub real_time: bool,
    elapsed: Duration,
    /// Set for a new clock and by `seek`: the next frame shows `elapsed` without advancing it.
    sought: bool,
    /// When its lightning was switched on and off.
    pub(crate) switch: Switch,
    /// How far bolts are behind `elapsed`, because reduced flashing caps their speed at real time.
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

    /// Returns the clock for a child that is spawned after clocks have advanced. It shows the time
    /// that has passed since `due` on this clock.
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

    /// Makes the next frame show exactly `elapsed`. The clock continues from there.
    pub fn seek(&mut self, elapsed: Duration) {
        self.elapsed = elapsed;
        self.sought = true;
        self.held_back = Duration::ZERO;
    }

    /// The time that continuous bolts show. With reduced flashing it never outruns real time.
    pub(crate) fn bolt_time(&self) -> Duration {
        self.elapsed.saturating_sub(self.held_back)
    }

    /// Returns the time since `began`, first setting that to now if it is `None`. A first firing on
    /// a new clock begins at zero instead, because the game may have started the clock ahead.
    pub(crate) fn time_since(&self, began: &mut Option<Duration>, firings: u32) -> Duration {
        let start = if self.is_new() && firings == 0 { Duration::ZERO } else { self.elapsed };
        // If the clock was replaced by an earlier one, `began` must not stay in the future.
        self.elapsed - *began.insert(began.unwrap_or(start).min(self.elapsed))
    }

    pub(crate) fn is_new(&self) -> bool {
        self.advances <= 1
    }

    /// Returns `delta` multiplied by the clock's speed.
    pub(crate) fn scaled(&self, delta: Duration, entity: Entity, warnings: &Warnings) -> Duration {
        // At the usual speed nothing is rounded, so the clock is the same at any frame rate.
        if self.speed == 1.0 {
            return delta;
        }
        let speed = warnings.clamped(entity, &self.speed, |speed, errors| {
            errors.limit("LightningClock::speed", speed, 0.0..=MAX_SPEED, 1.0);
        });
        Duration::try_from_secs_f64(delta.as_secs_f64() * f64::from(speed.abs())).unwrap_or(delta)
    }

    /// Advances the clock by game time or real time, whichever it follows. `is_emitting` returns
    /// whether new bolts are being born.
    #[inline]
    pub(crate) fn advance(
        &mut self,
        [delta, real_delta]: [Duration; 2],
        rules: &FlashRules,
        is_emitting: impl FnOnce(&Self) -> bool,
        entity: Entity,
        warnings: &Warnings,
    ) {
        self.advances = self.advances.min(1) + 1;
        if core::mem::take(&mut self.sought) {
            return;
        }
        let scaled = self.scaled(if self.real_time { real_delta } else { delta }, entity, warnings);
        self.elapsed = self.elapsed.saturating_add(scaled);
        if !rules.caps_speed_at_real_time {
            self.held_back = Duration::ZERO;
        } else if is_emitting(self) {
            // Hold bolts back only while emitting, or the last ones would hit for longer after it stops.
            self.held_back = self.held_back.saturating_add(scaled.saturating_sub(real_delta));
        }
    }

    /// Resets the bolts' timing, for a lightning that is being removed.
    pub(crate) fn reset_bolts(&mut self) {
        (self.switch, self.held_back) = default();
    }
}

/// Makes a copy of a running clock count as new on its entity. This is skipped with fixed steps,
/// where rollback may be restoring the clock.
fn restart_copied_clock(mut world: DeferredWorld, context: HookContext) {
    if world.get_resource::<SimulationSchedule>().is_none_or(|schedule| schedule.fixed().is_none())
        && let Some(mut clock) = world.get_mut::<LightningClock>(context.entity)
    {
        clock.advances = 0;
    }
}
