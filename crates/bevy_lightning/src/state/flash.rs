//! How a strike looks at one moment.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Bolt, Recipe};

use serde::{Deserialize, Serialize};

use super::natural::NaturalFlash;

/// The brightness that a stroke has faded to when the next one starts.
const AFTERGLOW: f32 = 0.35;
/// In a natural flash: the seconds in which a stroke falls to 1/e, the part of its strength that is left
/// between strokes, and the brightness of a channel that glows on.
const STROKE_SECONDS: f32 = 0.035;
const BETWEEN_STROKES: f32 = 0.2;
const LINGERING_BRIGHTNESS: f32 = 0.4;

/// How a [`Strike`](crate::Strike) goes away in its last [`fade`](field@crate::Strike::fade) seconds. Hit tests
/// find only what is left of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Reflect, Serialize, Deserialize)]
#[reflect(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub enum Ending {
    /// It dims evenly along its length.
    #[default]
    Fade,
    /// It breaks up into pieces, which shrink.
    Erode,
    /// Its end draws back to its start.
    RetractToSource,
    /// Its start runs into its end.
    RetractToTarget,
}

/// The fields of a `Strike`, after they have been clamped.
#[derive(Clone, Copy)]
pub struct StrikeTiming {
    pub grow: f32,
    pub restrikes: u32,
    pub spacing: f32,
    pub fade: f32,
    pub hold: f32,
    pub leader_width: f32,
    pub leader_brightness: f32,
    pub ending: Ending,
    /// `None` for equal strokes at even intervals.
    pub natural: Option<NaturalFlash>,
}

impl StrikeTiming {
    /// The seconds from the hit to the end.
    pub fn seconds_after_hit(&self) -> f32 {
        self.hold
            + match self.natural {
                None => self.restrikes as f32 * self.spacing + self.fade,
                Some(natural) => {
                    self.strokes_after_hold().map(|(gap, _)| gap).sum::<f32>()
                        + self.fade
                        + natural.glow_seconds
                }
            }
    }

    /// The seconds since the stroke before, and the strength, of each stroke after the first.
    pub fn later_strokes(&self) -> impl Iterator<Item = (f32, f32)> + use<> {
        let mut hold = self.hold;
        self.strokes_after_hold()
            .map(move |(gap, strength)| (gap + core::mem::take(&mut hold), strength))
    }

    fn strokes_after_hold(&self) -> impl Iterator<Item = (f32, f32)> + use<> {
        let natural = self.natural.map(|natural| natural.restrikes(self.restrikes, self.spacing));
        let even = if natural.is_some() { 0 } else { self.restrikes as usize };
        natural.into_iter().flatten().chain(core::iter::repeat_n((self.spacing, 1.0), even))
    }

    /// How far an [`Ending`] other than a fade has come, from 0 to 1, and the seconds from the hit to its start.
    pub fn ended(&self, seconds: f32) -> (f32, f32) {
        let length = self.fade + self.natural.map_or(0.0, |natural| natural.glow_seconds);
        let start = self.seconds_after_hit() - length;
        (((seconds - start) / length.max(f32::MIN_POSITIVE)).clamp(0.0, 1.0), start)
    }

    /// The fractions of the bolt that its ending has cut off at the source and at the target.
    pub fn trimmed(&self, seconds: f32) -> [f32; 2] {
        // It gathers speed, as something that is pulled does.
        let trimmed = || self.ended(seconds).0 * (0.4 + 0.6 * self.ended(seconds).0);
        match self.ending {
            Ending::Fade | Ending::Erode => [0.0; 2],
            Ending::RetractToSource => [0.0, trimmed()],
            Ending::RetractToTarget => [trimmed(), 0.0],
        }
    }

    /// Returns the bolt `seconds` after the hit. `seconds` is negative while the bolt grows.
    fn bolt(&self, seconds: f32, shows_restrikes: bool) -> Bolt {
        if seconds < 0.0 {
            return self.strokes(seconds, shows_restrikes).with_width(self.leader_width);
        }
        if self.hold == 0.0 && self.ending == Ending::Fade {
            return self.strokes(seconds, shows_restrikes);
        }
        let age = (seconds / self.seconds_after_hit().max(f32::MIN_POSITIVE)).min(1.0);
        let at = |seconds: f32| {
            let unheld = Self { hold: 0.0, ..*self };
            unheld.strokes((seconds - self.hold).max(0.0), shows_restrikes).with_age(age)
        };
        let (ended, start) = self.ended(seconds);
        if self.ending == Ending::Fade || ended == 0.0 {
            return at(seconds);
        }
        // It keeps the light of its last stroke for most of the time. Rounding must not pick the stroke before.
        let bolt = at(start + 1e-4 * self.fade + 1e-6 * start);
        bolt.with_brightness(bolt.brightness * (1.0 - ended * ended * ended))
            .with_trimmed(self.trimmed(seconds))
            .with_eroded(if self.ending == Ending::Erode { ended } else { 0.0 })
    }

