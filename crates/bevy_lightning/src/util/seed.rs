//! The default seed of an entity.

use bevy::prelude::*;
use lightning_core::derive_seed;

/// Returns `seed`, or else a seed that no other living entity has.
#[inline]
pub fn seed_or_entity(seed: Option<u64>, entity: Entity) -> u64 {
    seed.unwrap_or_else(|| derive_seed(u64::MAX, entity.to_bits()))
}
