//! Tracks the changes to obstacles that Bevy's change detection misses, such as removals.

use bevy::{
    ecs::{entity::EntityHashSet, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use crate::{
    compat::OnRemove,
    components::rules::LightningLayers,
    schedule::timestep::{PerTimestep, Timestep},
};

/// The entities that each timestep's index must read again. A set is `None` until that index is first
/// updated, which reads all obstacles, so a timestep that never runs collects nothing.
#[derive(Resource, Default)]
pub struct DirtyObstacles(PerTimestep<Option<EntityHashSet>>);

impl DirtyObstacles {
    pub fn insert(&mut self, entity: Entity) {
        self.0.iter_mut().flatten().for_each(|set| _ = set.insert(entity));
    }

    /// The entities that have changed since a timestep's index was updated.
    pub fn pending(&self, timestep: Timestep) -> impl Iterator<Item = Entity> {
        self.0[timestep].iter().flatten().copied()
    }

    pub fn set_for(&mut self, timestep: Timestep) -> &mut EntityHashSet {
        self.0[timestep].get_or_insert_default()
    }
}

/// The `on_remove` hook of every shape.
pub fn mark_dirty(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut dirty) = world.get_resource_mut::<DirtyObstacles>() {
        dirty.insert(context.entity);
    }
}

/// Marks an obstacle dirty when it loses its `LightningLayers`, which puts it on every team again.
pub fn mark_dirty_without_teams(
    removed: OnRemove<LightningLayers>,
    mut dirty: ResMut<DirtyObstacles>,
) {
    dirty.insert(removed.entity);
}
