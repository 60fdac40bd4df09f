//! Remembers the targets that were despawned in this frame or step.
//!
//! An observer may despawn a victim and then spawn a lightning from it, or do the two in the other order. Both
//! orders must give the same lightning.

use core::time::Duration;

use bevy::{
    ecs::{entity::EntityHashMap, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use super::rules::LightningLayers;
use crate::util::hierarchy::Hierarchy;

/// Limits the memory in a pause, during which the time does not change.
const MAX_REMEMBERED: usize = 65_536;

#[derive(Resource, Default)]
pub struct RecentlyDespawned {
    /// The `Time` of the frame or step. It needs no system to clear the list, and a rollback repeats it.
    time: Duration,
    entities: EntityHashMap<LastSeen>,
}

#[derive(Clone, Copy)]
struct LastSeen {
    transform: GlobalTransform,
    parent: Option<Entity>,
    layers: Option<LightningLayers>,
}

fn now(world: &World) -> Duration {
    world.get_resource::<Time>().map_or(Duration::ZERO, Time::elapsed)
}

/// The `on_despawn` hook of a target.
pub fn remember_on_despawn(mut world: DeferredWorld, context: HookContext) {
    remember(&mut world, context.entity);
}

/// Records an entity that may be about to be despawned.
pub fn remember(world: &mut DeferredWorld, entity: Entity) {
    let parent = world.parent(entity);
    // A parent is despawned before its children, so their transforms can no longer be computed.
    let transform = match parent {
        Some(parent) if world.get::<Transform>(parent).is_none() => world.get(entity).copied(),
        _ => world.global(entity),
    };
    let (layers, time) = (world.get(entity).copied(), now(world));
    if let (Some(transform), Some(mut recent)) =
        (transform, world.get_resource_mut::<RecentlyDespawned>())
    {
        if core::mem::replace(&mut recent.time, time) != time
            || recent.entities.len() == MAX_REMEMBERED
        {
            recent.entities.clear();
        }
        recent.entities.insert(entity, LastSeen { transform, parent, layers });
    }
}

/// The world, together with the targets that have just been despawned.
pub struct WithDespawned<'a>(pub &'a World);

impl WithDespawned<'_> {
    fn last_seen(&self, entity: Entity) -> Option<&LastSeen> {
        let recent = self.0.get_resource::<RecentlyDespawned>()?;
        let is_recent = recent.time == now(self.0) && self.0.get_entity(entity).is_err();
        recent.entities.get(&entity).filter(|_| is_recent)
    }

    pub fn layers(&self, entity: Entity) -> Option<LightningLayers> {
        self.0.get(entity).copied().or_else(|| self.last_seen(entity)?.layers)
    }
}

impl Hierarchy for WithDespawned<'_> {
    fn global(&self, entity: Entity) -> Option<GlobalTransform> {
        self.0.global(entity).or_else(|| Some(self.last_seen(entity)?.transform))
    }

    fn parent(&self, entity: Entity) -> Option<Entity> {
        self.0.parent(entity).or_else(|| self.last_seen(entity)?.parent)
    }
}
