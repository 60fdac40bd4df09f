//! Where entities are and whether they are hidden, also when Bevy has not propagated that.

use bevy::{
    ecs::{entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};

use crate::warnings::Warnings;

/// Ancestors further up than this are not looked at, so that a cycle of parents cannot hang.
pub const MAX_ANCESTORS: usize = 64;

#[derive(SystemParam)]
pub struct Whereabouts<'w, 's> {
    propagated: Query<'w, 's, &'static GlobalTransform>,
    local: Query<'w, 's, (Option<&'static Transform>, Option<&'static ChildOf>), Allow<Disabled>>,
}

impl Whereabouts<'_, '_> {
    /// Where an entity is, unless it is despawned or disabled.
    #[inline]
    pub fn of(&self, entity: Entity) -> Option<GlobalTransform> {
        self.propagated.get(entity).ok().copied()
    }

    /// Slower, but right for a disabled entity too.
    pub fn worked_out(&self, entity: Entity) -> Option<GlobalTransform> {
        compose(entity, |entity| self.local.get(entity).unwrap_or_default())
    }

    pub fn warn_of_no_transform(&self, lightning: Entity, endpoint: Entity, warnings: &Warnings) {
        if self.local.get(endpoint).is_ok_and(|(transform, _)| transform.is_none()) {
            let message = format_args!(
                "the lightning of {lightning} cannot reach its endpoint on {endpoint}, which has no `Transform`"
            );
            warnings.once("Endpoint::Entity", message);
        }
    }
}

#[derive(SystemParam)]
pub struct Lineage<'w, 's>(Query<'w, 's, (&'static Visibility, Option<&'static ChildOf>)>);

impl Lineage<'_, '_> {
    /// Whether the `Visibility` of an entity or of its ancestors hides it.
    pub fn hides(&self, entity: Entity) -> bool {
        let upwards = core::iter::successors(self.0.get(entity).ok(), |(_, child_of)| {
            self.0.get(child_of.as_ref()?.parent()).ok()
        });
        let mut said = upwards.take(MAX_ANCESTORS).map(|(visibility, _)| *visibility);
        said.find(|said| *said != Visibility::Inherited) == Some(Visibility::Hidden)
    }
}

/// Right at any time, also for an entity that was only just spawned.
pub fn place_in(world: &World, entity: Entity) -> Option<GlobalTransform> {
    compose(entity, |entity| (world.get(entity), world.get(entity)))
}

fn compose<'a>(
    entity: Entity,
    local: impl Fn(Entity) -> (Option<&'a Transform>, Option<&'a ChildOf>),
) -> Option<GlobalTransform> {
    let (transform, mut child_of) = local(entity);
    let mut place = GlobalTransform::from(*transform?);
    for _ in 0..MAX_ANCESTORS {
        let Some((Some(transform), above)) = child_of.map(|child_of| local(child_of.parent()))
        else {
            break;
        };
        (place, child_of) = (*transform * place, above);
    }
    Some(place)
}
