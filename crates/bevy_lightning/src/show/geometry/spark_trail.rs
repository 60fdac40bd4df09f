//! Remembers where a lightning's sparks were thrown from, so that they stay there when it moves.

use core::time::Duration;
use std::collections::VecDeque;

use bevy::prelude::*;
use lightning_core::{Leg, internal::Bounds};

use crate::{
    state::{LightningState, Timeline},
    style::resolved::ResolvedStyle,
};

/// A spark's lifetime holds about this many places at most, however slowly the clock runs.
const PLACES_PER_LIFETIME: f32 = 256.0;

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
        (!state.has_free_end && !state.course.is_closed()).then_some(Self { position: end, back })
    }
}

#[derive(Default)]
pub struct SparkTrail {
    /// The oldest first. Each holds for the sparks that were thrown up to its time on the clock.
    places: VecDeque<(Duration, Option<Emitter>)>,
    /// The number of the strike that they belong to, if any.
    strike: Option<u32>,
}

impl SparkTrail {
    /// Notes where the lightning ends in this frame.
    pub fn record(&mut self, state: &LightningState, style: &ResolvedStyle, lifetime: f32) {
        match state.timeline {
            Timeline::Strike(flash) if flash.since_hit >= 0.0 => {
                // All of a strike's sparks are thrown as it hits.
                if self.strike.replace(flash.number) != Some(flash.number) {
                    self.places.clear();
                    self.places.push_back((Duration::ZERO, Emitter::of(state)));
                }
            }
            Timeline::Alternating { clock, .. } => {
                self.add(style.recipe.shown_at(clock)[1], Emitter::of(state), lifetime);
            }
            Timeline::Strike(_) | Timeline::Dark => self.clear(),
        }
    }

    /// Where a spark that was thrown at a time on the clock started.
    pub fn emitter_at(&self, thrown: Duration) -> Option<Emitter> {
        let index = self.places.partition_point(|(until, _)| *until < thrown);
        self.places.get(index).or(self.places.back())?.1
    }

    /// The box round all places that living sparks were thrown from.
    pub fn bounds(&self) -> Option<Bounds> {
        let places = self.places.iter().filter_map(|(_, emitter)| emitter.as_ref());
        places.map(|emitter| Bounds::around(emitter.position, 0.0)).reduce(Bounds::union)
    }

    fn clear(&mut self) {
        self.places.clear();
        self.strike = None;
    }

    fn add(&mut self, now: Duration, emitter: Option<Emitter>, lifetime: f32) {
        let has_rewound = self.places.back().is_some_and(|(until, _)| *until > now);
        if has_rewound || self.strike.is_some() {
            self.clear();
        }
        let age = |until: Duration| (now - until).as_secs_f32();
        while self.places.front().is_some_and(|(until, _)| age(*until) > lifetime) {
            self.places.pop_front();
        }
        let latest_began = self.places.iter().nth_back(1).map(|(until, _)| age(*until));
        let is_too_soon = latest_began.is_some_and(|age| age < lifetime / PLACES_PER_LIFETIME);
        match self.places.back_mut() {
            Some((until, latest)) if *latest == emitter || *until == now || is_too_soon => {
                *until = now
            }
            _ => self.places.push_back((now, emitter)),
        }
    }
}
