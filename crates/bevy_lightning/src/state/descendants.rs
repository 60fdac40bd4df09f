//! Lists all that an entity has spawned. A player's lightnings can be its grandchildren.

use bevy::{ecs::system::SystemParam, prelude::*};
use smallvec::SmallVec;

use super::spawned::SpawnedByEffect;

/// A shot, its layer and that one's hop are three levels. The limit also guards against a cycle of parents.
const MAX_DEPTH: usize = 8;

#[derive(SystemParam)]
pub struct SpawnedDescendants<'w, 's> {
    children: Query<'w, 's, &'static Children>,
    spawned: Query<'w, 's, Option<&'static Children>, With<SpawnedByEffect>>,
}

impl SpawnedDescendants<'_, '_> {
    /// Returns the children of `entity`, each followed by what it has spawned if an effect has spawned it.
    pub fn with_other_children(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        let children = self.children.get(entity).ok();
        let mut levels: SmallVec<[core::slice::Iter<Entity>; 3]> =
            children.map(IntoIterator::into_iter).into_iter().collect();
        core::iter::from_fn(move || {
            loop {
                let Some(&next) = levels.last_mut()?.next() else {
                    levels.pop();
                    continue;
                };
                let below = self.spawned.get(next).ok().flatten();
                levels.extend(
                    below.filter(|_| levels.len() < MAX_DEPTH).map(IntoIterator::into_iter),
                );
                return Some(next);
            }
        })
    }

    /// Returns all that `entity` has spawned, at any depth.
    pub fn of(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.with_other_children(entity).filter(|child| self.spawned.contains(*child))
    }
}
