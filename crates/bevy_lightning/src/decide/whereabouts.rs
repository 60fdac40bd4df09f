//! Where entities are and whether they are hidden, also when Bevy has not propagated that.

use bevy::{
    ecs::{
        entity_disabling::Disabled,
        system::{SystemChangeTick, SystemParam},
    },
    math::Affine2,
    prelude::*,
};

use crate::warnings::Warnings;

/// Ancestors further up than this are not looked at, so that a cycle of parents cannot hang.
pub const MAX_ANCESTORS: usize = 64;

/// Looks up transforms and parents, in a system or in a hook.
pub trait Hierarchy {
    /// Where an entity is in the world. `None` if it is gone.
    fn global(&self, entity: Entity) -> Option<GlobalTransform>;
    fn parent(&self, entity: Entity) -> Option<Entity>;
}

/// Goes by `Transform`s, so it is right at any time, also for a disabled entity.
impl Hierarchy for World {
    fn global(&self, entity: Entity) -> Option<GlobalTransform> {
        compose(entity, |entity| (self.get(entity), self.get(entity)))
    }

    fn parent(&self, entity: Entity) -> Option<Entity> {
        self.get(entity).map(ChildOf::parent)
    }
}

#[derive(SystemParam)]
pub struct Whereabouts<'w, 's> {
    propagated: Query<'w, 's, Ref<'static, GlobalTransform>>,
    local: Query<'w, 's, (Option<&'static Transform>, Option<&'static ChildOf>), Allow<Disabled>>,
    changes: Query<'w, 's, Ref<'static, Transform>>,
    ticks: SystemChangeTick,
}

/// A disabled entity counts as gone.
impl Hierarchy for Whereabouts<'_, '_> {
    #[inline]
    fn global(&self, entity: Entity) -> Option<GlobalTransform> {
        Some(self.corrected(entity, &self.propagated.get(entity).ok()?))
    }

    #[inline]
    fn parent(&self, entity: Entity) -> Option<Entity> {
        self.local.get(entity).ok()?.1.map(ChildOf::parent)
    }
}

impl Whereabouts<'_, '_> {
    /// An entity's `global`, unless that is still the default because the entity was spawned after
    /// propagation.
    #[inline]
    pub fn corrected(&self, entity: Entity, global: &Ref<GlobalTransform>) -> GlobalTransform {
        let is_default = global.is_added() && **global == GlobalTransform::IDENTITY;
        is_default.then(|| self.worked_out(entity)).flatten().unwrap_or(**global)
    }

    /// The same, but it also takes in a change to the entity's own `Transform` since propagation.
    pub fn latest(&self, entity: Entity, global: &Ref<GlobalTransform>) -> GlobalTransform {
        let is_newer = |local: &Ref<Transform>| {
            local.last_changed().is_newer_than(global.last_changed(), self.ticks.this_run())
        };
        let Some(local) = self.changes.get(entity).ok().filter(is_newer) else {
            return self.corrected(entity, global);
        };
        let parent = self.parent(entity).and_then(|parent| self.global(parent));
        parent.map_or(GlobalTransform::from(*local), |parent| parent * *local)
    }

    /// [`latest`](Self::latest) for something that `is_starting`, and otherwise [`Hierarchy::global`].
    pub fn get(&self, entity: Entity, is_starting: bool) -> Option<GlobalTransform> {
        let global = self.propagated.get(entity).ok()?;
        Some(if is_starting {
            self.latest(entity, &global)
        } else {
            self.corrected(entity, &global)
        })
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

/// A transform as it is seen along the z axis.
#[inline]
pub fn affine_2d(transform: &GlobalTransform) -> Affine2 {
    let affine = transform.affine();
    Affine2::from_cols(affine.x_axis.xy(), affine.y_axis.xy(), affine.translation.xy())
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
