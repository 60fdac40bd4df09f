//! Where a lightning's sparks are at this moment. Each is a function of its number, its age and
//! where it was thrown from.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Obstacles, derive_seed};
use smallvec::SmallVec;

use super::spark_trail::{Emitter, SparkTrail};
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
/// A spark's flight is tested against obstacles in this many straight parts for each lifetime.
const RAYS_PER_LIFETIME: f32 = 8.0;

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
    /// What stops them, if anything is near, and the teams that they meet.
    obstacles: Option<&'a Obstacles>,
    filters: u32,
    scale: f32,
    lifetime: f32,
    /// Calmed ones start apart, as dim ones in one place would add up.
    head_start: f32,
}

/// Visits each spark that is alive.
pub fn for_each(
    state: &LightningState,
    style: &ResolvedStyle,
    trail: Option<&SparkTrail>,
    obstacles: Option<&Obstacles>,
    mut visit: impl FnMut(Streak),
) {
    let (Some(sparks), Some(trail)) = (style.sparks.as_deref(), trail) else { return };
    let Some(emitters) = trail.bounds() else { return };
    let area = emitters.grown(sparks.range() * state.course.scale());
    let mut spray = Spray {
        sparks,
        seed: !state.seed,
        obstacles: obstacles.filter(|all| !state.ignores_obstacles && all.any_in(area)),
        filters: state.filters,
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
            let Some(emitter) = trail.emitter_at(Duration::ZERO) else { return };
            (0..sparks.burst.into())
                .filter_map(|number| spray.streak(emitter, number, since_hit))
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
                if let Some(born) = born.filter(|born| switch.was_on(*born))
                    && let Some(emitter) = trail.emitter_at(born)
                    && let Some(mut streak) =
                        spray.streak(emitter, number.rem_euclid(in_a_loop) as u64, seconds)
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
    fn streak(&self, emitter: Emitter, number: u64, seconds: f32) -> Option<Streak> {
        let luck: u64 = derive_seed(self.seed, number);
        let [turn, speed, life, size] =
            [0, 16, 32, 48].map(|shift| f32::from((luck >> shift) as u16) / 65_535.0);
        let age: f32 = seconds / (self.lifetime * 0.35.lerp(1.0, life));
        if !(0.0..1.0).contains(&age) {
            return None;
        }
        let heading = Vec2::from_angle((2.0 * turn - 1.0) * SPREAD).rotate(emitter.back);
        let velocity: Vec2 = heading * self.sparks.speed * 0.25.lerp(1.0, speed);
        let (drag, fall) = (DRAG / self.sparks.lifetime, Vec2::NEG_Y * self.sparks.gravity);
        let place = |seconds: f32| -> Vec2 {
            let seconds: f32 = seconds.max(0.0);
            let coasted: f32 = (1.0 - ops::exp(-drag * seconds)) / drag;
            let flown: Vec2 =
                velocity * (coasted + self.head_start / drag) + fall * (seconds - coasted) / drag;
            emitter.position + flown * self.scale
        };
        let exposure: f32 = EXPOSURE * self.sparks.lifetime;
        let times = [1.0, 0.4, 0.0].map(|back| seconds + 0.2 * exposure - back * exposure);
        let contact = self.find_contact(emitter.position, times[2], place);
        let points = times.map(|time| match contact {
            Some((since, position)) if time >= since => position,
            _ => place(time),
        });
        Some(Streak { points, age, size: 0.55.lerp(1.0, size) })
    }

    /// When and where a spark that flies along `place` meets an obstacle within `seconds`. It passes
    /// through those that it starts in, such as the body of the target.
    fn find_contact(
        &self,
        origin: Vec2,
        seconds: f32,
        place: impl Fn(f32) -> Vec2,
    ) -> Option<(f32, Vec2)> {
        let obstacles = self.obstacles?;
        let mut ignored: SmallVec<[u64; 4]> = SmallVec::new();
        obstacles.holding(origin, |id| ignored.push(id));
        let (mut time, mut start) = (0.0, origin);
        while time < seconds {
            let next = seconds.min(time + self.sparks.lifetime / RAYS_PER_LIFETIME);
            let end = place(next);
            if let Some(along) = obstacles.cast_ray(start, end, self.filters, &ignored) {
                return Some((time.lerp(next, along), start.lerp(end, along)));
            }
            (time, start) = (next, end);
        }
        None
    }
}
