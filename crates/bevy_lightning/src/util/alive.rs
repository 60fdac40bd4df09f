//! Keeps an entity that an observer has despawned from doing anything more.

use bevy::{ecs::entity_disabling::DefaultQueryFilters, prelude::*};

/// Whether an entity exists and is not disabled. Pools and rollback disable an entity in place of
/// despawning it.
pub fn is_alive(world: &World, entity: Entity) -> bool {
    world.get_entity(entity).is_ok_and(|entity| {
        !world.resource::<DefaultQueryFilters>().disabling_ids().any(|id| entity.contains_id(id))
    })
}

/// A command that triggers `event`, unless the observer of an earlier one has despawned its entity.
pub fn trigger_if_alive<E>(event: E) -> impl FnOnce(&mut World)
where
    E: EntityEvent + for<'a> Event<Trigger<'a>: Default>,
{
    move |world| {
        if is_alive(world, event.event_target()) {
            world.trigger(event);
        }
    }
}
