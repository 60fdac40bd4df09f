//! The events of a beam.

use bevy::prelude::*;

/// Triggered on a [`ChainBeam`](crate::ChainBeam) when it takes hold of a target. Exactly one
/// [`ChainUnlinked`] for that target follows it.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
pub struct ChainLinked {
    /// The beam.
    pub entity: Entity,
    /// The target.
    pub target: Entity,
}

/// Triggered on a [`ChainBeam`](crate::ChainBeam) when it lets go of a target. That includes when the
/// beam is switched off, disabled, removed or despawned.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
pub struct ChainUnlinked {
    /// The beam, which may have just been despawned.
    pub entity: Entity,
    /// The target, which may have been despawned.
    pub target: Entity,
}
