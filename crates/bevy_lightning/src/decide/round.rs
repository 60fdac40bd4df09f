//! One run of the deciding systems, and the order of what it does.

use bevy::prelude::*;
use lightning_core::derive_seed;

use crate::{LightningClock, state::Pass};

/// Each deciding system is told which round it is part of.
#[derive(Clone, Copy)]
pub struct Round {
    pub pass: Pass,
    /// There is a round of each pass, and the frame's is left only what runs on real time.
    pub is_shared: bool,
}

impl Round {
    #[inline]
    pub fn covers(self, clock: &LightningClock) -> bool {
        !self.is_shared || clock.real_time == (self.pass == Pass::Frame)
    }

    /// Takes what has been put off, each with a seed and a place. In a step it comes in an order
    /// that entity ids have no say in, as rollback changes those.
    pub fn in_order<T>(self, agenda: &mut Vec<(u64, Vec2, T)>) -> impl Iterator<Item = T> {
        if self.pass == Pass::Step {
            agenda.sort_by_key(|(seed, place, _)| (*seed, place.to_array().map(f32::to_bits)));
        }
        agenda.drain(..).map(|(.., item)| item)
    }
}

/// The seed that was given, or else one that no other living entity has.
#[inline]
pub fn seed_or_own(seed: Option<u64>, entity: Entity) -> u64 {
    seed.unwrap_or_else(|| derive_seed(u64::MAX, entity.to_bits()))
}
