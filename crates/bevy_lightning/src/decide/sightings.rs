//! Where a lightning's stops were last seen, for when their entities are gone.

use bevy::{ecs::entity::MapEntities, prelude::*};

use crate::Endpoint;

/// One for each stop. It is cloned and saved, as nothing else knows where a despawned target was.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
pub struct Sightings(#[entities] pub Vec<Sighting>);

#[derive(Clone, Copy, Default, MapEntities, Reflect)]
pub struct Sighting {
    #[entities]
    pub of: Endpoint,
    pub position: Option<Vec2>,
}

impl Sightings {
    /// Lines the sightings up with `stops`, which the game may have changed or reordered.
    #[inline]
    pub fn match_to(&mut self, stops: impl Iterator<Item = Endpoint> + Clone) {
        let entities = stops.clone().map(|stop| stop.entity());
        if !entities.eq(self.0.iter().map(|sighting| sighting.of.entity())) {
            let known: usize = self.0.len();
            for (index, stop) in stops.enumerate() {
                let earlier: &[Sighting] = &self.0[..known];
                let unchanged =
                    earlier.get(index).filter(|sighting| sighting.of.entity() == stop.entity());
                let found = unchanged.or_else(|| earlier.iter().find(|other| other.of == stop));
                let position: Option<Vec2> = found.and_then(|sighting| sighting.position);
                self.0.push(Sighting { of: stop, position });
            }
            self.0.drain(..known);
        }
    }

    /// The stops in order. One that has never been seen is passed over.
    #[inline]
    pub fn positions(&self) -> impl Iterator<Item = Vec2> {
        self.0.iter().filter_map(|sighting| sighting.position)
    }
}

impl Sighting {
    /// Moves to where `stop` is now, if `locate` can tell.
    #[inline]
    pub fn renew(&mut self, stop: Endpoint, locate: impl FnOnce(&Endpoint) -> Option<Vec2>) {
        let earlier: Option<Vec2> = self.position.filter(|_| self.of.entity() == stop.entity());
        *self = Self { of: stop, position: locate(&stop).or(earlier) };
    }
}
