//! The points that a lightning runs between.

use bevy::{ecs::entity::MapEntities, prelude::*};

/// A place where a lightning starts, passes through or ends: a fixed point, or a point on an entity.
///
/// You rarely need to name this type, because functions such as
/// [`Lightning::between`](crate::Lightning::between) also accept a `Vec2` or an `Entity`. Use
/// [`Endpoint::on`] for a point that is offset from an entity's origin.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_gun(commands: &mut Commands, ship: Entity) {
///     let muzzle = Endpoint::on(ship, Vec2::new(40.0, 0.0));
///     commands.spawn(Lightning::between(muzzle, Vec2::ZERO));
/// }
///
/// fn aim(mut gun: Single<&mut Lightning>, enemy: Single<Entity, With<ChainTarget>>) {
///     gun.to = Endpoint::from(*enemy);
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Clone, Debug, PartialEq, Default)]
#[non_exhaustive]
#[type_path = "bevy_lightning::endpoint"]
pub enum Endpoint {
    /// A point in the lightning's local space. That is the same as world space, unless you give the lightning
    /// a `Transform` or a parent.
    Point(Vec2),
    /// A point that follows an entity.
    ///
    /// If the entity is despawned or disabled, the point stays where it last was, and moves only with that
    /// entity's parent.
    #[non_exhaustive]
    Entity {
        /// The entity to follow. It needs a `Transform`.
        entity: Entity,
        /// The point in that entity's local space, so it rotates and scales with the entity.
        offset: Vec2,
    },
}

impl Endpoint {
    /// Creates an endpoint at `offset` in the local space of `entity`, such as the muzzle of a ship's gun.
    pub const fn on(entity: Entity, offset: Vec2) -> Self {
        Self::Entity { entity, offset }
    }

    /// Returns the entity that this endpoint follows, or `None` for a fixed point.
    pub const fn entity(&self) -> Option<Entity> {
        match *self {
            Self::Point(_) => None,
            Self::Entity { entity, .. } => Some(entity),
        }
    }

    /// Returns it moved by `shift`, which is in the space that its own point is in.
    pub(crate) fn shifted(self, shift: Vec2) -> Self {
        match self {
            Self::Point(point) => Self::Point(point + shift),
            Self::Entity { entity, offset } => Self::on(entity, offset + shift),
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
