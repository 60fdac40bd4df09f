//! Computes the current positions of a lightning's sparks.
//!
//! Each spark is a pure function of its number, its age and where it was emitted.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Obstacles, derive_seed};
use smallvec::SmallVec;

use crate::{
    state::{
        lightning_state::{LightningState, Timeline},
        spark_trail::{Emitter, SparkTrail},
    },
    style::{resolved::ResolvedStyle, sparks::Sparks},
};

/// Air drag: a spark's speed decays by a factor of `exp(-DRAG)` over one lifetime.
const DRAG: f32 = 2.2;
/// The length of a streak's motion blur, as a fraction of the longest lifetime.
const STREAK_DURATION: f32 = 0.1;
/// The largest angle between a spark's heading and the direction back along the bolt, in radians.
const SPREAD: f32 = 1.45;
/// The number of ray casts per lifetime that test a spark's flight against obstacles.
const RAYS_PER_LIFETIME: f32 = 8.0;

/// One spark, drawn as a short motion-blurred line.
pub struct Streak {
    /// The tail, middle and head, in world space.
    pub points: [Vec2; 3],
    /// The fraction of the spark's life that has passed.
    pub age: f32,
    /// A random factor on the width, from 0 to 1.
    pub size: f32,
}

/// The parameters that all of one lightning's sparks have in common.
struct SparkSystem<'a> {
    sparks: &'a Sparks,
    seed: u64,
    /// The obstacles that stop the sparks. `None` if none is near, or the lightning ignores them.
    obstacles: Option<&'a Obstacles>,
    /// The teams whose obstacles stop the sparks.
    filters: u32,
    scale: f32,
    lifetime: f32,
    /// See `SparkRules::head_start`.
    head_start: f32,
}

/// Calls `visit` for each living spark of a lightning.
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
    let mut system = SparkSystem {
        sparks,
        seed: !state.seed,
        obstacles: obstacles.filter(|all| !state.ignores_obstacles && all.any_in(area)),
        filters: state.filters,
        scale: state.course.scale(),
        lifetime: sparks.lifetime,
        head_start: style.flash_rules.sparks.head_start,
    };
    match state.timeline {
        Timeline::Dark | Timeline::Lingering(_) => {}
        Timeline::Strike(flash) => {
            let since_hit = flash.at_frame_rate(&style.recipe).since_hit;
            system.seed = derive_seed(system.seed, flash.number.into());
            system.lifetime = sparks.lifetime.min(flash.timing.seconds_after_hit());
            let Some(emitter) = trail.emitter_at(Duration::ZERO) else { return };
            (0..sparks.burst.into())
                .filter_map(|number| system.streak(emitter, number, since_hit))
                .for_each(visit);
        }
        Timeline::Alternating { clock, switch, .. } => {
            let (mut rate, animation) = (f64::from(sparks.rate), style.recipe.animation());
            let [within_loop, clock] = style.recipe.shown_at(clock);
            let (mut emitted, mut max_age) = (trail.emitted.at(clock), sparks.lifetime);
            if state.is_arc {
                // Each bolt of a discharge's arc has its own position, so its sparks live and die
                // with it.
                let Some(bolt) = state.bolts(style).next() else { return };
                system.seed = derive_seed(system.seed, bolt.number);
                system.lifetime = sparks.lifetime.min(animation.lifetime);
                max_age = bolt.age * animation.lifetime;
                [rate, emitted] = [rate, emitted].map(|all| all / f64::from(animation.bolts));
            }
            let mut sparks_per_loop = i64::MAX;
            if animation.loop_seconds > 0.0 && rate > 0.0 {
                sparks_per_loop = (rate * f64::from(animation.loop_seconds)).round() as i64;
                rate = (sparks_per_loop as f64 / f64::from(animation.loop_seconds.max(0.001)))
                    .min(500.0);
                emitted = within_loop.as_secs_f64() * rate;
            }
            let alive = (f64::from(max_age.min(system.lifetime)) * rate).ceil() as i64;
            for before in 0..alive {
                let number = (emitted.floor() as i64).saturating_sub(before);
                let seconds = ((emitted.rem_euclid(1.0) + before as f64) / rate) as f32;
                let born = Duration::try_from_secs_f32(seconds)
                    .ok()
                    .and_then(|age| clock.checked_sub(age));
                if let Some(born) = born.filter(|born| switch.was_on(*born))
                    && let Some(emitter) = trail.emitter_at(born)
                    && let Some(mut streak) =
                        system.streak(emitter, number.rem_euclid(sparks_per_loop) as u64, seconds)
                {
                    if state.is_arc {
                        streak.age = streak.age.max(max_age / animation.lifetime);
                    }
                    visit(streak);
                }
            }
        }
    }
}

impl SparkSystem<'_> {
    /// Returns spark `number` at `seconds` after it was emitted, or `None` if it is not alive then.
    fn streak(&self, emitter: Emitter, number: u64, seconds: f32) -> Option<Streak> {
        let random_bits = derive_seed(self.seed, number);
        let [turn, speed, life, size] =
            [0, 16, 32, 48].map(|shift| f32::from((random_bits >> shift) as u16) / 65_535.0);
        let age = seconds / (self.lifetime * 0.35.lerp(1.0, life));
        if !(0.0..1.0).contains(&age) {
            return None;
        }
        let heading = Vec2::from_angle((2.0 * turn - 1.0) * SPREAD).rotate(emitter.back);
        let velocity = heading * self.sparks.speed * 0.25.lerp(1.0, speed);
        let (drag, fall) = (DRAG / self.sparks.lifetime, Vec2::NEG_Y * self.sparks.gravity);
        let position_at = |seconds: f32| -> Vec2 {
            let seconds = seconds.max(0.0);
            let coasted = (1.0 - ops::exp(-drag * seconds)) / drag;
            let flown =
                velocity * (coasted + self.head_start / drag) + fall * (seconds - coasted) / drag;
            emitter.position + flown * self.scale
        };
        let streak_duration = STREAK_DURATION * self.sparks.lifetime;
        let times =
            [1.0, 0.4, 0.0].map(|back| seconds + 0.2 * streak_duration - back * streak_duration);
        let contact = self.find_contact(emitter.position, times[2], position_at);
        let points = times.map(|time| match contact {
            Some((since, position)) if time >= since => position,
            _ => position_at(time),
        });
        Some(Streak { points, age, size: 0.55.lerp(1.0, size) })
    }

    /// Returns the time and position at which a spark first hits an obstacle, within `seconds`. The
    /// spark passes through obstacles that it starts inside, such as the target's body.
    fn find_contact(
        &self,
        origin: Vec2,
        seconds: f32,
        position_at: impl Fn(f32) -> Vec2,
    ) -> Option<(f32, Vec2)> {
        let obstacles = self.obstacles?;
        let mut ignored: SmallVec<[u64; 4]> = SmallVec::new();
        obstacles.for_each_containing(origin, |id| ignored.push(id));
        let (mut time, mut start) = (0.0, origin);
        while time < seconds {
            let next = seconds.min(time + self.sparks.lifetime / RAYS_PER_LIFETIME);
            let end = position_at(next);
            if let Some(along) = obstacles.cast_ray(start, end, self.filters, &ignored) {
                return Some((time.lerp(next, along), start.lerp(end, along)));
            }
            (time, start) = (next, end);
        }
        None
    }
}
