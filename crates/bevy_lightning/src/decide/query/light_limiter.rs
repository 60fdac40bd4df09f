//! Keeps the lights that bolts cast from flashing, with reduced flashing.
//!
//! Lights may brighten at any time but during a cross-fade, and they dim only in a cross-fade, of which
//! there is at most one in `HOLD_SECONDS`. Light adds up, so no place is dimmed more often than that.

use core::time::Duration;

use bevy::prelude::*;

use super::lights::BoltLight;

/// A light multiplies the bolts under it, whose flashes add to its own, so it must be slow.
const HOLD_SECONDS: f32 = 1.05;
const FADE_SECONDS: f32 = 0.3;
/// A light stands in for one that is within this many radii, so a steady bolt's lights stay still.
const MATCH_RADII: f32 = 0.4;
/// Each area that the game asks about has a limiter, up to this many. Further ones share.
const MAX_LIMITERS: usize = 64;
/// A limiter that has not been asked for this long is dropped.
const IDLE: Duration = Duration::from_secs(2);

/// A limiter for each question that is asked from frame to frame, such as one for each camera.
#[derive(Default)]
pub struct LightLimiters {
    limiters: Vec<LightLimiter>,
    frame: u64,
    now: Duration,
}

struct LightLimiter {
    area: Rect,
    budget: usize,
    /// The frame and the real time at which it was last asked.
    frame: u64,
    asked: Duration,
    lights: Vec<FadingLight>,
    seconds_since_fade: f32,
}

struct FadingLight {
    light: BoltLight,
    /// Its intensity at the start and the end of the latest cross-fade.
    from: f32,
    to: f32,
    /// The intensity of the light that it stands in for in this frame.
    wanted: Option<f32>,
}

impl LightLimiters {
    /// Begins a frame at a real time.
    pub fn begin_frame(&mut self, now: Duration) {
        (self.frame, self.now) = (self.frame + 1, now);
        self.limiters.retain(|limiter| now.saturating_sub(limiter.asked) < IDLE);
    }

    /// At most `budget` lights to show in `area` in place of the `wanted` ones. Those should be no more
    /// than half as many, since old and new lights are both shown in a cross-fade.
    pub fn limit(&mut self, area: Rect, budget: usize, wanted: &[BoltLight]) -> Vec<BoltLight> {
        let (frame, now) = (self.frame, self.now);
        let limiter = self.limiter_for(area, budget);
        let seconds = now.saturating_sub(limiter.asked).as_secs_f32();
        (limiter.area, limiter.budget, limiter.frame, limiter.asked) = (area, budget, frame, now);
        limiter.advance(wanted, seconds);
        limiter.lights.iter().map(|fading| fading.light).take(budget).collect()
    }

    /// The one that was asked about the nearest area, as cameras move, unless it is taken in this frame.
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
            let (frame, asked, lights) = (self.frame, self.now, Vec::new());
            let seconds_since_fade = HOLD_SECONDS;
            self.limiters.push(LightLimiter {
                area,
                budget,
                frame,
                asked,
                lights,
                seconds_since_fade,
            });
        }
        &mut self.limiters[index]
    }
}

impl LightLimiter {
    fn advance(&mut self, wanted: &[BoltLight], seconds: f32) {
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
        self.match_lights(wanted);
        let is_too_bright = |it: &FadingLight| it.wanted.unwrap_or(0.0) < 0.98 * it.light.intensity;
        let begins_to_fade =
            self.seconds_since_fade >= HOLD_SECONDS && self.lights.iter().any(is_too_bright);
        for FadingLight { light, from, to, wanted } in &mut self.lights {
            let wanted = wanted.unwrap_or(0.0);
            light.intensity = light.intensity.max(wanted);
            (*from, *to) = (light.intensity, wanted);
        }
        if begins_to_fade {
            self.seconds_since_fade = 0.0;
        }
    }

    /// Pairs each wanted light with the nearest one that is like it, or else adds it if there is room.
    fn match_lights(&mut self, wanted: &[BoltLight]) {
        self.lights.iter_mut().for_each(|it| it.wanted = None);
        for &new in wanted {
            let distance = |it: &FadingLight| it.light.position.distance(new.position);
            let is_alike = |it: &&mut FadingLight| {
                it.wanted.is_none()
                    && distance(it) <= MATCH_RADII * new.radius
                    && (it.light.radius - new.radius).abs() <= 0.1 * new.radius
                    && it.light.color.to_vec3().distance(new.color.to_vec3()) <= 0.1
                    && it.light.shadows == new.shadows
            };
            let has_room = self.lights.len() < self.budget;
            let alike = self.lights.iter_mut().filter(is_alike);
            match alike.min_by(|a, b| distance(a).total_cmp(&distance(b))) {
                Some(old) => (old.wanted, old.light.entity) = (Some(new.intensity), new.entity),
                None if has_room => {
                    let wanted = Some(new.intensity);
                    self.lights.push(FadingLight { light: new, from: 0.0, to: 0.0, wanted });
                }
                None => {}
            }
        }
    }
}
