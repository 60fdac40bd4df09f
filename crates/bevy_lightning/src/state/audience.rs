//! Decides who receives an event. A layer's events go to its player, or to nobody.

use bevy::prelude::*;

use super::layer::{LayerName, LayerTag, Role};
use crate::{schedule::step::CurrentStep, util::alive::is_alive};

#[derive(Clone, Copy)]
pub struct Audience {
    /// The entity to trigger the event on.
    pub entity: Entity,
    /// Empty outside a layer.
    pub layer: LayerName,
}

/// Returns who receives the events of `source`, or `None` if it has none now.
pub fn audience(world: &World, source: Entity) -> Option<Audience> {
    let Some(tag) = world.get::<LayerTag>(source) else {
        return Some(Audience { entity: source, layer: default() });
    };
    (tag.role == Role::Hits && !world.resource::<CurrentStep>().is_replay)
        .then_some(Audience { entity: tag.weapon, layer: tag.name })
}

/// A command that triggers an event of `source`, unless the observer of an earlier one has despawned that.
pub fn report<E>(source: Entity, event: impl FnOnce(Audience) -> E) -> impl FnOnce(&mut World)
where
    E: EntityEvent + for<'a> Event<Trigger<'a>: Default>,
{
    move |world| {
        if let Some(audience) = audience(world, source).filter(|_| is_alive(world, source)) {
            world.trigger(event(audience));
        }
    }
}
