use bevy::{
    ecs::{component::Mutable, world::DeferredWorld},
    prelude::*,
};

/// For a hook, as required components outlive the one that required them. An observer's query
/// would pass over a disabled entity.
pub fn reset<C: Component<Mutability = Mutable> + Default>(
    world: &mut DeferredWorld,
    entity: Entity,
) {
    if let Some(mut leftover) = world.get_mut::<C>(entity) {
        *leftover = C::default();
    }
}
