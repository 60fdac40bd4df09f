//! `LightningClock`, which gives each entity its own time.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::Switch;

use crate::{
    reduced_flashing::rules::FlashRules,
    schedule::step::{CurrentStep, SimulationSchedule},
    util::warnings::Warnings,
};

const MAX_SPEED: f32 = 1000.0;

/// The time that one lightning, storm, chain, beam or discharge has been running. Use it to pause, slow down
/// or replay that one entity.
///
/// Each of those entities gets a clock automatically. By default it follows Bevy's `Time<Virtual>`, so
/// pausing the game pauses all lightning. The lightnings that an effect, such as a storm, has spawned take
/// the `speed` and `real_time` of the effect's clock.
///
/// A lightning's bolts depend only on its style, seed, endpoints and this clock, so [`seek`](Self::seek) can
/// show any moment again.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_menu_lightning(mut commands: Commands) {
///     // It runs at half speed, and keeps running while the game is paused.
///     let clock = LightningClock::default().with_speed(0.5).with_real_time(true);
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 300.0), clock));
/// }
///
/// fn freeze_storms(mut clocks: Query<&mut LightningClock, With<Storm>>) {
///     for mut clock in &mut clocks {
///         clock.speed = 0.0;
///     }
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, PartialEq, Default)]
#[component(on_add = restart_copied_clock)]
#[type_path = "bevy_lightning::clock"]
pub struct LightningClock {
    /// How fast the clock runs, as a multiple of the time that it follows, from 0 (paused) to 1,000. Default
    /// 1.
    pub speed: f32,
    /// Whether the clock follows real time instead of virtual time, so that it keeps running while the game
    /// is paused or slowed down. Default false.
    ///
    /// An entity with a real-time clock is simulated once in every frame, even if you have chosen another
    /// schedule with [`LightningPlugin::with_schedule`](crate::LightningPlugin::with_schedule).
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
    /// Its time was set before this frame or step, and not advanced.
    #[reflect(ignore)]
    pub(crate) has_jumped: bool,
    /// Its entity is being replayed, which takes less than a frame or step.
    #[reflect(ignore)]
    pub(crate) is_replaying: bool,
    /// When its layer was due to be switched off. That can be between two frames.
    #[reflect(default)]
    pub(crate) stops_at: Option<Duration>,
}

lightning_core::setters!(LightningClock { with_speed => speed: f32, with_real_time => real_time: bool });

impl Default for LightningClock {
    fn default() -> Self {
        Self::at(Duration::ZERO)
    }
}

impl LightningClock {
    /// Creates a clock that starts at `elapsed` instead of at zero. Its first frame shows exactly that time.
    pub fn at(elapsed: Duration) -> Self {
        Self {
            speed: 1.0,
            real_time: false,
            advances: 0,
            elapsed,
            sought: true,
            switch: Switch::default(),
            held_back: Duration::ZERO,
            has_jumped: false,
            is_replaying: false,
            stops_at: None,
        }
    }

    /// Returns the clock for a child that is `age` old, and is spawned after clocks have advanced.
    pub(crate) fn for_child(&self, age: Duration) -> Self {
        Self {
            speed: self.speed,
            real_time: self.real_time,
            is_replaying: self.is_replaying,
            sought: false,
            advances: 1,
            ..Self::at(age)
        }
    }

    /// Returns a new clock that runs as this one does.
    pub(crate) fn restarted(&self) -> Self {
        Self::default().with_speed(self.speed).with_real_time(self.real_time)
    }

    /// Returns the clock's time, as shown in the latest frame.
    pub fn elapsed(&self) -> Duration {
        self.elapsed
    }

    /// Sets the clock's time. The next frame shows exactly `elapsed`, and the clock continues from there.
    ///
    /// Seeking backwards does not undo events, and does not bring back strikes that have finished. Only a
    /// [`LightningPlayer`](crate::LightningPlayer#seeking) shows all that it showed at that time.
    pub fn seek(&mut self, elapsed: Duration) {
        self.elapsed = elapsed;
        self.sought = true;
        self.held_back = Duration::ZERO;
    }

    /// Whether `step` simulates its entity.
    #[inline]
    pub(crate) fn runs_in(&self, step: CurrentStep) -> bool {
        step.handles(self.real_time, self.is_replaying)
    }

    /// Sets it back to zero, after clocks have advanced.
    pub(crate) fn rewind(&mut self) {
        (self.elapsed, self.held_back) = default();
    }

    /// Advances it by one step of a replay.
    pub(crate) fn replay(&mut self, delta: Duration) {
        self.advances = self.advances.min(1) + 1;
        self.elapsed = self.elapsed.saturating_add(delta);
    }

    /// The time since [`stops_at`](Self::stops_at), or zero.
    pub(crate) fn since_stop(&self) -> Duration {
        self.stops_at.map_or(Duration::ZERO, |time| self.elapsed.saturating_sub(time))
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

    /// Whether the plugin has yet to see its entity.
    pub(crate) fn is_unstarted(&self) -> bool {
        self.advances == 0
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
        self.has_jumped = core::mem::take(&mut self.sought);
        if self.has_jumped {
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

    /// Whether it stands still, given whether the game is paused.
    pub(crate) fn is_stopped(&self, is_game_paused: bool) -> bool {
        !self.is_replaying && (self.speed <= 0.0 || is_game_paused && !self.real_time)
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
