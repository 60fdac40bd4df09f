//! The event of a storm.

use bevy::prelude::*;

/// Triggered on a [`Storm`](crate::Storm) before each of its strikes hits. Use it to mark the ground, so that
/// a player can get away.
///
/// It comes [`Storm::warning`](crate::Storm::warning) seconds before the hit, and only if that field is above
/// 0. The announced strike happens even if the storm then moves, or its rate is set to 0. It is cancelled if
/// the storm is removed or disabled.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn mark_the_ground(warning: On<StrikeWarning>, mut commands: Commands) {
///     let marker = Sprite::from_color(Color::srgb(1.0, 0.2, 0.2), Vec2::new(40.0, 6.0));
///     commands.spawn((marker, Transform::from_translation(warning.position.extend(1.0))));
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
pub struct StrikeWarning {
    /// The entity with the `Storm`.
    pub entity: Entity,
    /// Where the strike will hit, in world space, unless its target or an obstacle moves before then.
    pub position: Vec2,
    /// The entity with [`Attraction`](crate::Attraction) that the strike is aimed at, if any.
    ///
    /// The strike hits `position` instead if that entity is despawned before the strike starts, takes shelter, or
    /// gets further than the storm's [`seek_radius`](field@crate::Storm::seek_radius) from `position`.
    pub target: Option<Entity>,
}
