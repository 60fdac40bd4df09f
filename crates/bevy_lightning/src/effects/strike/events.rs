//! The events of a strike.

use bevy::prelude::*;

use super::trigger::StruckTrigger;
use crate::state::layer::LayerName;

/// Triggered on a [`Strike`](crate::Strike) when it reaches its target, or an obstacle that stops it. Use it
/// to play thunder or leave a scorch mark. For damage, [`LightningHit`](crate::LightningHit) is simpler.
///
/// If a [`LightningPlayer`](crate::LightningPlayer), a [`Storm`](crate::Storm) or
/// [an effect of your own](crate::kit) spawned the strike, the observers on that entity receive the event too. Every observer receives it once, and its `entity` is always the
/// strike. For the hops of a [`ChainLightning`](crate::ChainLightning), observe [`ChainHop`](crate::ChainHop)
/// on the chain's entity.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shoot(commands: &mut Commands, gun: Entity, enemy: Entity) {
///     commands.spawn((Lightning::between(gun, enemy), Strike::default())).observe(on_hit);
/// }
///
/// fn on_hit(struck: On<Struck>) {
///     if let Some(target) = struck.target {
///         info!("hit {target}");
///     } else if let Some(obstacle) = struck.blocked_by {
///         info!("stopped by {obstacle} at {}", struck.position);
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[entity_event(trigger = StruckTrigger)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct Struck {
    /// The entity with the `Strike`.
    pub entity: Entity,
    /// Where the bolt ended, in world space.
    ///
    /// A strike has no bolt if it starts inside an obstacle, or if its target was never found. This is then
    /// the position of its first known endpoint or, if it has none, that of its own `Transform`.
    pub position: Vec2,
    /// The entity that the strike was aimed at, if it reached that entity. The entity may have been despawned
    /// since.
    ///
    /// It is `None` if the strike was aimed at a point, or did not reach its target.
    pub target: Option<Entity>,
    /// The obstacle that stopped the strike before it reached its target, if any.
    pub blocked_by: Option<Entity>,
    /// The unit normal of the blocking obstacle's surface at `position`, as in
    /// [`LightningBlocked::normal`](crate::LightningBlocked::normal). It is `None` if no obstacle stopped the
    /// strike.
    pub normal: Option<Vec2>,
    /// The effect that spawned the strike, if any. For a strike in any layer of a player, it is the player.
    pub spawner: Option<Entity>,
    #[reflect(ignore)]
    pub(crate) layer: LayerName,
}

impl Struck {
    /// Returns the name of the layer that struck, if a [`LightningPlayer`](crate::LightningPlayer) played it.
    pub fn layer_name(&self) -> Option<&str> {
        self.layer.get()
    }
}

/// Comes just before [`Struck`], and also for the strikes that trigger no events. Its `spawner` is the strike's parent.
#[derive(Event, Clone, Copy)]
pub struct StrikeLanded {
    /// Where it ended, and on what.
    pub struck: Struck,
    /// A player is passing this moment on its way to another time, so it must be neither seen nor heard.
    pub is_replay: bool,
}

/// Comes just before [`StrikeFinished`], and also for the strikes that trigger no events.
#[derive(EntityEvent, Clone, Copy)]
pub struct StrikeFaded(pub Entity);

/// Triggered on a [`Strike`](crate::Strike) when it has faded out. The strike's entity is despawned right
/// after this, unless it has [`Reusable`](crate::Reusable).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// #[derive(Component)]
/// struct ReadyToFire; // Your own marker, which you remove when the turret fires.
///
/// fn spawn_turret(mut commands: Commands) {
///     commands.spawn((Lightning::default(), Strike::default(), Reusable::Waits, ReadyToFire)).observe(
///         |finished: On<StrikeFinished>, mut commands: Commands| {
///             commands.entity(finished.entity).try_insert(ReadyToFire);
///         },
///     );
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::strike"]
pub struct StrikeFinished {
    /// The entity with the `Strike`. For a shot of a weapon with [`Reusable::Overlaps`](crate::Reusable::Overlaps),
    /// it is the weapon.
    pub entity: Entity,
}
