//! Finds the obstacles that belong to a lightning or its endpoints, and so do not block it.

use bevy::{
    ecs::{entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};
use lightning_core::Obstacles;

use super::simple::LightningObstacle;
use crate::{
    components::{reusable::Reusable, tracked_endpoints::TrackedEndpoint},
    state::spawned::{CasterEffect, SpawnedByEffect},
    util::hierarchy::MAX_ANCESTORS,
};

/// The maximum number of one entity's descendants that are visited.
const MAX_DESCENDANTS: usize = 1024;

/// Marks a child entity as part of its ancestors' body, so that its obstacle does not block lightning that is
/// aimed at one of those ancestors.
///
/// Without this component, an obstacle on a target's child blocks the lightning, as a shield does. Add it to
/// a child that holds a character's hitbox or a ship's hull.
///
/// On a [`ChainTarget`](crate::ChainTarget), it keeps that target from being hit by chains that are cast from
/// the same body.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_robot(mut commands: Commands) {
///     let robot = commands.spawn(ChainTarget).id();
///     // Lightning that is aimed at the robot passes through its torso, but not through its shield.
///     commands.spawn((ChildOf(robot), LightningObstacle::Circle(20.0), PartOfBody));
///     let shield = LightningObstacle::Rectangle(Vec2::new(6.0, 60.0));
///     commands.spawn((ChildOf(robot), shield, Transform::from_xyz(-40.0, 0.0, 0.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning::decide::obstacle::ownership"]
pub struct PartOfBody;

#[derive(SystemParam)]
pub struct Ownership<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf, Allow<Disabled>>,
    children: Query<'w, 's, &'static Children, Allow<Disabled>>,
    without_hierarchy: Query<'w, 's, (), (Without<ChildOf>, Without<Children>)>,
    parts: Query<'w, 's, (), With<PartOfBody>>,
    spawned: Query<'w, 's, &'static ChildOf, With<SpawnedByEffect>>,
    caster_effects: Query<'w, 's, (), Or<(With<CasterEffect>, With<Reusable>)>>,
    simple: Query<'w, 's, (), With<LightningObstacle>>,
    transforms: Query<'w, 's, &'static GlobalTransform>,
    #[cfg(feature = "avian2d")]
    bodies: super::avian::colliders::Bodies<'w, 's>,
}

impl Ownership<'_, '_> {
    /// Replaces `own` with the ids of the obstacles that belong to a lightning or its `endpoints`,
    /// the first of which is at `start`. `endpoints` may be empty for a lightning between two
    /// points.
    pub fn list_own(
        &self,
        lightning: Entity,
        endpoints: &[TrackedEndpoint],
        start: Vec2,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        own.clear();
        if endpoints.iter().all(|endpoint| endpoint.of.entity().is_none())
            && self.without_hierarchy.contains(lightning)
        {
            own.push(lightning.to_bits());
            return;
        }
        let from = endpoints.first().filter(|from| from.of.entity().is_some());
        let spawner = self.spawned.get(lightning).ok().map(ChildOf::parent);
        let effect = spawner.filter(|spawner| self.caster_effects.contains(*spawner));
        let unplaced_caster = TrackedEndpoint::new(effect.unwrap_or(lightning).into(), None);
        let caster = from.unwrap_or(&unplaced_caster);
        let targets = endpoints.iter().skip(1);

        own.push(lightning.to_bits());
        own.extend(self.ancestors(lightning).map(Entity::to_bits));
        for endpoint in targets.clone().chain([caster]) {
            own.extend(self.with_ancestors(endpoint).map(Entity::to_bits));
            #[cfg(feature = "avian2d")]
            own.extend(
                self.bodies.colliders_of(self.with_ancestors(endpoint)).map(Entity::to_bits),
            );
        }
        for target in targets.filter_map(|endpoint| endpoint.of.entity()) {
            let parts = self.descendants(target).filter(|part| self.parts.contains(*part));
            own.extend(parts.map(Entity::to_bits));
        }
        let descendants = caster.of.entity().into_iter().flat_map(|it| self.descendants(it));
        own.extend(descendants.map(Entity::to_bits));

        if let Some(body) = self.with_ancestors(caster).nth(1) {
            let starts_at_point = from.is_none() && spawner == effect;
            self.list_hulls(body, start, starts_at_point, obstacles, own);
        }
    }

    /// Whether an obstacle can belong to no target but itself.
    pub fn is_scenery(&self, obstacle: Entity) -> bool {
        #[cfg(feature = "avian2d")]
        if self.bodies.is_attached(obstacle) {
            return false;
        }
        self.transforms.contains(obstacle)
            && !self.children.contains(obstacle)
            && !self.parts.contains(obstacle)
    }

    /// If an endpoint's entity is gone, adds to `own` every obstacle despawned since the index was
    /// updated. An observer may despawn a target with all its parts after that update, and the
    /// hierarchy then no longer shows which parts were the target's.
    pub fn add_despawned(
        &self,
        endpoints: &[TrackedEndpoint],
        changed: impl Iterator<Item = Entity>,
        own: &mut Vec<u64>,
    ) {
        let is_gone = |entity: &Entity| !self.transforms.contains(*entity);
        if endpoints
            .iter()
            .filter_map(|endpoint| endpoint.of.entity())
            .any(|entity| is_gone(&entity))
        {
            own.extend(changed.filter(is_gone).map(Entity::to_bits));
        }
    }

    /// Adds to `own` the descendants of `body` that are hulls around the caster.
    ///
    /// A gun and its ship's hull may be siblings, but so may a wizard and the level's walls. A hull
    /// must therefore contain `start`. It must also contain `body`, unless `starts_at_point` or it has
    /// `PartOfBody`.
    fn list_hulls(
        &self,
        body: Entity,
        start: Vec2,
        starts_at_point: bool,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        let contains_body = |id: u64| -> bool {
            let mut contains = false;
            if let Ok(transform) = self.transforms.get(body) {
                obstacles.for_each_containing(transform.translation().xy(), |other| {
                    contains |= other == id
                });
            }
            contains
        };
        obstacles.for_each_containing(start, |id| {
            if let Some(sibling) = Entity::try_from_bits(id)
                && self.ancestors(sibling).any(|ancestor| ancestor == body)
                && (self.parts.contains(sibling)
                    || self.simple.contains(sibling) && (starts_at_point || contains_body(id)))
            {
                own.push(id);
            }
        });
    }

    /// Returns an endpoint's entity and then its ancestors. It prefers the ancestors that the
    /// endpoint has recorded, so that a despawn does not change who owns an obstacle.
    fn with_ancestors(&self, endpoint: &TrackedEndpoint) -> impl Iterator<Item = Entity> {
        endpoint.of.entity().into_iter().flat_map(|entity| {
            let is_recorded = endpoint.ancestors().next().is_some();
            let current = self.ancestors(entity).take_while(move |_| !is_recorded);
            [entity].into_iter().chain(endpoint.ancestors()).chain(current)
        })
    }

    fn ancestors(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.parents.iter_ancestors::<ChildOf>(entity).take(MAX_ANCESTORS)
    }

    fn descendants(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.children.iter_descendants_depth_first::<Children>(entity).take(MAX_DESCENDANTS)
    }
}
