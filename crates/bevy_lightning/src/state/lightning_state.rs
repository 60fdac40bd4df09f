//! The result of the simulation for one lightning, which hit tests and drawing read.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{
    Bolt, Course, Obstacles, Recipe, Subject, Switch,
    internal::{FigureShape, nearest_on_segment},
};

use super::{flash::Flash, layer::Role};
use crate::{schedule::timestep::Timestep, style::resolved::ResolvedStyle};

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
    pub role: Role,
    /// Sorts it among the lightnings that have the same z. It is its layer's place in its effect.
    pub order: u8,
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
        /// Each bolt runs from the end to the start.
        is_inward: bool,
    },
    Strike(Flash),
    /// A strike that has faded, while a layer that follows it is still drawn.
    Lingering(Flash),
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
            Self::Alternating { clock: now, switch, dimming, only_slot, is_inward: false }
        } else {
            Self::Dark
        }
    }
}

impl LightningState {
    #[inline]
    pub fn bolts<'a>(&self, style: &'a ResolvedStyle) -> impl Iterator<Item = Bolt> + use<'a> {
        let recipe = &style.recipe;
        let bolts: u64 = recipe.animation().bolts.into();
        let (mut alternating, mut single) = match self.timeline {
            _ if self.course.legs().is_empty() => (None, None),
            Timeline::Dark | Timeline::Lingering(_) => (None, None),
            Timeline::Alternating { clock, switch, dimming, only_slot, is_inward } => (
                Some(
                    recipe
                        .seeded_bolts(clock, switch, self.seed)
                        .filter(move |bolt| {
                            only_slot.is_none_or(|slot| bolt.number % bolts == u64::from(slot))
                        })
                        .map(move |bolt| if is_inward { drawn_inward(bolt) } else { bolt })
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
        let all = core::iter::from_fn(move || {
            alternating.as_mut().map_or_else(|| single.take(), Iterator::next)
        });
        all.filter_map(move |bolt| {
            // A leader comes before the bolt's life.
            let Some(curves) = style.curves.as_ref().filter(|_| bolt.grown >= 1.0) else {
                return Some(bolt);
            };
            let factor = curves.over_life.brightness_curve.sample_unchecked(bolt.age);
            (factor > 0.0).then(|| bolt.with_brightness(bolt.brightness * factor))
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

    /// Whether a circle touches the part of its course that it covers at this moment, whatever its style is.
    pub fn touches_course(&self, center: Vec2, radius: f32) -> bool {
        let is_near = |[start, end]: [Vec2; 2]| {
            nearest_on_segment(start, end, center).distance(center) <= radius
        };
        let Some(FigureShape { degrees, squash }) = self.course.figure() else {
            return self.active_segments().any(is_near);
        };
        // A figure's course is its axis. That is turned as far towards the circle as the cone allows.
        let (apex, factors) = (self.end().unwrap_or_default(), vec2(1.0, squash));
        self.active_segments().any(|ends| {
            let (axis, offset) =
                ((ends[1] - apex).normalize_or(Vec2::X), (center - apex) / factors);
            let half = f32::from(degrees).to_radians() / 2.0;
            let (sin, cos) = libm::sincosf(
                libm::atan2f(axis.perp_dot(offset), axis.dot(offset)).clamp(-half, half),
            );
            is_near(ends.map(|end| apex + vec2(cos, sin).rotate(end - apex) * factors))
        })
    }

    fn active_segments(&self) -> impl Iterator<Item = [Vec2; 2]> {
        let segments = self.course.segments();
        let length = || -> f32 { segments.clone().map(|[start, end]| start.distance(end)).sum() };
        // The distances along the course between which it is there.
        let [mut from, mut to] = match self.timeline {
            Timeline::Strike(Flash { since_hit, timing, .. }) if since_hit < 0.0 => {
                [0.0, length() * (1.0 + since_hit / timing.grow)]
            }
            Timeline::Strike(Flash { since_hit, timing, .. }) => match timing.trimmed(since_hit) {
                [start, 0.0] => [start * length(), f32::INFINITY],
                [start, end] => [start, 1.0 - end].map(|fraction| fraction * length()),
            },
            Timeline::Alternating { switch, .. } if switch.is_on() => [0.0, f32::INFINITY],
            _ => [0.0, f32::NEG_INFINITY],
        };
        segments.filter_map(move |[start, end]| {
            let length = start.distance(end);
            let part = (to >= 0.0 && from <= length)
                .then(|| [from.max(0.0), to].map(|distance| start.move_towards(end, distance)));
            (from, to) = (from - length, to - length);
            part
        })
    }

    /// Where the trunk ends, which is at the obstacle if it is blocked. For a figure, this is its centre.
    pub fn end(&self) -> Option<Vec2> {
        self.course
            .legs()
            .last()
            .map(|leg| if self.course.figure().is_some() { leg.start } else { leg.end })
    }
}

/// Makes a bolt a streak that appears at its end, and is drawn into its start. It shrinks in place of fading.
fn drawn_inward(bolt: Bolt) -> Bolt {
    let head = (1.0 - bolt.age / 0.6).max(0.0);
    let tail = ((bolt.age - 0.2) / 0.8).max(0.0);
    bolt.with_trimmed([0.9 * head * (2.0 - head), tail * tail])
        .with_brightness((4.0 * bolt.brightness).min(1.0))
}

/// The obstacle that last blocked a lightning. `LightningBlocked` is triggered when it changes.
#[derive(Component, Clone, Default)]
#[component(clone_behavior = Ignore)]
pub struct Blocker(#[entities] pub Option<Entity>);
