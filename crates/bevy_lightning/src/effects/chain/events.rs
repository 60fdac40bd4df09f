//! The events of a chain.

use bevy::prelude::*;

use crate::state::layer::LayerName;

/// Triggered on a [`ChainLightning`](crate::ChainLightning) each time that one of its hops arrives, in the
/// order of the hops.
///
/// It is also triggered for a hop that an obstacle stopped, so check [`blocked_by`](Self::blocked_by) first.
/// [`LightningHit`](crate::LightningHit) needs no such check.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// #[derive(Component)]
/// struct Health(f32);
///
/// fn deal_damage(hop: On<ChainHop>, mut enemies: Query<&mut Health>) {
///     if let (None, Ok(mut health)) = (hop.blocked_by, enemies.get_mut(hop.target)) {
///         health.0 -= 40.0 * hop.strength;
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainHop {
    /// The entity with the `ChainLightning`.
    pub entity: Entity,
    /// The number of this hop among all hops of the chain, counted from 0.
    pub index: u32,
    /// How many hops lie between the caster and this hop. It is 0 for a hop that starts at the caster.
    pub depth: u32,
    /// The strength of this hop, from 0 to 1. Multiply your damage by it. It is the chain's
    /// [`falloff`](field@crate::ChainLightning::falloff) to the power of `depth`.
    pub strength: f32,
    /// The entity that the hop started at: an earlier target, or the caster. It is `None` if the hop started
    /// at the chain's `from`, and that is a point.
    pub from: Option<Entity>,
    /// The last [`Conductor`](crate::Conductor) that the hop ran through, if any.
    pub conductor: Option<Entity>,
    /// The entity that the hop was aimed at. The hop has reached it if [`blocked_by`](Self::blocked_by) is
    /// `None`. It may have been despawned since the hop began.
    pub target: Entity,
    /// Where the hop is aimed, in world space: the target's position, or its last known position.
    pub position: Vec2,
    /// The obstacle that stopped the hop before it reached its target, if any.
    ///
    /// That happens if an obstacle closes the path after the hop began, or if it blocks the path to the
    /// chain's [`first_target`](field@crate::ChainLightning::first_target).
    pub blocked_by: Option<Entity>,
    #[reflect(ignore)]
    pub(super) layer: LayerName,
}

impl ChainHop {
    /// Returns the name of the chain's layer, if a [`LightningPlayer`](crate::LightningPlayer) played it.
    pub fn layer_name(&self) -> Option<&str> {
        self.layer.get()
    }
}

/// Triggered on a [`ChainLightning`](crate::ChainLightning) when its last hop has faded. The chain's entity
/// is despawned right after this, unless it has [`Reusable`](crate::Reusable).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity) {
///     commands.spawn(ChainLightning::new(wizard)).observe(|finished: On<ChainFinished>| {
///         info!("the spell hit {} enemies", finished.hops);
///     });
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainFinished {
    /// The entity with the `ChainLightning`.
    pub entity: Entity,
    /// How many hops reached their target. It is 0 if no target was in range.
    pub hops: u32,
}
