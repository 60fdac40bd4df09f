//! Avian's colliders as obstacles.

mod pose;
mod shapes;

use avian2d::prelude::{Collider, ColliderDisabled, RigidBody, RigidBodyColliders, Sensor};
use bevy::{
    ecs::{entity::EntityHashSet, entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};
use lightning_core::internal::Entered;

use self::pose::Poses;
use super::{
    solid::{Entrance, Solid, Solids},
    touched::Touched,
};
use crate::{LightningLayers, decide::whereabouts::MAX_ANCESTORS};

/// No more descendants than this are looked at, so that a cycle of parents cannot hang.
const MAX_FAMILY: usize = 1 << 20;

pub fn plugin(app: &mut App) {
    app.register_type::<ColliderObstacle>()
        .add_observer(touch_colliders::<Insert>)
        .add_observer(touch_colliders::<Remove>);
}

/// Makes this entity's Avian `Collider` an obstacle, and those of its descendants that are not
/// bodies of their own. Sensors and disabled colliders do not count.
///
/// A body's colliders never block a lightning from or to it. Each has the [`LightningLayers`] of its
/// own entity, or else of its nearest ancestor in the body.
///
/// A body is where its `Transform` says. If Avian's `PhysicsTransformConfig` does not sync that both
/// ways, it is at its `Position` and `Rotation`.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
pub struct ColliderObstacle;

pub fn is_collider(entity: EntityRef) -> bool {
    entity.contains::<Collider>()
}

type Family<'w, 's> = Query<'w, 's, &'static Children, Allow<Disabled>>;

/// Each of these decides whether the colliders at or below an entity count.
fn touch_colliders<E: EntityEvent>(
    event: On<
        E,
        (
            ColliderObstacle,
            Collider,
            ColliderDisabled,
            Sensor,
            RigidBody,
            ChildOf,
            LightningLayers,
            Disabled,
        ),
    >,
    colliders: Query<(), With<Collider>>,
    children: Family,
    mut touched: ResMut<Touched>,
) {
    let family = family(event.event_target(), &children);
    family.filter(|member| colliders.contains(*member)).for_each(|member| touched.insert(member));
}

fn family(entity: Entity, children: &Family) -> impl Iterator<Item = Entity> {
    children.iter_descendants_depth_first::<Children>(entity).take(MAX_FAMILY).chain([entity])
}

#[derive(SystemParam)]
pub struct Colliders<'w, 's> {
    solids: Solids<'w, 's, Collider>,
    passable: Query<'w, 's, (), Or<(With<Sensor>, With<ColliderDisabled>)>>,
    marked: Query<'w, 's, (), With<ColliderObstacle>>,
    bodies: Bodies<'w, 's>,
    poses: Poses<'w, 's>,
    layers: Query<'w, 's, &'static LightningLayers>,
    regrouped: Query<'w, 's, Entity, (Changed<LightningLayers>, With<Children>)>,
    children: Family<'w, 's>,
}

impl Colliders<'_, '_> {
    pub fn renew(&mut self, touched: &mut EntityHashSet, entrance: &mut Entrance) {
        touched.extend(self.regrouped.iter().flat_map(|parent| family(parent, &self.children)));
        touched.extend(self.poses.moved().flat_map(|body| family(body, &self.children)));
        let memberships = |collider: Entity| {
            let body = || self.bodies.up_to_body(collider);
            let counts = body().any(|entity| self.marked.contains(entity))
                && !self.passable.contains(collider);
            let layers = || body().find_map(|entity| self.layers.get(entity).ok());
            counts.then(|| layers().map_or(u32::MAX, |layers| layers.memberships))
        };
        let pose = |collider: Entity| self.poses.of(collider, self.bodies.body_of(collider));
        self.solids.renew(touched, entrance, memberships, pose);
    }
}

#[derive(SystemParam)]
pub struct Bodies<'w, 's> {
    bodies: Query<'w, 's, (&'static RigidBody, Option<&'static RigidBodyColliders>)>,
    parents: Query<'w, 's, &'static ChildOf>,
}

impl Bodies<'_, '_> {
    /// The colliders of the body that an entity is or is on, given that entity and then its
    /// ancestors. What merely stands in a static level does not own that.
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

    fn body_of(&self, collider: Entity) -> Option<Entity> {
        self.up_to_body(collider).find(|entity| self.bodies.contains(*entity))
    }

    /// An entity and its ancestors, up to the first that is a body.
    fn up_to_body(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        let above = |entity: &Entity| {
            self.parents
                .get(*entity)
                .ok()
                .filter(|_| !self.bodies.contains(*entity))
                .map(ChildOf::parent)
        };
        core::iter::successors(Some(entity), above).take(MAX_ANCESTORS)
    }
}

impl Solid for Collider {
    type Record = Entered;
    const NAME: &str = "ColliderObstacle";

    fn enter(collider: Ref<Self>, record: &mut Entered, entrance: &mut Entrance) {
        entrance.enter::<Self>(record, |pieces, pose| {
            shapes::add_shape(pieces, &*collider.shape_scaled().0, pose.into());
        });
    }
}
