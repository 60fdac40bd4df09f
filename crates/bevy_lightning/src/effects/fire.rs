//! The event that restarts an effect. Each effect that can restart observes it.

use bevy::prelude::*;

/// Trigger this to restart a [`Strike`](crate::Strike) or
/// [`ChainLightning`](crate::ChainLightning), with a new shape and new events. If it is still
/// running, the rest of that run is cancelled.
///
/// Make it [`Reusable`](crate::Reusable), or its entity is despawned when it ends.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[type_path = "bevy_lightning::decide::fire"]
pub struct FireLightning(pub Entity);
