//! `Reusable`, for pooling strikes and chains.

use bevy::prelude::*;

/// Keeps the entity of a [`LightningPlayer`](crate::LightningPlayer), [`Strike`](crate::Strike) or
/// [`ChainLightning`](crate::ChainLightning) when it finishes, instead of despawning it. Trigger
/// [`FireLightning`](crate::FireLightning) to start it again.
///
/// Use it for a weapon that fires many times, or when the lightning shares its entity with a sprite.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_turret(mut commands: Commands) {
///     commands.spawn((Lightning::default(), Strike::default(), Reusable::Waits));
/// }
///
/// fn shoot(commands: &mut Commands, turret: Entity, lightning: &mut Lightning, enemy: Entity) {
///     lightning.to = enemy.into();
///     commands.trigger(FireLightning(turret));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::reuse"]
pub enum Reusable {
    /// The strike or chain fires as soon as it is spawned, as it would without this component.
    #[default]
    FiresAtOnce,
    /// The strike or chain shows nothing until the first [`FireLightning`](crate::FireLightning). Use this
    /// for a gun.
    Waits,
    /// Like [`Waits`](Self::Waits), but firing again does not cancel the shots that are under way. Use this
    /// for a gun that fires faster than its shots arrive or fade.
    ///
    /// A chain can have up to 256 shots under way. Each shot of a strike is a child entity, but the
    /// observers of this entity still receive its [`LightningHit`](crate::LightningHit),
    /// [`Struck`](crate::Struck) and [`StrikeFinished`](crate::StrikeFinished).
    Overlaps,
}

impl Reusable {
    pub(crate) fn is_waiting(self, firings: u32) -> bool {
        self != Self::FiresAtOnce && firings == 0
    }
}
