//! The world pose of each Avian collider. Scale is part of the shape, so a pose has none.

use avian2d::{
    physics_transform::PhysicsTransformConfig,
    prelude::{ColliderTransform, Position, Rotation},
};
use bevy::{ecs::system::SystemParam, math::Affine2, prelude::*};

use crate::util::hierarchy::{Hierarchy, MAX_ANCESTORS, Transforms};

#[derive(SystemParam)]
pub struct Poses<'w, 's> {
    config: Option<Res<'w, PhysicsTransformConfig>>,
    physical: Query<'w, 's, (Entity, &'static Position, &'static Rotation)>,
    changed: Query<'w, 's, Entity, Or<(Changed<Position>, Changed<Rotation>)>>,
    locals: Query<'w, 's, &'static Transform>,
    transforms: Transforms<'w, 's>,
}

impl Poses<'_, '_> {
    /// The entities whose pose may have changed while their transform has not.
    pub fn moved(&self) -> impl Iterator<Item = Entity> {
        let is_reconfigured = self.config.as_ref().is_some_and(DetectChanges::is_changed);
        let all = is_reconfigured.then(|| self.physical.iter().map(|(entity, ..)| entity));
        let changed = (!self.is_synced()).then(|| self.changed.iter());
        all.into_iter().flatten().chain(changed.into_iter().flatten())
    }

    /// Returns a collider's pose. It is computed from the body's pose, because a child's own
    /// `Position` is one physics step behind.
    pub fn of(&self, collider: Entity, body: Option<Entity>) -> Option<Affine2> {
        let root = body.unwrap_or(collider);
        let (position, rotation) = self.root_pose(root)?;
        let offset = self.offset(collider, root, MAX_ANCESTORS);
        let x_axis =
            (rotation * Vec2::new(offset.rotation.cos, offset.rotation.sin)).normalize_or(Vec2::X);
        Some(Affine2::from_cols(x_axis, x_axis.perp(), position + rotation * offset.translation))
    }

    fn is_synced(&self) -> bool {
        self.config.as_ref().is_none_or(|it| it.position_to_transform && it.transform_to_position)
    }

    /// Prefers a synced transform, because it includes the game's own moves and Avian's interpolation.
    fn root_pose(&self, root: Entity) -> Option<(Vec2, Rotation)> {
        if !self.is_synced()
            && let Ok((_, position, rotation)) = self.physical.get(root)
            && *position != Position::PLACEHOLDER
        {
            return Some((position.0, *rotation));
        }
        let global = self.transforms.global(root)?;
        let rotation = Some(Rotation::from(&global)).filter(|rotation| rotation.is_finite());
        Some((global.translation().xy(), rotation.unwrap_or_default()))
    }

    /// Returns an entity's transform relative to `body`. As in Avian, mirroring moves a child but
    /// does not rotate it.
    fn offset(&self, entity: Entity, body: Entity, depth: usize) -> ColliderTransform {
        let local = |entity: Entity| {
            ColliderTransform::from(self.locals.get(entity).copied().unwrap_or_default())
        };
        match self.transforms.parent(entity).filter(|_| entity != body && depth > 0) {
            Some(parent) => {
                let (parent, child) = (self.offset(parent, body, depth - 1), local(entity));
                ColliderTransform {
                    translation: parent.transform_point(child.translation),
                    rotation: parent.rotation * child.rotation,
                    scale: parent.scale * child.scale,
                }
            }
            None => {
                let upwards =
                    core::iter::successors(Some(entity), |it| self.transforms.parent(*it));
                let scale = upwards.take(MAX_ANCESTORS).map(|it| local(it).scale).product();
                ColliderTransform { scale, ..default() }
            }
        }
    }
}
