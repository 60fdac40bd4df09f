//! The event that restarts an effect. Each effect that can restart observes it.

use bevy::prelude::*;

/// Trigger this event to fire the [`LightningPlayer`](crate::LightningPlayer), [`Strike`](crate::Strike) or
/// [`ChainLightning`](crate::ChainLightning) on the given entity again.
///
/// It starts from the beginning, with a new shape, and triggers its events again.
///
/// Give the entity [`Reusable`](crate::Reusable), or it is despawned as soon as it finishes. If the strike or
/// chain is still running, the rest of that run is cancelled, unless it has
/// [`Reusable::Overlaps`](crate::Reusable::Overlaps).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// // Run this on a timer, because firing again cancels a shot that has not hit yet.
/// fn fire_turrets(turrets: Query<Entity, With<Reusable>>, mut commands: Commands) {
///     for turret in &turrets {
///         commands.trigger(FireLightning(turret));
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[type_path = "bevy_lightning::decide::fire"]
pub struct FireLightning(pub Entity);
