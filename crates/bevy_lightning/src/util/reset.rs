//! Resets the private components that a removed component leaves behind.

use bevy::{
    ecs::{component::Mutable, world::DeferredWorld},
    prelude::*,
};

/// Sets the entity's `C` to its default, if it has one.
///
/// A required component outlives the one that required it, so `on_remove` hooks call this. An
/// observer would not work, because its query skips disabled entities.
pub fn reset<C: Component<Mutability = Mutable> + Default>(
    world: &mut DeferredWorld,
    entity: Entity,
) {
    if let Some(mut component) = world.get_mut::<C>(entity) {
        *component = C::default();
    }
}
