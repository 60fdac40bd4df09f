//! The events of a chain.

use bevy::prelude::*;

/// Triggered on a [`ChainLightning`](crate::ChainLightning) as each hop arrives, in order.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainHop {
    /// The chain.
    pub entity: Entity,
    /// The index of this hop, from 0.
    pub index: u32,
    /// How many hops lie between the caster and this one. It is 0 for a hop from the caster.
    pub depth: u32,
    /// The chain's [`falloff`](field@crate::ChainLightning::falloff) to the power of `depth`. Multiply
    /// damage by it.
    pub strength: f32,
    /// The entity that the hop left: an earlier target, or the caster. It is `None` for a hop from a
    /// caster that is a point.
    pub from: Option<Entity>,
    /// The last [`Conductor`](crate::Conductor) that the hop ran through, if any.
    pub conductor: Option<Entity>,
    /// The entity that the hop was aimed at, and has reached unless it is
    /// [blocked](Self::blocked_by). It may have been despawned since the hop began.
    pub target: Entity,
    /// Where the target is, or last was, in the world. If the target has walked out of range, it is
    /// the nearest point in range.
    pub position: Vec2,
    /// The obstacle that stopped the bolt short, if any. It either closed the path after the hop
    /// began, or hides the [first target](field@crate::ChainLightning::first_target).
    pub blocked_by: Option<Entity>,
}

/// Triggered on a [`ChainLightning`](crate::ChainLightning) when its last hop has faded, just before it is despawned
/// or [kept](crate::Reusable).
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainFinished {
    /// The chain.
    pub entity: Entity,
    /// How many hops reached their target. 0 if none was in range.
    pub hops: u32,
}
