//! The two timesteps, and all that differs between them.

use core::{
    ops::{Index, IndexMut},
    time::Duration,
};

use bevy::{ecs::system::SystemParam, prelude::*};

/// When a lightning is simulated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Timestep {
    /// Once a frame, in `PostUpdate`, just before it is drawn.
    #[default]
    Frame,
    /// In a schedule of the game's choice, which may run any number of times in a frame, and may be
    /// rolled back.
    Fixed,
}

/// Marks an entity that an effect spawned in a fixed step, so that rollback tracks it.
#[derive(Component, Clone)]
pub struct SpawnedInFixedStep;

impl Timestep {
    /// Returns `key` in fixed steps only. Sort by it before any entity id, because rollback changes
    /// entity ids.
    #[inline]
    pub fn rollback_key<K>(self, key: impl FnOnce() -> K) -> Option<K> {
        (self == Self::Fixed).then(key)
    }

    /// Marks a new entity for rollback, if this is the fixed timestep.
    pub fn mark_spawned(self, entity: &mut EntityCommands) {
        entity.insert_if(SpawnedInFixedStep, || self == Self::Fixed);
    }
}

/// One value for each timestep.
#[derive(Default)]
pub struct PerTimestep<T>([T; 2]);

impl<T> PerTimestep<T> {
    pub fn iter_mut(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut()
    }
}

impl<T> Index<Timestep> for PerTimestep<T> {
    type Output = T;

    #[inline]
    fn index(&self, timestep: Timestep) -> &T {
        &self.0[timestep as usize]
    }
}

impl<T> IndexMut<Timestep> for PerTimestep<T> {
    #[inline]
    fn index_mut(&mut self, timestep: Timestep) -> &mut T {
        &mut self.0[timestep as usize]
    }
}

/// The delta time of the current frame or fixed step. It is zero in an app with no `Time`.
#[derive(SystemParam)]
pub struct SimulationTime<'w> {
    time: Option<Res<'w, Time>>,
    real: Option<Res<'w, Time<Real>>>,
    game: Option<Res<'w, Time<Virtual>>>,
}

impl SimulationTime<'_> {
    /// The game time that has passed.
    pub fn delta(&self) -> Duration {
        self.time.as_ref().map_or(Duration::ZERO, |time| time.delta())
    }

    /// The real time that has passed.
    pub fn real_delta(&self, timestep: Timestep) -> Duration {
        match timestep {
            Timestep::Frame => self.real.as_ref().map_or(self.delta(), |time| time.delta()),
            Timestep::Fixed => to_real_time(self.delta(), self.game.as_deref()),
        }
    }

    /// Returns the longest delta of game time, in seconds, that is not a hitch. A hitch is a frame
    /// longer than `hitch_seconds` of real time. A fixed step is never one, however long it is.
    pub fn max_seconds_without_hitch(&self, timestep: Timestep, hitch_seconds: f32) -> f32 {
        match timestep {
            Timestep::Frame => {
                hitch_seconds
                    * self.game.as_ref().map_or(1.0, |time| time.effective_speed().max(1.0))
            }
            Timestep::Fixed => hitch_seconds + self.delta().as_secs_f32(),
        }
    }
}

/// Converts game time to real time. Slow motion is ignored, so the result is never longer.
pub fn to_real_time(delta: Duration, game_time: Option<&Time<Virtual>>) -> Duration {
    let speed = game_time.map_or(1.0, Time::relative_speed_f64);
    if speed > 1.0 { delta.div_f64(speed) } else { delta }
}
