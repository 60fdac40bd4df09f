//! Selects the Avian colliders that are obstacles, and keeps them in the index.

use avian2d::prelude::{Collider, ColliderDisabled, RigidBody, RigidBodyColliders, Sensor};
use bevy::{
    ecs::{entity::EntityHashSet, entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};
use lightning_core::internal::ObstacleSlots;

use super::{convert::add_shape, pose::Poses};
use crate::{
    components::rules::LightningLayers,
    obstacles::{
        dirty::DirtyObstacles,
        shape::{IndexWriter, ObstacleShape, ShapeSync},
    },
    util::hierarchy::MAX_ANCESTORS,
};

/// The limit on a walk down the hierarchy, so that a cycle of parents cannot cause a hang.
const MAX_DESCENDANTS: usize = 1 << 20;

/// Makes this entity's Avian `Collider` an obstacle for lightning, so that you need not describe its shape
/// twice. Needs the `avian2d` feature.
///
/// The colliders of the entity's descendants become obstacles too, unless they belong to a rigid body of
/// their own. Sensors and disabled colliders are ignored. The colliders block by the same rules as a
/// [`LightningObstacle`](crate::LightningObstacle), and those of a rigid body never block a lightning that
/// starts or ends at that body.
///
/// Each collider uses the [`LightningLayers`] of its own entity or, if it has none, those of its nearest
/// ancestor in the same body. Avian's `CollisionLayers` are not read.
///
/// A body's position and rotation are read from its `Transform`. If Avian's `PhysicsTransformConfig` does not
/// sync the transform in both directions, they are read from its `Position` and `Rotation` instead.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use avian2d::prelude::{Collider, RigidBody};
///
/// fn spawn_crate(mut commands: Commands) {
///     commands.spawn((RigidBody::Dynamic, Collider::rectangle(40.0, 40.0), ColliderObstacle));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[type_path = "bevy_lightning::decide::obstacle::avian"]
pub struct ColliderObstacle;

pub fn is_collider(entity: EntityRef) -> bool {
    entity.contains::<Collider>()
}

type ChildrenQuery<'w, 's> = Query<'w, 's, &'static Children, Allow<Disabled>>;

/// The components that affect whether the colliders at or below an entity are obstacles.
pub type AffectsColliders = (
    ColliderObstacle,
    Collider,
    ColliderDisabled,
    Sensor,
    RigidBody,
    ChildOf,
    LightningLayers,
    Disabled,
);

#[derive(SystemParam)]
pub struct DirtyColliders<'w, 's> {
    colliders: Query<'w, 's, (), With<Collider>>,
    children: ChildrenQuery<'w, 's>,
    dirty: ResMut<'w, DirtyObstacles>,
}

impl DirtyColliders<'_, '_> {
    /// Marks the colliders at or below `root` dirty.
    pub fn mark(&mut self, root: Entity) {
        let colliders = subtree(root, &self.children).filter(|it| self.colliders.contains(*it));
        colliders.for_each(|collider| self.dirty.insert(collider));
    }
}

fn subtree(entity: Entity, children: &ChildrenQuery) -> impl Iterator<Item = Entity> {
    children.iter_descendants_depth_first::<Children>(entity).take(MAX_DESCENDANTS).chain([entity])
}

#[derive(SystemParam)]
pub struct Colliders<'w, 's> {
    shapes: ShapeSync<'w, 's, Collider>,
    passable: Query<'w, 's, (), Or<(With<Sensor>, With<ColliderDisabled>)>>,
    marked: Query<'w, 's, (), With<ColliderObstacle>>,
    bodies: Bodies<'w, 's>,
    poses: Poses<'w, 's>,
    layers: Query<'w, 's, &'static LightningLayers>,
    changed_teams: Query<'w, 's, Entity, (Changed<LightningLayers>, With<Children>)>,
    children: ChildrenQuery<'w, 's>,
}

impl Colliders<'_, '_> {
    pub fn sync(&mut self, dirty: &mut EntityHashSet, writer: &mut IndexWriter) {
        dirty.extend(self.changed_teams.iter().flat_map(|parent| subtree(parent, &self.children)));
        dirty.extend(self.poses.moved().flat_map(|body| subtree(body, &self.children)));
        let memberships = |collider: Entity| {
            let body = || self.bodies.up_to_body(collider);
            let is_obstacle = body().any(|entity| self.marked.contains(entity))
                && !self.passable.contains(collider);
            let layers = || body().find_map(|entity| self.layers.get(entity).ok());
            is_obstacle.then(|| layers().map_or(u32::MAX, |layers| layers.memberships))
        };
        let pose = |collider: Entity| self.poses.of(collider, self.bodies.body_of(collider));
        self.shapes.sync(dirty, writer, memberships, pose);
    }
}

#[derive(SystemParam)]
pub struct Bodies<'w, 's> {
    bodies: Query<'w, 's, (&'static RigidBody, Option<&'static RigidBodyColliders>)>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl Bodies<'_, '_> {
    /// Returns the colliders of the body that an entity is or is attached to, given that entity and
    /// then its ancestors. A static ancestor is ignored, so that an entity does not own the level
    /// it is in.
    pub fn colliders_of(
        &self,
        with_ancestors: impl Iterator<Item = Entity>,
    ) -> impl Iterator<Item = Entity> {
        let body = (0..)
            .zip(with_ancestors)
            .find_map(|(depth, it)| Some((depth, self.bodies.get(it).ok()?)));
        let own = body.filter(|(depth, (kind, _))| *depth == 0 || !kind.is_static());
        own.and_then(|(_, (_, colliders))| colliders).into_iter().flat_map(RelationshipTarget::iter)
    }

    /// Whether an entity is a descendant of a body.
    pub fn is_attached(&self, entity: Entity) -> bool {
        self.body_of(entity).is_some_and(|body| body != entity)
    }

    fn body_of(&self, collider: Entity) -> Option<Entity> {
        self.up_to_body(collider).find(|entity| self.bodies.contains(*entity))
    }

    /// An entity and its ancestors, up to the first that is a body.
    fn up_to_body(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        let parent_in_body = |entity: &Entity| {
            self.parents
                .get(*entity)
                .ok()
                .filter(|_| !self.bodies.contains(*entity))
                .map(ChildOf::parent)
        };
        core::iter::successors(Some(entity), parent_in_body).take(MAX_ANCESTORS)
    }
}

impl ObstacleShape for Collider {
    type Record = ObstacleSlots;
    const NAME: &str = "ColliderObstacle";

    fn write_to_index(collider: Ref<Self>, record: &mut ObstacleSlots, writer: &mut IndexWriter) {
        writer.replace::<Self>(record, |primitives, pose| {
            add_shape(primitives, &*collider.shape_scaled().0, pose.into());
        });
    }
}
