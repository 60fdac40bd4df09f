//! Which obstacles are a lightning's own, and so no hindrance to it.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::Obstacles;

use crate::{
    ChainLightning, Endpoint, LightningObstacle, decide::spawner::Fired,
    decide::whereabouts::MAX_ANCESTORS,
};

/// No more of one entity's descendants than this are looked at.
const MAX_DESCENDANTS: usize = 1024;

/// Makes an obstacle on a child count as part of its ancestors' bodies, so that a lightning that is
/// aimed at one of them reaches it. Without this, a target's child blocks, as a shield does.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
pub struct PartOfBody;

#[derive(SystemParam)]
pub struct Families<'w, 's> {
    parents: Query<'w, 's, &'static ChildOf>,
    children: Query<'w, 's, &'static Children>,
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
    /// first of which is at `start`.
    pub fn list_own(
        &self,
        lightning: Entity,
        stops: impl Iterator<Item = Endpoint> + Clone,
        start: Vec2,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        own.clear();
        if stops.clone().all(|stop| stop.entity().is_none()) && self.loners.contains(lightning) {
            own.push(lightning.to_bits());
            return;
        }
        let from: Option<Entity> = stops.clone().next().and_then(|from| from.entity());
        for entity in stops.clone().filter_map(|stop| stop.entity()).chain([lightning]) {
            own.push(entity.to_bits());
            own.extend(self.ancestors(entity).map(Entity::to_bits));
        }
        let spawner: Option<Entity> = self.fired.get(lightning).ok().map(ChildOf::parent);
        let chain: Option<Entity> = spawner.filter(|spawner| self.chains.contains(*spawner));
        let caster: Entity = from.or(chain).unwrap_or(lightning);
        #[cfg(feature = "avian2d")]
        for entity in stops.clone().skip(1).filter_map(|stop| stop.entity()).chain([caster]) {
            own.extend(self.bodies.colliders_of(entity).map(Entity::to_bits));
        }
        for target in stops.skip(1).filter_map(|stop| stop.entity()) {
            let parts = self.descendants(target).filter(|part| self.parts.contains(*part));
            own.extend(parts.map(Entity::to_bits));
        }
        own.extend(self.descendants(caster).map(Entity::to_bits));

        let is_placed_by_its_parent = from.is_none() && spawner == chain;
        self.list_hulls(caster, start, is_placed_by_its_parent, obstacles, own);
    }

    /// A gun and its ship's hull may be siblings, but so may a wizard and the level's walls. A hull
    /// is round the start, and unless the parent is itself the caster, round the parent too.
    fn list_hulls(
        &self,
        gun: Entity,
        start: Vec2,
        parent_casts: bool,
        obstacles: &Obstacles,
        own: &mut Vec<u64>,
    ) {
        let Ok(body) = self.parents.get(gun).map(ChildOf::parent) else { return };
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

    fn ancestors(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.parents.iter_ancestors::<ChildOf>(entity).take(MAX_ANCESTORS)
    }

    fn descendants(&self, entity: Entity) -> impl Iterator<Item = Entity> {
        self.children.iter_descendants_depth_first::<Children>(entity).take(MAX_DESCENDANTS)
    }
}
