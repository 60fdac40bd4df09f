//! The event for a lightning that an obstacle stops.

use bevy::prelude::*;

/// Triggered on a [`Lightning`](crate::Lightning) when it finds no path to its target, and again if
/// a different obstacle blocks it.
/// [`LightningQuery::blocked_by`](crate::LightningQuery::blocked_by) returns the current obstacle
/// at any time.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub struct LightningBlocked {
    /// The lightning, or the [`Discharge`](crate::Discharge) whose arc it is.
    pub entity: Entity,
    /// The obstacle that blocks it.
    pub obstacle: Entity,
    /// Where the bolt stops, in world space.
    pub position: Vec2,
    /// The unit normal of the obstacle's surface at `position`, which points out of the obstacle. Use
    /// it to turn a scorch mark. If the bolt starts inside the obstacle, it points away from the target.
    pub normal: Vec2,
}
