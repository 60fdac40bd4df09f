//! A single flash, and how it looks at each moment.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{Bolt, Recipe, limits::Faults};

use crate::{
    decide::strike::StrikeProgress,
    leftovers::reset,
    show::{flash::Exposure, stand_in::StandIn},
};

pub const MAX_SECONDS: f32 = 3600.0;
const MAX_RESTRIKES: u32 = 100;
/// How bright the bolt is while it grows.
const LEADER_BRIGHTNESS: f32 = 0.45;
/// What a stroke has faded to when the next one comes.
const AFTERGLOW: f32 = 0.35;

/// Makes a [`Lightning`](crate::Lightning) a single flash. It grows from the source, hits, strikes again down the same
/// trunk and fades, and then its entity is despawned, unless that is [`Reusable`](crate::Reusable).
///
/// [`Struck`](crate::Struck) and [`StrikeFinished`](crate::StrikeFinished) are each triggered once, at
/// any frame rate. The times here, each from 0 to 3,600 seconds,
/// take the place of the style's `bolts`, `lifetime` and `fade_in`.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(StrikeProgress, Exposure)]
#[component(on_remove = forget_strike)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Strike {
    /// The seconds that it takes to reach the target. Default 0.08.
    pub grow: f32,
    /// How many strokes follow the first, from 0 to 100. Default 2.
    pub restrikes: u32,
    /// The seconds from one stroke to the next. Default 0.06.
    pub spacing: f32,
    /// The seconds that the last stroke takes to fade. Default 0.3.
    pub fade: f32,
}

lightning_core::setters!(Strike {
    with_grow => grow: f32,
    with_restrikes => restrikes: u32,
    with_spacing => spacing: f32,
    with_fade => fade: f32,
});

impl Default for Strike {
    fn default() -> Self {
        Self { grow: 0.08, restrikes: 2, spacing: 0.06, fade: 0.3 }
    }
}

impl Strike {
    pub(crate) fn limit(&mut self, faults: &mut Faults) {
        faults.limit("Strike::grow", &mut self.grow, 0.0..=MAX_SECONDS, 0.08);
        faults.limit_count("Strike::restrikes", &mut self.restrikes, 0..=MAX_RESTRIKES);
        faults.limit("Strike::spacing", &mut self.spacing, 0.0..=MAX_SECONDS, 0.06);
        faults.limit("Strike::fade", &mut self.fade, 0.0..=MAX_SECONDS, 0.3);
    }

    /// The seconds from the hit to the end.
    pub(crate) fn burn(&self) -> f32 {
        self.restrikes as f32 * self.spacing + self.fade
    }

    /// The bolt `seconds` after the hit, which are negative while it grows.
    fn bolt(&self, seconds: f32, is_calmed: bool) -> Bolt {
        let bolt = Bolt::default();
        if seconds < 0.0 {
            return bolt.with_grown(1.0 + seconds / self.grow).with_brightness(LEADER_BRIGHTNESS);
        }
        let share_of_burn: f32 = seconds / self.burn().max(f32::MIN_POSITIVE);
        if is_calmed || self.burn() == self.fade {
            return bolt
                .with_age(share_of_burn)
                .with_brightness((1.0 - share_of_burn) * (1.0 - share_of_burn));
        }
        let strokes: f32 = seconds / self.spacing;
        let (age, brightness): (f32, f32) = if strokes < self.restrikes as f32 {
            (strokes.fract() / 2.0, 1.0_f32.lerp(AFTERGLOW, strokes.fract()))
        } else {
            let faded: f32 = 1.0 - (self.burn() - seconds) / self.fade.max(f32::MIN_POSITIVE);
            (faded, (1.0 - faded) * (1.0 - faded))
        };
        // Later strokes go down the trunk alone, while the forks of the first die away.
        let forks: f32 = if strokes < 1.0 {
            1.0
        } else {
            (AFTERGLOW * (1.0 - share_of_burn) / brightness).min(1.0)
        };
        bolt.with_age(age.clamp(0.0, 1.0))
            .with_brightness(brightness.min(1.0))
            .with_fork_brightness(forks)
    }
}

fn forget_strike(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    reset::<StrikeProgress>(&mut world, entity);
    reset::<Exposure>(&mut world, entity);
    reset::<StandIn>(&mut world, entity);
}

/// A strike at one moment.
#[derive(Clone, Copy)]
pub struct Flash {
    pub strike: Strike,
    /// Negative while it grows.
    pub since_hit: f32,
    pub clock: Duration,
    /// How often its entity was fired before, so that each bolt has a shape of its own.
    pub number: u32,
    pub is_calmed: bool,
}

impl Flash {
    /// The moment that is shown, which differs if the animation moves in steps.
    #[inline]
    pub fn shown_by(self, recipe: &Recipe) -> Self {
        let (rate, mut since_hit): (f32, f32) = (recipe.animation().frame_rate, self.since_hit);
        if rate > 0.0 && since_hit >= 0.0 {
            since_hit = (since_hit * rate + 1e-3).floor() / rate;
        } else if rate > 0.0 {
            // A step of its growth shows how far it gets in that step, or a quick one would not show.
            let grown: f32 = (((since_hit + self.strike.grow) * rate).floor() + 0.5) / rate;
            since_hit = grown.min(0.9 * self.strike.grow) - self.strike.grow;
        }
        Self { since_hit, clock: recipe.shown_at(self.clock)[0], ..self }
    }

    pub fn bolt(&self) -> Bolt {
        let bolt = self.strike.bolt(self.since_hit, self.is_calmed);
        bolt.with_clock(self.clock).with_number(self.number.into())
    }

    /// Whether it has faded so far that whoever sees it first now has missed it.
    pub fn is_past_its_peak(&self) -> bool {
        self.since_hit >= self.strike.burn() / 2.0
    }
}
