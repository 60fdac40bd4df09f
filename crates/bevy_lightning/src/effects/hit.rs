//! The one event for all hits.

use bevy::prelude::*;

use crate::{
    components::despawned::remember,
    state::{audience::audience, layer::LayerName, spawned::SpawnedByEffect},
    util::{
        alive::is_alive,
        hierarchy::{Hierarchy, MAX_ANCESTORS},
    },
};

/// Triggered on a weapon each time that its lightning really hits an entity. One observer of this event can
/// deal the damage of a whole game.
///
/// It is triggered for:
///
/// - a [`Strike`](crate::Strike) that reaches the entity that it was aimed at, including the strikes of a
///   [`Storm`](crate::Storm) and of [your own effects](crate::kit)
/// - each hop of a [`ChainLightning`](crate::ChainLightning) that reaches its target
/// - each new link of a [`ChainBeam`](crate::ChainBeam)
/// - any of those in a [`LightningPlayer`](crate::LightningPlayer), if its layer
///   [`hits`](field@crate::effect::Layer::hits)
///
/// It is never triggered for a bolt that is blocked or misses, or for a target that has been despawned or
/// disabled. It comes just before [`Struck`](crate::Struck), [`ChainHop`](crate::ChainHop) or
/// [`ChainLinked`](crate::ChainLinked).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// #[derive(Component)]
/// struct Damage(f32);
///
/// #[derive(Component)]
/// struct Health(f32);
///
/// fn deal_damage(hit: On<LightningHit>, weapons: Query<&Damage>, mut victims: Query<&mut Health>) {
///     if let (Ok(damage), Ok(mut health)) = (weapons.get(hit.weapon), victims.get_mut(hit.target)) {
///         health.0 -= damage.0 * hit.strength;
///     }
/// }
/// ```
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct LightningHit {
    /// The entity that you spawned: the player, strike, storm, chain, beam or effect of your own.
    #[event_target]
    pub weapon: Entity,
    /// The entity that was hit.
    pub target: Entity,
    /// Where the bolt landed, in world space.
    pub position: Vec2,
    /// The strength of the hit, from 0 to 1. Multiply your damage by it. It is 1, except on the later hops of a
    /// chain that has a [`falloff`](field@crate::ChainLightning::falloff).
    pub strength: f32,
    #[reflect(ignore)]
    layer: LayerName,
}

impl LightningHit {
    /// Returns the name of the layer that hit, if a [`LightningPlayer`](crate::LightningPlayer) played it.
    pub fn layer_name(&self) -> Option<&str> {
        self.layer.get()
    }
}

/// Triggers a hit by `source`, which is a weapon or something that a weapon has spawned.
pub fn report_hit(
    world: &mut World,
    source: Entity,
    target: Entity,
    position: Vec2,
    strength: f32,
) {
    let are_alive = is_alive(world, source) && is_alive(world, target);
    let Some(audience) = audience(world, source).filter(|_| are_alive) else { return };
    let spawner = |child: &Entity| world.get::<SpawnedByEffect>(*child).and(world.parent(*child));
    let spawners = core::iter::successors(Some(source), spawner);
    let weapon = spawners.take(MAX_ANCESTORS).last().unwrap_or(source);
    remember(&mut world.into(), target);
    world.trigger(LightningHit { weapon, target, position, strength, layer: audience.layer });
}
