//! Keeps the lights that bolts cast from flashing while reduced flashing is on.
//!
//! Lights may brighten at any time except during a cross-fade. They dim only in a cross-fade, and
//! at most one starts every `HOLD_SECONDS`. Light is additive, so no point in the scene dims more
//! often.
//!
//! A cross-fade shows both the old and the new lights, so each set gets half the budget.

use core::time::Duration;

use bevy::prelude::*;

use crate::light::BoltLight;

/// The shortest time between cross-fades. It is long because a light multiplies the bolts under it,
/// and their flashes add to its own.
const HOLD_SECONDS: f32 = 1.05;
const FADE_SECONDS: f32 = 0.3;
/// An existing light is reused for a target within this many radii, so that a steady bolt's lights
/// stay still.
const MATCH_RADII: f32 = 0.4;
/// Each queried area has its own limiter, up to this many. Further areas share them.
const MAX_LIMITERS: usize = 64;
/// A limiter that has not been queried for this long is dropped.
const IDLE_TIMEOUT: Duration = Duration::from_secs(2);

/// One limiter for each area that is queried from frame to frame, such as each camera's view.
#[derive(Default)]
pub struct LightLimiters {
    limiters: Vec<LightLimiter>,
    frame: u64,
    now: Duration,
}

struct LightLimiter {
    area: Rect,
    budget: usize,
    /// The frame and the real time at which it was last queried.
    frame: u64,
    last_used: Duration,
    lights: Vec<FadingLight>,
    seconds_since_fade: f32,
}

struct FadingLight {
    light: BoltLight,
    /// Its intensity at the start and the end of the latest cross-fade.
    from: f32,
    to: f32,
    /// The intensity of the target light that it is matched with in this frame.
    target: Option<f32>,
}

impl LightLimiters {
    /// Begins a frame at the real time `now`, and drops idle limiters.
    pub fn begin_frame(&mut self, now: Duration) {
        (self.frame, self.now) = (self.frame + 1, now);
        self.limiters.retain(|limiter| now.saturating_sub(limiter.last_used) < IDLE_TIMEOUT);
    }

    /// Returns at most `budget` lights to show in `area` in place of `targets`. Pass at most half
    /// of `budget` as targets, since a cross-fade shows both old and new lights.
    pub fn limit(&mut self, area: Rect, budget: usize, targets: &[BoltLight]) -> Vec<BoltLight> {
        let (frame, now) = (self.frame, self.now);
        let limiter = self.limiter_for(area, budget);
        let seconds = now.saturating_sub(limiter.last_used).as_secs_f32();
        (limiter.area, limiter.budget, limiter.frame, limiter.last_used) =
            (area, budget, frame, now);
        limiter.advance(targets, seconds);
        limiter.lights.iter().map(|fading| fading.light).take(budget).collect()
    }

    /// Returns the limiter whose last area is nearest, because cameras move. One that is already in
    /// use in this frame is skipped, unless no more can be added.
    fn limiter_for(&mut self, area: Rect, budget: usize) -> &mut LightLimiter {
        let is_full = self.limiters.len() == MAX_LIMITERS;
        let is_free =
            |it: &LightLimiter| it.budget == budget && (it.frame != self.frame || it.area == area);
        let distance =
            |it: &LightLimiter| it.area.min.distance(area.min) + it.area.max.distance(area.max);
        let free = self.limiters.iter().enumerate().filter(|(_, it)| is_full || is_free(it));
        let nearest = free.min_by(|a, b| distance(a.1).total_cmp(&distance(b.1)));
        let index = nearest.map_or(self.limiters.len(), |(index, _)| index);
        if index == self.limiters.len() {
            let (frame, last_used, lights) = (self.frame, self.now, Vec::new());
            let seconds_since_fade = HOLD_SECONDS;
            self.limiters.push(LightLimiter {
                area,
                budget,
                frame,
                last_used,
                lights,
                seconds_since_fade,
            });
        }
        &mut self.limiters[index]
    }
}

impl LightLimiter {
    fn advance(&mut self, targets: &[BoltLight], seconds: f32) {
        let was_fading = self.seconds_since_fade < FADE_SECONDS;
        self.seconds_since_fade += seconds;
        if was_fading {
            let progress = (self.seconds_since_fade / FADE_SECONDS).min(1.0);
            self.lights
                .iter_mut()
                .for_each(|it| it.light.intensity = it.from + (it.to - it.from) * progress);
            self.lights.retain(|it| progress < 1.0 || it.to > 0.0);
            return;
        }
        self.match_lights(targets);
        let is_too_bright = |it: &FadingLight| it.target.unwrap_or(0.0) < 0.98 * it.light.intensity;
        let begins_to_fade =
            self.seconds_since_fade >= HOLD_SECONDS && self.lights.iter().any(is_too_bright);
        for FadingLight { light, from, to, target } in &mut self.lights {
            let target = target.unwrap_or(0.0);
            light.intensity = light.intensity.max(target);
            (*from, *to) = (light.intensity, target);
        }
        if begins_to_fade {
            self.seconds_since_fade = 0.0;
        }
    }

    /// Pairs each target with the nearest similar light. One with no match is added if there is room.
    fn match_lights(&mut self, targets: &[BoltLight]) {
        self.lights.iter_mut().for_each(|it| it.target = None);
        for &new in targets {
            let distance = |it: &FadingLight| it.light.position.distance(new.position);
            let is_similar = |it: &&mut FadingLight| {
                it.target.is_none()
                    && distance(it) <= MATCH_RADII * new.radius
                    && (it.light.radius - new.radius).abs() <= 0.1 * new.radius
                    && it.light.color.to_vec3().distance(new.color.to_vec3()) <= 0.1
                    && it.light.shadows == new.shadows
            };
            let has_room = self.lights.len() < self.budget;
            let similar = self.lights.iter_mut().filter(is_similar);
            match similar.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(old) => (old.target, old.light.entity) = (Some(new.intensity), new.entity),
                None if has_room => {
                    let target = Some(new.intensity);
                    self.lights.push(FadingLight { light: new, from: 0.0, to: 0.0, target });
                }
                None => {}
            }
        }
    }
}
