//! Records where a lightning emitted its sparks, so that they do not follow it when it moves.

use core::time::Duration;
use std::collections::VecDeque;

use bevy::prelude::*;
use lightning_core::{Leg, internal::Bounds};

use super::lightning_state::{LightningState, Timeline};
use crate::{
    style::{resolved::ResolvedStyle, sparks::Sparks},
    util::phase::Phase,
};

/// The trail keeps at most about this many emitters per spark lifetime, however slow the clock is.
const EMITTERS_PER_LIFETIME: f32 = 256.0;

/// Where sparks start.
#[derive(Clone, Copy, PartialEq)]
pub struct Emitter {
    pub position: Vec2,
    /// The direction back along the bolt.
    pub back: Vec2,
}

impl Emitter {
    fn of(state: &LightningState) -> Option<Self> {
        let Leg { start, end, bow, .. } = *state.course.legs().last()?;
        let back = ((start - end) / 3.0 + bow[1]).normalize_or(Vec2::Y);
        (!state.has_free_end && !state.course.is_closed())
            .then_some(Self { position: state.end()?, back })
    }
}

#[derive(Default)]
pub struct SparkTrail {
    /// The emitters, oldest first. Each applies to the sparks emitted up to its clock time.
    emitters: VecDeque<(Duration, Option<Emitter>)>,
    /// The `Flash::number` of the strike that the emitters belong to, if any.
    strike: Option<u32>,
    /// The clock time and the scale of the lightning at the latest record.
    latest: (Duration, f32),
    /// The number of sparks that a continuous lightning has emitted.
    pub emitted: Phase,
}

impl SparkTrail {
    /// Records where the lightning ends in this frame.
    pub fn record(&mut self, state: &LightningState, style: &ResolvedStyle, sparks: &Sparks) {
        self.clear_if_rescaled(state);
        match state.timeline {
            Timeline::Strike(flash) if flash.since_hit >= 0.0 => {
                // A strike emits all of its sparks as it hits.
                if self.strike.replace(flash.number) != Some(flash.number) {
                    self.emitters.clear();
                    self.emitters.push_back((Duration::ZERO, Emitter::of(state)));
                }
            }
            Timeline::Alternating { clock, .. } => {
                let [_, now] = style.recipe.shown_at(clock);
                self.emitted.set_speed(sparks.rate, now);
                self.add(now, Emitter::of(state), sparks.lifetime);
            }
            Timeline::Strike(_) | Timeline::Lingering(_) | Timeline::Dark => self.clear(),
        }
    }

    /// Returns the emitter of a spark that was emitted at the given clock time.
    pub fn emitter_at(&self, emitted: Duration) -> Option<Emitter> {
        let index = self.emitters.partition_point(|(until, _)| *until < emitted);
        self.emitters.get(index).or(self.emitters.back())?.1
    }

    /// The bounding box of the emitters of all living sparks.
    pub fn bounds(&self) -> Option<Bounds> {
        let emitters = self.emitters.iter().filter_map(|(_, emitter)| emitter.as_ref());
        emitters.map(|emitter| Bounds::around(emitter.position, 0.0)).reduce(Bounds::union)
    }

    /// A lightning that is scaled while its clock stands still is being edited, not moved, so its
    /// sparks are scaled with it.
    fn clear_if_rescaled(&mut self, state: &LightningState) {
        let clock = match state.timeline {
            Timeline::Alternating { clock, .. } => clock,
            Timeline::Strike(flash) => flash.clock,
            Timeline::Dark | Timeline::Lingering(_) => return,
        };
        let scale = state.course.scale();
        let (old_clock, old_scale) = core::mem::replace(&mut self.latest, (clock, scale));
        // Turning a transform changes its scale by a rounding error.
        if clock == old_clock && (scale - old_scale).abs() > 1e-3 * scale {
            self.clear();
        }
    }

    fn clear(&mut self) {
        self.emitters.clear();
        self.strike = None;
    }

    fn add(&mut self, now: Duration, emitter: Option<Emitter>, lifetime: f32) {
        let has_rewound = self.emitters.back().is_some_and(|(until, _)| *until > now);
        if has_rewound || self.strike.is_some() {
            self.clear();
        }
        let age = |until: Duration| (now - until).as_secs_f32();
        while self.emitters.front().is_some_and(|(until, _)| age(*until) > lifetime) {
            self.emitters.pop_front();
        }
        let latest_began = self.emitters.iter().nth_back(1).map(|(until, _)| age(*until));
        let is_too_soon = latest_began.is_some_and(|age| age < lifetime / EMITTERS_PER_LIFETIME);
        match self.emitters.back_mut() {
            Some((until, latest)) if *latest == emitter || *until == now || is_too_soon => {
                *until = now
            }
            _ => self.emitters.push_back((now, emitter)),
        }
    }
}
