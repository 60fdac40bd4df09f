//! The events of a strike.

use bevy::prelude::*;

use super::trigger::StruckTrigger;

/// Triggered on a [`Strike`](crate::Strike) when it arrives: the moment for damage and thunder.
///
/// If a [`Storm`](crate::Storm) spawned the strike, the storm's observers hear it too. Every observer
/// gets the same event once, with the strike as its `entity`.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[entity_event(trigger = StruckTrigger)]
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
    /// The unit normal of that obstacle's surface at `position`, as in
    /// [`LightningBlocked`](crate::LightningBlocked::normal). `None` if no obstacle stopped it.
    pub normal: Option<Vec2>,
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
