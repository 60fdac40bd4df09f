//! The events of a strike.

use bevy::prelude::*;

/// Triggered on a [`Strike`](crate::Strike) when it arrives: the moment for damage and thunder.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Struck {
    /// The strike.
    pub entity: Entity,
    /// Where the bolt ended, in world space. A strike has no bolt if it starts inside an obstacle
    /// or its target was never found. This is then its first known endpoint, or else the position
    /// of its own `Transform`.
    pub position: Vec2,
    /// The entity that the strike was aimed at and reached. It may have been despawned since.
    pub target: Option<Entity>,
    /// The obstacle that stopped it short, if any.
    pub blocked_by: Option<Entity>,
    /// The storm or chain that spawned it, if any.
    pub spawner: Option<Entity>,
}

/// Triggered on a [`Strike`](crate::Strike) when it has faded, just before it is despawned or
/// [kept](crate::Reusable).
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeFinished {
    /// The strike.
    pub entity: Entity,
}
