//! Where a lightning's sparks are at this moment. Each is a function of its number and its age.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Leg, derive_seed};

use crate::{
    Sparks,
    state::{LightningState, Timeline},
    style::resolved::ResolvedStyle,
};

/// The air takes this share of a spark's speed in each of its lifetimes, compounded.
const DRAG: f32 = 2.2;
/// A streak shows this share of the longest lifetime.
const EXPOSURE: f32 = 0.1;
/// How far to either side they fly from the way back along the bolt, in radians.
const SPREAD: f32 = 1.45;

pub struct Streak {
    /// From its tail to its head.
    pub points: [Vec2; 3],
    /// The share of its life that has passed.
    pub age: f32,
    /// From 0 to 1.
    pub size: f32,
}

/// One lightning's sparks.
struct Spray<'a> {
    sparks: &'a Sparks,
    seed: u64,
    origin: Vec2,
    back: Vec2,
    scale: f32,
    lifetime: f32,
    /// Calmed ones start apart, as dim ones in one place would add up.
    head_start: f32,
}

/// Visits each spark that is alive.
pub fn for_each(state: &LightningState, style: &ResolvedStyle, mut visit: impl FnMut(Streak)) {
    let (Some(sparks), Some(Leg { start, end, bow, .. })) =
        (style.sparks.as_deref(), state.course.legs().last())
    else {
        return;
    };
    if state.has_free_end || state.course.is_closed() {
        return;
    }
    let mut spray = Spray {
        sparks,
        seed: !state.seed,
        origin: *end,
        back: ((*start - *end) / 3.0 + bow[1]).normalize_or(Vec2::Y),
        scale: state.course.scale(),
        lifetime: sparks.lifetime,
        head_start: if style.is_calmed() { 0.1 } else { 0.0 },
    };
    match state.timeline {
        Timeline::Dark => {}
        Timeline::Strike(flash) => {
            let since_hit: f32 = flash.shown_by(&style.recipe).since_hit;
            spray.seed = derive_seed(spray.seed, flash.number.into());
            spray.lifetime = sparks.lifetime.min(flash.strike.burn());
            (0..sparks.burst.into())
                .filter_map(|number| spray.streak(number, since_hit))
                .for_each(visit);
        }
        Timeline::Alternating { clock, switch, only, .. } => {
            let (mut rate, animation) = (f64::from(sparks.rate), style.recipe.animation());
            let mut oldest: f32 = sparks.lifetime;
            if only.is_some() {
                // The bolt of a discharge has its own place, so its sparks live and die with it.
                let Some(bolt) = state.bolts(&style.recipe).next() else { return };
                spray.seed = derive_seed(spray.seed, bolt.number);
                spray.lifetime = sparks.lifetime.min(animation.lifetime);
                oldest = bolt.age * animation.lifetime;
                rate /= f64::from(animation.bolts);
            }
            let mut in_a_loop = i64::MAX;
            if animation.loop_seconds > 0.0 && rate > 0.0 {
                in_a_loop = (rate * f64::from(animation.loop_seconds)).round() as i64;
                rate = (in_a_loop as f64 / f64::from(animation.loop_seconds.max(0.001))).min(500.0);
            }
            let [within_loop, clock] = style.recipe.shown_at(clock);
            let now: f64 = within_loop.as_secs_f64() * rate;
            let alive = (f64::from(oldest.min(spray.lifetime)) * rate).ceil() as i64;
            for before in 0..alive {
                let number: i64 = (now as i64).saturating_sub(before);
                let seconds = ((now.fract() + before as f64) / rate) as f32;
                let born = Duration::try_from_secs_f32(seconds)
                    .ok()
                    .and_then(|age| clock.checked_sub(age));
                if born.is_some_and(|born| switch.was_on(born))
                    && let Some(mut streak) =
                        spray.streak(number.rem_euclid(in_a_loop) as u64, seconds)
                {
                    if only.is_some() {
                        streak.age = streak.age.max(oldest / animation.lifetime);
                    }
                    visit(streak);
                }
            }
        }
    }
}

impl Spray<'_> {
    fn streak(&self, number: u64, seconds: f32) -> Option<Streak> {
        let luck: u64 = derive_seed(self.seed, number);
        let [turn, speed, life, size] =
            [0, 16, 32, 48].map(|shift| f32::from((luck >> shift) as u16) / 65_535.0);
        let age: f32 = seconds / (self.lifetime * 0.35.lerp(1.0, life));
        if !(0.0..1.0).contains(&age) {
            return None;
        }
        let heading = Vec2::from_angle((2.0 * turn - 1.0) * SPREAD).rotate(self.back);
        let velocity: Vec2 = heading * self.sparks.speed * 0.25.lerp(1.0, speed);
        let (drag, fall) = (DRAG / self.sparks.lifetime, Vec2::NEG_Y * self.sparks.gravity);
        let place = |seconds: f32| -> Vec2 {
            let seconds: f32 = seconds.max(0.0);
            let coasted: f32 = (1.0 - ops::exp(-drag * seconds)) / drag;
            let flown: Vec2 =
                velocity * (coasted + self.head_start / drag) + fall * (seconds - coasted) / drag;
            self.origin + flown * self.scale
        };
        let exposure: f32 = EXPOSURE * self.sparks.lifetime;
        let points: [Vec2; 3] =
            [1.0, 0.4, 0.0].map(|back| place(seconds + 0.2 * exposure - back * exposure));
        Some(Streak { points, age, size: 0.55.lerp(1.0, size) })
    }
}
