//! Where a lightning's stops were last seen, for when their entities are gone.

use bevy::{
    ecs::{entity::MapEntities, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};

use super::whereabouts::place_in;
use crate::{Endpoint, Lightning};

/// One for each stop. It is cloned and saved, as nothing else knows where a despawned target was.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct Sightings(#[entities] pub Vec<Sighting>);

#[derive(Clone, Copy, Default, MapEntities, Reflect)]
pub struct Sighting {
    #[entities]
    pub of: Endpoint,
    pub position: Option<Vec3>,
}

impl Sightings {
    /// Lines the sightings up with `stops`, which the game may have changed or reordered.
    #[inline]
    pub fn match_to(&mut self, stops: impl Iterator<Item = Endpoint> + Clone) {
        let entities = stops.clone().map(|stop| stop.entity());
        if !entities.eq(self.0.iter().map(|sighting| sighting.of.entity())) {
            let known = self.0.len();
            for (index, stop) in stops.enumerate() {
                let earlier: &[Sighting] = &self.0[..known];
                let unchanged =
                    earlier.get(index).filter(|sighting| sighting.of.entity() == stop.entity());
                let found = unchanged.or_else(|| earlier.iter().find(|other| other.of == stop));
                let position: Option<Vec3> = found.and_then(|sighting| sighting.position);
                self.0.push(Sighting { of: stop, position });
            }
            self.0.drain(..known);
        }
    }

    /// The z of the frontmost stop that is on an entity.
    pub fn front(&self) -> Option<f32> {
        let on_entities = self.0.iter().filter(|sighting| sighting.of.entity().is_some());
        on_entities.filter_map(|sighting| Some(sighting.position?.z)).reduce(f32::max)
    }

    /// The stops in order. One that has never been seen is passed over.
    #[inline]
    pub fn positions(&self) -> impl Iterator<Item = Vec2> {
        self.0.iter().filter_map(|sighting| Some(sighting.position?.xy()))
    }
}

impl Sighting {
    /// Moves to where `stop` is now, if `locate` can tell.
    #[inline]
    pub fn renew(&mut self, stop: Endpoint, locate: impl FnOnce(&Endpoint) -> Option<Vec3>) {
        let earlier: Option<Vec3> = self.position.filter(|_| self.of.entity() == stop.entity());
        *self = Self { of: stop, position: locate(&stop).or(earlier) };
    }
}

/// A game may spawn a strike at an enemy and despawn the enemy in the same frame. What is known
/// already is left alone, since rollback may just have restored it.
pub fn remember_stops(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some((lightning, seen)) = world.get::<Lightning>(entity).zip(world.get(entity)) else {
        return;
    };
    if lightning.stops().all(|stop| stop.entity().is_none()) {
        return;
    }
    let mut renewed = Sightings::clone(seen);
    renewed.match_to(lightning.stops());
    for sighting in renewed.0.iter_mut().filter(|sighting| sighting.position.is_none()) {
        sighting.position = sighting.of.locate(&default(), |other| place_in(&world, other));
    }
    if let Some(mut seen) = world.get_mut::<Sightings>(entity) {
        *seen = renewed;
    }
}
