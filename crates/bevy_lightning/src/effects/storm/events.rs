//! The event of a storm.

use bevy::prelude::*;

/// Triggered on a [`Storm`](crate::Storm), [`warning`](field@crate::Storm::warning) seconds before each
/// of its strikes hits. Use it to mark the ground, so that a player can get away.
///
/// The strike follows even if the storm moves or its rate drops to 0, but not if it is removed or disabled.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
pub struct StrikeWarning {
    /// The storm.
    pub entity: Entity,
    /// Where the strike will land, in world space, unless its target or an obstacle moves.
    pub position: Vec2,
    /// The entity that the strike seeks, if any. If that is despawned or gets out of the
    /// [seek radius](field@crate::Storm::seek_radius) in time, the strike lands at `position`.
    pub target: Option<Entity>,
}
