//! Which obstacles are a lightning's own, and so no hindrance to it.

use bevy::{
    ecs::{entity_disabling::Disabled, system::SystemParam},
    prelude::*,
};
use lightning_core::Obstacles;

use crate::{
    ChainLightning, LightningObstacle,
    decide::{sightings::Sighting, spawner::Fired, whereabouts::MAX_ANCESTORS},
};

/// No more of one entity's descendants than this are looked at.
const MAX_DESCENDANTS: usize = 1024;

/// Makes an obstacle on a child count as part of its ancestors' bodies, so that a lightning that is
/// aimed at one of them reaches it. Without this, a target's child blocks, as a shield does.
///
/// On a [`ChainTarget`](crate::ChainTarget), it spares that target from the chains of its own body.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
pub struct PartOfBody;

#[derive(SystemParam)]
pub struct Families<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf, Allow<Disabled>>,
    children: Query<'w, 's, &'static Children, Allow<Disabled>>,
    loners: Query<'w, 's, (), (Without<ChildOf>, Without<Children>)>,
    parts: Query<'w, 's, (), With<PartOfBody>>,
    fired: Query<'w, 's, &'static ChildOf, With<Fired>>,
    chains: Query<'w, 's, (), With<ChainLightning>>,
    simple: Query<'w, 's, (), With<LightningObstacle>>,
    places: Query<'w, 's, &'static GlobalTransform>,
    #[cfg(feature = "avian2d")]
    bodies: super::avian::Bodies<'w, 's>,
}

impl Families<'_, '_> {
    /// Replaces `own` with the ids of the obstacles that belong to a lightning or its `stops`, the
    /// first of which is at `start`. A lightning between two points need list no stops.
    pub fn list_own(
        &self,
        lightning: Entity,
        stops: &[Sighting],
        start: Vec2,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        own.clear();
        if stops.iter().all(|stop| stop.of.entity().is_none()) && self.loners.contains(lightning) {
            own.push(lightning.to_bits());
            return;
        }
        let from = stops.first().filter(|from| from.of.entity().is_some());
        let spawner = self.fired.get(lightning).ok().map(ChildOf::parent);
        let chain = spawner.filter(|spawner| self.chains.contains(*spawner));
        let unplaced_caster = Sighting::new(chain.unwrap_or(lightning).into(), None);
        let caster = from.unwrap_or(&unplaced_caster);
        let targets = stops.iter().skip(1);

        own.push(lightning.to_bits());
        own.extend(self.ancestors(lightning).map(Entity::to_bits));
        for stop in targets.clone().chain([caster]) {
            own.extend(self.with_ancestors(stop).map(Entity::to_bits));
            #[cfg(feature = "avian2d")]
            own.extend(self.bodies.colliders_of(self.with_ancestors(stop)).map(Entity::to_bits));
        }
        for target in targets.filter_map(|stop| stop.of.entity()) {
            let parts = self.descendants(target).filter(|part| self.parts.contains(*part));
            own.extend(parts.map(Entity::to_bits));
        }
        let descendants = caster.of.entity().into_iter().flat_map(|it| self.descendants(it));
        own.extend(descendants.map(Entity::to_bits));

        if let Some(body) = self.with_ancestors(caster).nth(1) {
            let is_placed_by_its_parent = from.is_none() && spawner == chain;
            self.list_hulls(body, start, is_placed_by_its_parent, obstacles, own);
        }
    }

    /// An observer may despawn a target with all its parts after the obstacles were gathered. Their
    /// family is gone by then, so all that has been despawned since counts as the lightning's own.
    pub fn add_despawned(
        &self,
        stops: &[Sighting],
        changed: impl Iterator<Item = Entity>,
        own: &mut Vec<u64>,
    ) {
        let is_gone = |entity: &Entity| !self.places.contains(*entity);
        if stops.iter().filter_map(|stop| stop.of.entity()).any(|entity| is_gone(&entity)) {
            own.extend(changed.filter(is_gone).map(Entity::to_bits));
        }
    }

    /// A gun and its ship's hull may be siblings, but so may a wizard and the level's walls. A hull
    /// is round the start, and unless the parent is itself the caster, round the parent too.
    fn list_hulls(
        &self,
        body: Entity,
        start: Vec2,
        parent_casts: bool,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        let is_round_the_body = |id: u64| -> bool {
            let mut is_round = false;
            if let Ok(place) = self.places.get(body) {
                obstacles.holding(place.translation().xy(), |other| is_round |= other == id);
            }
            is_round
        };
        obstacles.holding(start, |id| {
            if let Some(sibling) = Entity::try_from_bits(id)
                && self.ancestors(sibling).any(|ancestor| ancestor == body)
                && (self.parts.contains(sibling)
                    || self.simple.contains(sibling) && (parent_casts || is_round_the_body(id)))
            {
                own.push(id);
            }
        });
    }

    /// A stop's entity and then its ancestors. It goes by those that the stop remembers, so that a
    /// death does not change whose obstacles are whose.
    fn with_ancestors(&self, stop: &Sighting) -> impl Iterator<Item = Entity> {
        stop.of.entity().into_iter().flat_map(|entity| {
            let is_remembered = stop.ancestors().next().is_some();
            let present = self.ancestors(entity).take_while(move |_| !is_remembered);
            [entity].into_iter().chain(stop.ancestors()).chain(present)
        })
    }

    fn ancestors(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.parents.iter_ancestors::<ChildOf>(entity).take(MAX_ANCESTORS)
    }

    fn descendants(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.children.iter_descendants_depth_first::<Children>(entity).take(MAX_DESCENDANTS)
    }
}
