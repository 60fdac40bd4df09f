//! Strikes and chains that keep their entities.

use bevy::{ecs::world::DeferredWorld, prelude::*};

use super::{chain::hops, follow::Blocker, strike::StrikeProgress};
use crate::{ChainLightning, Strike, lightning::reset};

/// Lets a [`Strike`] or [`ChainLightning`] keep its entity when it ends, for [`FireAgain`].
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Reusable {
    /// It fires once as it is spawned, like any other.
    #[default]
    FiresAtOnce,
    /// It is dark until it is first fired, like a gun.
    Waits,
}

impl Reusable {
    pub(crate) fn waits(self, firings: u32) -> bool {
        self == Self::Waits && firings == 0
    }
}

/// Trigger this to start a [`Strike`] or [`ChainLightning`] from the beginning, with a new shape and
/// new events. If it is still going, what it has not done yet is dropped.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
pub struct FireAgain(pub Entity);

pub fn fire_again(fired: On<FireAgain>, mut world: DeferredWorld) {
    let entity: Entity = fired.0;
    if world.get::<Strike>(entity).is_some()
        && let Some(mut progress) = world.get_mut::<StrikeProgress>(entity)
    {
        progress.fire_again();
        reset::<Blocker>(&mut world, entity);
    }
    if world.get::<ChainLightning>(entity).is_some() {
        hops::fire_again(&mut world, entity);
    }
}
