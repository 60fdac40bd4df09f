use bevy::{ecs::world::DeferredWorld, prelude::*};

use super::{chain::progress, follow::Blocker, strike::StrikeProgress};
use crate::{ChainLightning, Strike, leftovers::reset};

/// Trigger this to start a [`Strike`] or [`ChainLightning`] from the beginning, with a new shape and
/// new events. If it is still going, what it has not done yet is dropped.
///
/// Make it [`Reusable`](crate::Reusable), or its entity is despawned when it ends.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
pub struct FireLightning(pub Entity);

pub fn fire(fired: On<FireLightning>, mut world: DeferredWorld) {
    let entity: Entity = fired.0;
    if world.get::<Strike>(entity).is_some()
        && let Some(mut strike) = world.get_mut::<StrikeProgress>(entity)
    {
        strike.fire_again();
        reset::<Blocker>(&mut world, entity);
    }
    if world.get::<ChainLightning>(entity).is_some() {
        progress::fire_again(&mut world, entity);
    }
}