    /// Like [`strokes`](Self::strokes), for a natural flash.
    #[cold]
    fn natural_bolt(&self, natural: NaturalFlash, seconds: f32) -> Bolt {
        if seconds < 0.0 {
            // The leader jumps ahead at each step, and is brightest just then.
            let steps = (1.0 + seconds / self.grow) * natural.leader_steps;
            let grown = (steps.floor() + 0.9) / natural.leader_steps;
            return Bolt::default()
                .with_grown(grown.min(0.99))
                .with_brightness(self.leader_brightness * (1.0 - 0.4 * steps.fract()));
        }
        let (mut since_stroke, mut strength, mut is_first) = (seconds, 1.0, true);
        let mut later = self.later_strokes().peekable();
        while let Some((gap, next)) = later.next_if(|(gap, _)| *gap <= since_stroke) {
            (since_stroke, strength, is_first) = (since_stroke - gap, next, false);
        }
        let remaining =
            |duration: f32| (1.0 - since_stroke / duration.max(f32::MIN_POSITIVE)).max(0.0);
        let brightness = if later.peek().is_some() {
            strength * BETWEEN_STROKES.lerp(1.0, libm::expf(-since_stroke / STROKE_SECONDS))
        } else {
            let glow = if natural.glow_seconds > 0.0 {
                remaining(self.fade + natural.glow_seconds)
            } else {
                0.0
            };
            (strength * remaining(self.fade) * remaining(self.fade))
                .max(LINGERING_BRIGHTNESS * (2.0 * glow).min(1.0))
        };
        // Only the first stroke lights the forks, and they do not glow on.
        let fork_light = if is_first {
            remaining(self.fade)
        } else {
            BETWEEN_STROKES * libm::expf(-seconds / 0.1) / brightness.max(0.1)
        };
        let age = seconds / self.seconds_after_hit().max(f32::MIN_POSITIVE);
        Bolt::default()
            .with_age(age.min(1.0))
            .with_brightness(brightness)
            .with_fork_brightness(fork_light.min(1.0))
    }

    /// Like [`bolt`](Self::bolt), for a strike that has no hold and ends by fading.
    fn strokes(&self, seconds: f32, shows_restrikes: bool) -> Bolt {
        if let Some(natural) = self.natural.filter(|_| shows_restrikes) {
            return self.natural_bolt(natural, seconds);
        }
        let bolt = Bolt::default();
        if seconds < 0.0 {
            return bolt
                .with_grown(1.0 + seconds / self.grow)
                .with_brightness(self.leader_brightness);
        }
        let progress = seconds / self.seconds_after_hit().max(f32::MIN_POSITIVE);
        if !shows_restrikes || self.seconds_after_hit() == self.fade {
            return bolt.with_age(progress).with_brightness((1.0 - progress) * (1.0 - progress));
        }
        let strokes = seconds / self.spacing;
        let (age, brightness) = if strokes < self.restrikes as f32 {
            (strokes.fract() / 2.0, 1.0_f32.lerp(AFTERGLOW, strokes.fract()))
        } else {
            let faded =
                1.0 - (self.seconds_after_hit() - seconds) / self.fade.max(f32::MIN_POSITIVE);
            (faded, (1.0 - faded) * (1.0 - faded))
        };
        // Later strokes light only the trunk, while the forks of the first stroke fade.
        let forks =
            if strokes < 1.0 { 1.0 } else { (AFTERGLOW * (1.0 - progress) / brightness).min(1.0) };
        bolt.with_age(age.clamp(0.0, 1.0))
            .with_brightness(brightness.min(1.0))
            .with_fork_brightness(forks)
    }
}

/// A strike at one moment.
#[derive(Clone, Copy)]
pub struct Flash {
    pub timing: StrikeTiming,
    /// The seconds since the hit, which are negative while the bolt grows.
    pub since_hit: f32,
    pub clock: Duration,
    /// How often its entity was fired before, so that each firing has a different shape.
    pub number: u32,
    pub shows_restrikes: bool,
    /// Its time stands still at the end of its hold.
    pub is_staying: bool,
}

impl Flash {
    /// Returns the moment to show, which is rounded to `Animation::frame_rate` if that is set.
    #[inline]
    pub fn at_frame_rate(self, recipe: &Recipe) -> Self {
        let (rate, mut since_hit) = (recipe.animation().frame_rate, self.since_hit);
        if rate > 0.0 && since_hit >= 0.0 {
            since_hit = (since_hit * rate + 1e-3).floor() / rate;
        } else if rate > 0.0 {
            // Sample growth in the middle of an animation frame, or a quick one would not show.
            let grown = (((since_hit + self.timing.grow) * rate).floor() + 0.5) / rate;
            since_hit = grown.min(0.9 * self.timing.grow) - self.timing.grow;
        }
        Self { since_hit, clock: recipe.shown_at(self.clock)[0], ..self }
    }

    pub fn bolt(&self) -> Bolt {
        let bolt = self.timing.bolt(self.since_hit, self.shows_restrikes);
        bolt.with_clock(self.clock).with_number(self.number.into())
    }

    /// Whether the flash has faded so far that a player who first sees it now has missed it.
    pub fn is_past_peak(&self) -> bool {
        self.since_hit >= self.timing.seconds_after_hit() / 2.0
    }
}
