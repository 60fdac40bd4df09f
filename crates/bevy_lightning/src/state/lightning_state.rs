//! The result of the simulation for one lightning, which hit tests and drawing read.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{Bolt, Course, Obstacles, Recipe, Subject, Switch};

use super::flash::Flash;
use crate::schedule::timestep::Timestep;

/// The fractions of its brightness and of its width that a hop with no strength loses.
const MAX_DIMMING: f32 = 0.55;
const MAX_THINNING: f32 = 0.75;

/// A lightning at one moment. `SimulationSet::Timelines` and `Strikes` write `timeline`, and
/// `SimulationSet::Courses` writes the rest.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct LightningState {
    pub course: Course,
    /// The position of its first known endpoint, even if the course is empty.
    pub start: Option<Vec2>,
    pub seed: u64,
    pub z: f32,
    /// The teams that it interacts with, from `LightningLayers::filters`.
    pub filters: u32,
    pub ignores_obstacles: bool,
    /// The timestep that simulated it, and whose obstacles its course was routed around.
    pub timestep: Timestep,
    /// Whether its entity is a `DischargeArc`.
    pub is_arc: bool,
    /// It ends in the air, so it tapers to nothing.
    pub has_free_end: bool,
    /// How much thinner and dimmer than its style it is, from 0 to 1.
    pub attenuation: f32,
    /// If it is blocked, the normal of the surface where it stops.
    pub surface_normal: Vec2,
    pub timeline: Timeline,
}

#[derive(Clone, Copy, Default)]
pub enum Timeline {
    #[default]
    Dark,
    Alternating {
        clock: Duration,
        switch: Switch,
        dimming: f32,
        /// Shows only the bolt whose number, divided by `Animation::bolts`, leaves this remainder.
        only_slot: Option<u8>,
    },
    Strike(Flash),
}

impl Timeline {
    /// The bolts at `now`. Once they are switched off, they are gone within `fade_out` seconds.
    #[inline]
    pub fn alternating(
        now: Duration,
        switch: Switch,
        fade_out: Option<f32>,
        only_slot: Option<u8>,
    ) -> Self {
        let dimming =
            fade_out.map_or(1.0, |seconds| 1.0 - switch.time_off(now).as_secs_f32() / seconds);
        if dimming > 0.0 {
            Self::Alternating { clock: now, switch, dimming, only_slot }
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
            Timeline::Alternating { clock, switch, dimming, only_slot } => (
                Some(
                    recipe
                        .bolts(clock, switch)
                        .filter(move |bolt| {
                            only_slot.is_none_or(|slot| bolt.number % bolts == u64::from(slot))
                        })
                        .map(move |bolt| bolt.with_brightness(bolt.brightness * dimming)),
                ),
                None,
            ),
            Timeline::Strike(flash) => {
                let bolt = flash.at_frame_rate(recipe).bolt();
                let dimming = 1.0 - MAX_DIMMING * self.attenuation;
                (None, Some(bolt.with_brightness(bolt.brightness * dimming)))
            }
        };
        core::iter::from_fn(move || {
            alternating.as_mut().map_or_else(|| single.take(), Iterator::next)
        })
    }

    #[inline]
    pub fn subject<'a>(&'a self, recipe: &'a Recipe, obstacles: &'a Obstacles) -> Subject<'a> {
        Subject::new(recipe, &self.course, self.seed).with_obstacles(obstacles)
    }

    /// The factor from a style's widths to world units.
    #[inline]
    pub fn width_scale(&self) -> f32 {
        self.course.scale() * (1.0 - MAX_THINNING * self.attenuation)
    }

    /// The part of its course that it covers at this moment, whatever its style is.
    pub fn active_segments(&self) -> impl Iterator<Item = [Vec2; 2]> {
        let segments = self.course.segments();
        let mut length_left = match self.timeline {
            Timeline::Strike(Flash { since_hit, timing, .. }) if since_hit < 0.0 => {
                let length: f32 = segments.clone().map(|[start, end]| start.distance(end)).sum();
                length * (1.0 + since_hit / timing.grow)
            }
            Timeline::Strike(_) => f32::INFINITY,
            Timeline::Alternating { switch, .. } if switch.is_on() => f32::INFINITY,
            _ => f32::NEG_INFINITY,
        };
        segments.map_while(move |[start, end]| {
            let segment =
                (length_left >= 0.0).then(|| [start, start.move_towards(end, length_left)]);
            length_left -= start.distance(end);
            segment
        })
    }

    /// Where the trunk ends, which is at the obstacle if it is blocked.
    pub fn end(&self) -> Option<Vec2> {
        self.course.legs().last().map(|leg| leg.end)
    }
}

/// The obstacle that last blocked a lightning. `LightningBlocked` is triggered when it changes.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct Blocker(#[entities] pub Option<Entity>);
