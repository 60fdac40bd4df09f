//! The events of a beam.

use bevy::prelude::*;

/// Triggered on a [`ChainBeam`](crate::ChainBeam) when it links to a target. Use it to start damage over
/// time, or to mark the target as shocked.
///
/// Each of these events is later followed by exactly one [`ChainUnlinked`] for the same target.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn show_aura(link: On<ChainLinked>, mut commands: Commands) {
///     commands.entity(link.target).try_insert(LightningAura::default());
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
pub struct ChainLinked {
    /// The entity with the `ChainBeam`.
    pub entity: Entity,
    /// The entity that the beam has linked to.
    pub target: Entity,
}

/// Triggered on a [`ChainBeam`](crate::ChainBeam) when it releases a target. Use it to undo what you did on
/// [`ChainLinked`].
///
/// It is also triggered for each target when the beam is switched off, disabled, removed or despawned.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn hide_aura(link: On<ChainUnlinked>, mut commands: Commands) {
///     if let Ok(mut target) = commands.get_entity(link.target) {
///         target.try_remove::<LightningAura>();
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[non_exhaustive]
pub struct ChainUnlinked {
    /// The entity with the `ChainBeam`. It may have just been despawned.
    pub entity: Entity,
    /// The entity that the beam has released. It may have been despawned.
    pub target: Entity,
}
