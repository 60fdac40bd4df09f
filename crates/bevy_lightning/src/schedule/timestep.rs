//! The two timesteps, and all that differs between them.

use core::{
    ops::{Index, IndexMut},
    time::Duration,
};

use bevy::prelude::*;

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

/// Converts game time to real time. Slow motion is ignored, so the result is never longer.
pub fn to_real_time(delta: Duration, game_time: Option<&Time<Virtual>>) -> Duration {
    let speed = game_time.map_or(1.0, Time::relative_speed_f64);
    if speed > 1.0 { delta.div_f64(speed) } else { delta }
}
