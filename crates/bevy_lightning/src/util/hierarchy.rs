//! Looks up global transforms and visibility, even before Bevy has propagated them.

use bevy::{
    ecs::{
        entity_disabling::Disabled,
        system::{SystemChangeTick, SystemParam},
    },
    math::Affine2,
    prelude::*,
};

use super::warnings::Warnings;

/// The limit on a walk up the hierarchy, so that a cycle of parents cannot cause a hang.
pub const MAX_ANCESTORS: usize = 64;

/// Looks up transforms and parents, in a system or in a hook.
pub trait Hierarchy {
    /// Returns an entity's global transform, or `None` if the entity is gone.
    fn global(&self, entity: Entity) -> Option<GlobalTransform>;
    fn parent(&self, entity: Entity) -> Option<Entity>;
}

/// Computes from local `Transform`s, so it is correct at any time, even for a disabled entity.
impl Hierarchy for World {
    fn global(&self, entity: Entity) -> Option<GlobalTransform> {
        compose(entity, |entity| (self.get(entity), self.get(entity)))
    }

    fn parent(&self, entity: Entity) -> Option<Entity> {
        self.get(entity).map(ChildOf::parent)
    }
}

#[derive(SystemParam)]
pub struct Transforms<'w, 's> {
    propagated: Query<'w, 's, Ref<'static, GlobalTransform>>,
    local: Query<'w, 's, (Option<&'static Transform>, Option<&'static ChildOf>), Allow<Disabled>>,
    changes: Query<'w, 's, Ref<'static, Transform>>,
    ticks: SystemChangeTick,
}

/// A disabled entity counts as gone.
impl Hierarchy for Transforms<'_, '_> {
    #[inline]
    fn global(&self, entity: Entity) -> Option<GlobalTransform> {
        Some(self.corrected(entity, &self.propagated.get(entity).ok()?))
    }

    #[inline]
    fn parent(&self, entity: Entity) -> Option<Entity> {
        self.local.get(entity).ok()?.1.map(ChildOf::parent)
    }
}

impl Transforms<'_, '_> {
    /// Returns `global`, or computes it if the entity was spawned after propagation and `global` is
    /// still the default.
    #[inline]
    pub fn corrected(&self, entity: Entity, global: &Ref<GlobalTransform>) -> GlobalTransform {
        let is_default = global.is_added() && **global == GlobalTransform::IDENTITY;
        is_default.then(|| self.compute_global(entity)).flatten().unwrap_or(**global)
    }

    /// Like [`corrected`](Self::corrected), but includes any change to the entity's own `Transform`
    /// since propagation.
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

    /// Returns [`latest`](Self::latest) if `is_starting`, and otherwise [`Hierarchy::global`].
    pub fn get(&self, entity: Entity, is_starting: bool) -> Option<GlobalTransform> {
        let global = self.propagated.get(entity).ok()?;
        Some(if is_starting {
            self.latest(entity, &global)
        } else {
            self.corrected(entity, &global)
        })
    }

    /// Computes a global transform from local ones. This is slower, but works for disabled entities.
    pub fn compute_global(&self, entity: Entity) -> Option<GlobalTransform> {
        compose(entity, |entity| self.local.get(entity).unwrap_or_default())
    }

    pub fn warn_of_no_transform(&self, lightning: Entity, endpoint: Entity, warnings: &Warnings) {
        if self.local.get(endpoint).is_ok_and(|(transform, _)| transform.is_none()) {
            let message = format_args!(
                "the lightning on {lightning} cannot reach its endpoint, because {endpoint} has \
                 no `Transform`; add one to that entity"
            );
            warnings.once("Endpoint::Entity", message);
        }
    }
}

/// Works out visibility from `Visibility` alone, so it needs no propagation and no renderer.
#[derive(SystemParam)]
pub struct VisibilityQuery<'w, 's>(Query<'w, 's, (&'static Visibility, Option<&'static ChildOf>)>);

impl VisibilityQuery<'_, '_> {
    /// Whether the `Visibility` of an entity or of its ancestors hides it.
    pub fn is_hidden(&self, entity: Entity) -> bool {
        let ancestors = core::iter::successors(self.0.get(entity).ok(), |(_, child_of)| {
            self.0.get(child_of.as_ref()?.parent()).ok()
        });
        let mut visibilities = ancestors.take(MAX_ANCESTORS).map(|(visibility, _)| *visibility);
        visibilities.find(|visibility| *visibility != Visibility::Inherited)
            == Some(Visibility::Hidden)
    }
}

/// Projects a transform onto the xy plane.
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
    let mut global = GlobalTransform::from(*transform?);
    for _ in 0..MAX_ANCESTORS {
        let Some((Some(transform), next)) = child_of.map(|child_of| local(child_of.parent()))
        else {
            break;
        };
        (global, child_of) = (*transform * global, next);
    }
    Some(global)
}
