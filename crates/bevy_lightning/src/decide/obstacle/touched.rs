use bevy::{
    ecs::{entity::EntityHashSet, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use crate::state::Pass;

/// Entities with a change that change detection does not show, such as a removal.
#[derive(Resource, Default)]
pub struct Touched {
    frame: EntityHashSet,
    /// Only once there has been a step, which looks at everything the first time.
    step: Option<EntityHashSet>,
}

impl Touched {
    pub fn insert(&mut self, entity: Entity) {
        self.frame.insert(entity);
        self.step.iter_mut().for_each(|step| _ = step.insert(entity));
    }

    /// Those that have changed since a pass gathered its obstacles.
    pub fn pending(&self, pass: Pass) -> impl Iterator<Item = Entity> {
        let set = if pass == Pass::Frame { Some(&self.frame) } else { self.step.as_ref() };
        set.into_iter().flatten().copied()
    }

    /// Those that a pass has yet to look at.
    pub fn of(&mut self, pass: Pass) -> &mut EntityHashSet {
        if pass == Pass::Frame { &mut self.frame } else { self.step.get_or_insert_default() }
    }
}

pub fn touch(mut world: DeferredWorld, context: HookContext) {
    if let Some(mut touched) = world.get_resource_mut::<Touched>() {
        touched.insert(context.entity);
    }
}
