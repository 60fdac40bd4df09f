//! What the deciding half hands to the showing half: a lightning as it is at one moment.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Bolt, Course, Obstacles, Recipe, Subject, Switch};

use crate::lightning::strike::Flash;

/// `decide::timeline` writes `timeline`, and `decide::follow` the rest. Nothing else does.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct LightningState {
    pub course: Course,
    /// Its first endpoint that is known, even if the course is empty.
    pub start: Option<Vec2>,
    pub seed: u64,
    pub z: f32,
    /// The teams that it meets.
    pub filters: u32,
    pub ignores_obstacles: bool,
    /// The pass that decided it, and whose obstacles its course was routed round.
    pub pass: Pass,
    /// It ends in the air, so it tapers to nothing.
    pub has_free_end: bool,
    pub timeline: Timeline,
}

/// When something is decided.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Pass {
    /// In `PostUpdate`, just before it is drawn.
    #[default]
    Frame,
    /// In a schedule of the game's choice, any number of times in a frame.
    Step,
}

/// Present if the game has chosen a schedule of its own.
#[derive(Resource)]
pub struct Stepped;

#[derive(Clone, Copy, Default)]
pub enum Timeline {
    #[default]
    Dark,
    Alternating {
        clock: Duration,
        switch: Switch,
        dimming: f32,
        /// An arc of a discharge shows one of the bolts: the one whose number leaves this remainder.
        only: Option<u8>,
    },
    Strike(Flash),
}

impl Timeline {
    /// The bolts at `now`. Once they are switched off, calmed ones are gone in `fade_out` seconds.
    #[inline]
    pub fn alternating(
        now: Duration,
        switch: Switch,
        fade_out: Option<f32>,
        only: Option<u8>,
    ) -> Self {
        let dimming: f32 =
            fade_out.map_or(1.0, |seconds| 1.0 - switch.time_off(now).as_secs_f32() / seconds);
        if dimming > 0.0 {
            Self::Alternating { clock: now, switch, dimming, only }
        } else {
            Self::Dark
        }
    }
}

impl LightningState {
    #[inline]
    pub fn bolts(&self, recipe: &Recipe) -> impl Iterator<Item = Bolt> + use<> {
        let bolts: u64 = recipe.animation().bolts.into();
        let (mut alternating, mut single) = match self.timeline {
            _ if self.course.legs().is_empty() => (None, None),
            Timeline::Dark => (None, None),
            Timeline::Alternating { clock, switch, dimming, only } => (
                Some(
                    recipe
                        .bolts(clock, switch)
                        .filter(move |bolt| {
                            only.is_none_or(|slot| bolt.number % bolts == u64::from(slot))
                        })
                        .map(move |bolt| bolt.with_brightness(bolt.brightness * dimming)),
                ),
                None,
            ),
            Timeline::Strike(flash) => (None, Some(flash.shown_by(recipe).bolt())),
        };
        core::iter::from_fn(move || {
            alternating.as_mut().map_or_else(|| single.take(), Iterator::next)
        })
    }

    #[inline]
    pub fn subject<'a>(&'a self, recipe: &'a Recipe, obstacles: &'a Obstacles) -> Subject<'a> {
        Subject::new(recipe, &self.course, self.seed).with_obstacles(obstacles)
    }

    /// Whether it is one bolt of one arc of a discharge.
    #[inline]
    pub fn is_a_streamer(&self) -> bool {
        matches!(self.timeline, Timeline::Alternating { only: Some(_), .. })
    }

    /// Where the trunk ends, which is at the obstacle if it is blocked.
    pub fn end(&self) -> Option<Vec2> {
        self.course.legs().last().map(|leg| leg.end)
    }
}
