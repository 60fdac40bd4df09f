//! The points that a lightning runs between.

use bevy::{ecs::entity::MapEntities, prelude::*};

/// A place where a lightning starts, passes or ends. A `Vec2` and an `Entity` both convert into one.
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, PartialEq, Default)]
#[non_exhaustive]
#[type_path = "bevy_lightning::endpoint"]
pub enum Endpoint {
    /// A point in the lightning's own space, which is the world unless it has a `Transform` or a
    /// parent.
    Point(Vec2),
    /// A point that follows an entity. If the entity is despawned or disabled, the point stays
    /// where it last was.
    #[non_exhaustive]
    Entity {
        /// The entity, which needs a `Transform`.
        entity: Entity,
        /// The point in that entity's local space, so it rotates and scales with the entity.
        offset: Vec2,
    },
}

impl Endpoint {
    /// The point at `offset` on `entity`, such as the muzzle of a ship's gun.
    pub const fn on(entity: Entity, offset: Vec2) -> Self {
        Self::Entity { entity, offset }
    }

    /// The entity that it follows, if any.
    pub const fn entity(&self) -> Option<Entity> {
        match *self {
            Self::Point(_) => None,
            Self::Entity { entity, .. } => Some(entity),
        }
    }

    /// Returns its world position, or `None` if `transform_of` cannot find its entity.
    #[inline]
    pub(crate) fn locate(
        &self,
        owner: &GlobalTransform,
        transform_of: impl FnOnce(Entity) -> Option<GlobalTransform>,
    ) -> Option<Vec3> {
        let (transform, point) = match *self {
            Self::Point(point) => (*owner, point),
            Self::Entity { entity, offset } => (transform_of(entity)?, offset),
        };
        Some(transform.affine().transform_point3a(point.extend(0.0).into()).into())
    }
}

impl Default for Endpoint {
    fn default() -> Self {
        Self::Point(Vec2::ZERO)
    }
}

impl From<Vec2> for Endpoint {
    fn from(point: Vec2) -> Self {
        Self::Point(point)
    }
}

impl From<Entity> for Endpoint {
    fn from(entity: Entity) -> Self {
        Self::on(entity, Vec2::ZERO)
    }
}

impl MapEntities for Endpoint {
    fn map_entities<M: EntityMapper>(&mut self, mapper: &mut M) {
        if let Self::Entity { entity, .. } = self {
            *entity = mapper.get_mapped(*entity);
        }
    }
}
