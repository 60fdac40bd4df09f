//! Tracks where a lightning's endpoints are, also after their entities have died or teleported.

use bevy::{
    ecs::{entity::MapEntities, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use super::whereabouts::{Hierarchy, MAX_ANCESTORS, affine_2d};
use crate::{Endpoint, Lightning};

/// One for each endpoint. It is cloned and saved, as nothing else knows where a despawned target was.
#[derive(Component, Clone, Default, MapEntities, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct Sightings(#[entities] pub Vec<Sighting>);

#[derive(Clone, Default, MapEntities, Reflect)]
pub struct Sighting {
    #[entities]
    pub of: Endpoint,
    /// In the world. `None` until its entity has been found.
    pub position: Option<Vec3>,
    /// Those that its entity had when it was last found, the nearest first. For a point, they start
    /// with the lightning itself.
    #[entities]
    #[reflect(default)]
    ancestors: Vec<Ancestor>,
    /// Its entity has teleported, and is no longer followed.
    #[reflect(default)]
    pub is_detached: bool,
}

#[derive(Clone, Copy, MapEntities, Reflect)]
struct Ancestor {
    #[entities]
    entity: Entity,
    /// The endpoint in this ancestor's space. `None` if the endpoint no longer moves with it.
    local: Option<Vec2>,
}

/// The lightning or chain, in whose space an `Endpoint::Point` is.
#[derive(Clone, Copy)]
pub struct Owner {
    pub entity: Entity,
    pub transform: GlobalTransform,
}

impl Sightings {
    /// Lines the list up with `endpoints`, which the game may have changed or reordered. The result is
    /// whether it was in line already.
    #[inline]
    pub fn match_to(&mut self, endpoints: impl Iterator<Item = Endpoint> + Clone) -> bool {
        if endpoints.clone().eq(self.0.iter().map(|sighting| sighting.of)) {
            return true;
        }
        let entities = endpoints.clone().map(|endpoint| endpoint.entity());
        if !entities.eq(self.0.iter().map(|sighting| sighting.of.entity())) {
            let known = self.0.len();
            for (index, endpoint) in endpoints.clone().enumerate() {
                let earlier = &self.0[..known];
                let unchanged =
                    earlier.get(index).filter(|old| old.of.entity() == endpoint.entity());
                let found = unchanged.or_else(|| earlier.iter().find(|old| old.of == endpoint));
                self.0.push(found.cloned().unwrap_or_default());
            }
            self.0.drain(..known);
        }
        for (sighting, endpoint) in self.0.iter_mut().zip(endpoints) {
            sighting.is_detached &= sighting.of == endpoint;
            sighting.of = endpoint;
        }
        false
    }

    /// Detaches each endpoint that is about to move further than `max_step`, unless `may_teleport`
    /// allows it for that index and new position. Call it before [`Sighting::update`].
    ///
    /// Motion that all endpoints share is no teleport, so a game can shift or turn its whole level.
    pub fn detach_teleported(
        &mut self,
        owner: &Owner,
        hierarchy: &impl Hierarchy,
        max_step: f32,
        may_teleport: impl Fn(&[Sighting], usize, Vec2) -> bool,
    ) {
        let shared = self.shared_ancestor(hierarchy);
        // The new position, and the way to it from where it would be if it had stood still.
        let step = |sighting: &Sighting| -> Option<(Vec2, Vec2)> {
            let ancestor = sighting.ancestors.iter().find(|it| Some(it.entity) == shared);
            let still = ancestor.and_then(|it| it.locate(hierarchy));
            let next = sighting.locate(owner, hierarchy)?.xy();
            Some((next, next - still.or(sighting.position.map(Vec3::xy))?))
        };
        let mut steps = self.0.iter().filter_map(step).map(|(_, step)| step);
        let first = steps.next().unwrap_or_default();
        if steps.all(|step| step.distance(first) <= max_step) {
            return;
        }
        for index in 0..self.0.len() {
            if let Some((next, step)) = step(&self.0[index])
                && step.length() > max_step
                && !may_teleport(&self.0, index, next)
            {
                let sighting = &mut self.0[index];
                sighting.is_detached = true;
                let unshared = sighting.ancestors.iter_mut();
                unshared.take_while(|it| Some(it.entity) != shared).for_each(|it| it.local = None);
            }
        }
    }

    /// The nearest ancestor that all endpoints move with.
    fn shared_ancestor(&self, hierarchy: &impl Hierarchy) -> Option<Entity> {
        let moves_with = |sighting: &Sighting, entity: Entity| {
            sighting.ancestors.iter().any(|it| it.entity == entity && it.local.is_some())
        };
        self.0.first()?.ancestors().find(|&entity| {
            self.0.iter().all(|sighting| moves_with(sighting, entity))
                && hierarchy.global(entity).is_some()
        })
    }

    /// The z of the frontmost endpoint that is on an entity.
    pub fn front(&self) -> Option<f32> {
        let on_entities = self.0.iter().filter(|sighting| sighting.of.entity().is_some());
        on_entities.filter_map(|sighting| Some(sighting.position?.z)).reduce(f32::max)
    }

    /// The endpoints in order. One that has never been found is left out.
    #[inline]
    pub fn positions(&self) -> impl Iterator<Item = Vec2> {
        self.0.iter().filter_map(|sighting| Some(sighting.position?.xy()))
    }

    /// Whether the last endpoint is missing or has been left behind, so that no bolt can reach it.
    pub fn has_lost_its_target(&self) -> bool {
        self.0.last().is_some_and(|last| last.position.is_none() || last.is_detached)
    }
}

impl Sighting {
    pub fn new(of: Endpoint, position: Option<Vec3>) -> Self {
        Self { of, position, ..default() }
    }

    pub fn ancestors(&self) -> impl Iterator<Item = Entity> + Clone {
        self.ancestors.iter().map(|ancestor| ancestor.entity)
    }

    /// Moves it to where it is now.
    #[inline]
    pub fn update(&mut self, owner: &Owner, hierarchy: &impl Hierarchy) {
        let Some(position) = self.locate_entity(owner, hierarchy) else {
            self.position = self.locate_by_ancestors(hierarchy);
            return;
        };
        self.position = Some(position);
        let nearest = self.of.entity().map_or(Some(owner.entity), |it| hierarchy.parent(it));
        let ancestors = core::iter::successors(nearest, |child| hierarchy.parent(*child));
        self.ancestors.clear();
        self.ancestors.extend(ancestors.take(MAX_ANCESTORS).map(|entity| {
            let to_local = hierarchy.global(entity).map(|global| affine_2d(&global).inverse());
            let local = to_local.map(|to_local| to_local.transform_point2(position.xy()));
            Ancestor { entity, local: local.filter(|local| local.is_finite()) }
        }));
    }

    fn locate(&self, owner: &Owner, hierarchy: &impl Hierarchy) -> Option<Vec3> {
        self.locate_entity(owner, hierarchy).or_else(|| self.locate_by_ancestors(hierarchy))
    }

    #[inline]
    fn locate_entity(&self, owner: &Owner, hierarchy: &impl Hierarchy) -> Option<Vec3> {
        let position = self.of.locate(&owner.transform, |entity| hierarchy.global(entity));
        position.filter(|_| !self.is_detached)
    }

    /// With no entity to follow, it keeps its place on the nearest ancestor that is left.
    fn locate_by_ancestors(&self, hierarchy: &impl Hierarchy) -> Option<Vec3> {
        let last = self.position?;
        let moved = self.ancestors.iter().find_map(|ancestor| ancestor.locate(hierarchy));
        Some(moved.map_or(last, |moved| moved.extend(last.z)))
    }
}

impl Ancestor {
    fn locate(&self, hierarchy: &impl Hierarchy) -> Option<Vec2> {
        Some(affine_2d(&hierarchy.global(self.entity)?).transform_point2(self.local?))
    }
}

/// A game may spawn a strike at an enemy and despawn the enemy in the same frame. What is known
/// already is left alone, since rollback may just have restored it.
pub fn remember_stops(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some((lightning, seen)) = world.get::<Lightning>(entity).zip(world.get(entity)) else {
        return;
    };
    let Some(transform) = Hierarchy::global(&*world, entity) else { return };
    if lightning.stops().all(|stop| stop.entity().is_none()) {
        return;
    }
    let mut renewed = Sightings::clone(seen);
    renewed.match_to(lightning.stops());
    for sighting in renewed.0.iter_mut().filter(|sighting| sighting.position.is_none()) {
        sighting.update(&Owner { entity, transform }, &*world);
    }
    if let Some(mut seen) = world.get_mut::<Sightings>(entity) {
        *seen = renewed;
    }
}
