//! A lightning as it is in this frame: all that drawing and hit tests need.

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::{
    Bolt, Course, KnownRoute, Obstacles, Recipe, Subject, Switch, TracedBolts, derive_seed,
};

use crate::decide::query::cache::OnDemand;

#[derive(Component, Default)]
pub struct LightningState {
    pub course: Course,
    pub seed: u64,
    pub z: f32,
    pub timeline: Timeline,
    pub blocked_by: Option<Entity>,
    pub known_route: Option<Box<KnownRoute>>,
    /// Whoever changes the rest lets this expire.
    pub traced: OnDemand<TracedBolts>,
}

#[derive(Clone, Copy, Default)]
pub enum Timeline {
    #[default]
    Dark,
    Alternating {
        clock: Duration,
        switch: Switch,
        dimming: f32,
    },
    Single(Bolt),
}

impl LightningState {
    #[inline]
    pub fn bolts(&self, recipe: &Recipe) -> impl Iterator<Item = Bolt> + use<> {
        let (mut alternating, mut single) = match self.timeline {
            _ if self.course.legs().is_empty() => (None, None),
            Timeline::Dark => (None, None),
            Timeline::Alternating { clock, switch, dimming } => (
                Some(
                    recipe
                        .bolts(clock, switch)
                        .map(move |bolt| bolt.with_brightness(bolt.brightness * dimming)),
                ),
                None,
            ),
            Timeline::Single(bolt) => (None, Some(bolt)),
        };
        core::iter::from_fn(move || {
            alternating.as_mut().map_or_else(|| single.take(), Iterator::next)
        })
    }

    #[inline]
    pub fn subject<'a>(&'a self, recipe: &'a Recipe, obstacles: &'a Obstacles) -> Subject<'a> {
        Subject::new(recipe, &self.course, self.seed).with_obstacles(obstacles)
    }

    /// Where the trunk ends, which is at the obstacle if it is blocked.
    pub fn end(&self) -> Option<Vec2> {
        self.course.legs().last().map(|leg| leg.end)
    }
}

/// The seed that was given, or else one that no other living entity has.
#[inline]
pub fn seed_or_own(seed: Option<u64>, entity: Entity) -> u64 {
    seed.unwrap_or_else(|| derive_seed(u64::MAX, entity.to_bits()))
}
