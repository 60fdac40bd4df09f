//! Tracks where a lightning's endpoints are, even after their entities despawn or teleport.

use bevy::{ecs::entity::MapEntities, prelude::*};

use super::endpoint::Endpoint;
use crate::util::hierarchy::{Hierarchy, MAX_ANCESTORS, affine_2d};

/// A list of endpoints with their last known positions.
///
/// Every [`Lightning`](crate::Lightning) has one for its own endpoints. An effect that
/// [tracks](crate::kit::advanced::EndpointTracker) them itself can overwrite that, so that the bolt agrees with it.
#[derive(Component, Clone, Default, MapEntities, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning::decide::sightings"]
#[type_name = "Sightings"]
pub struct TrackedEndpoints(#[entities] pub Vec<TrackedEndpoint>);

/// An [`Endpoint`] with its last known position. If its entity is despawned, it moves with the nearest ancestor
/// that remains.
#[derive(Clone, Default, MapEntities, Reflect)]
#[type_path = "bevy_lightning::decide::sightings"]
#[type_name = "Sighting"]
pub struct TrackedEndpoint {
    /// The endpoint that is tracked.
    #[entities]
    pub of: Endpoint,
    /// The world position. `None` until its entity has been found.
    pub position: Option<Vec3>,
    /// The ancestors that its entity had when it was last found, nearest first. For a point, the
    /// list starts with the lightning itself.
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

/// The lightning or chain whose local space an `Endpoint::Point` is in.
#[derive(Clone, Copy)]
pub struct Owner {
    pub entity: Entity,
    pub transform: GlobalTransform,
}

impl TrackedEndpoints {
    /// Updates the list to match `endpoints`, which the game may have changed or reordered. Returns
    /// whether it matched already.
    #[inline]
    pub fn match_to(&mut self, endpoints: impl Iterator<Item = Endpoint> + Clone) -> bool {
        if endpoints.clone().eq(self.0.iter().map(|tracked| tracked.of)) {
            return true;
        }
        let entities = endpoints.clone().map(|endpoint| endpoint.entity());
        if !entities.eq(self.0.iter().map(|tracked| tracked.of.entity())) {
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
        for (tracked, endpoint) in self.0.iter_mut().zip(endpoints) {
            tracked.is_detached &= tracked.of == endpoint;
            tracked.of = endpoint;
        }
        false
    }

    /// Detaches each endpoint that is about to move further than `max_move`, unless `may_teleport`
    /// allows it for that index and new position. Call it before [`TrackedEndpoint::update`].
    ///
    /// Motion common to all endpoints is not a teleport, so a game can move or rotate its whole level.
    pub(crate) fn detach_teleported(
        &mut self,
        owner: &Owner,
        hierarchy: &impl Hierarchy,
        max_move: f32,
        mut may_teleport: impl FnMut(&[TrackedEndpoint], usize, Vec2) -> bool,
    ) {
        let shared = self.shared_ancestor(hierarchy);
        // The new position, and its offset from where the endpoint would be if it had stood still.
        let motion = |tracked: &TrackedEndpoint| -> Option<(Vec2, Vec2)> {
            let ancestor = tracked.ancestors.iter().find(|it| Some(it.entity) == shared);
            let still = ancestor.and_then(|it| it.locate(hierarchy));
            let next = tracked.locate(owner, hierarchy)?.xy();
            Some((next, next - still.or(tracked.position.map(Vec3::xy))?))
        };
        let mut motions = self.0.iter().filter_map(motion).map(|(_, motion)| motion);
        let first = motions.next().unwrap_or_default();
        if motions.all(|motion| motion.distance(first) <= max_move) {
            return;
        }
        for index in 0..self.0.len() {
            if let Some((next, motion)) = motion(&self.0[index])
                && motion.length() > max_move
                && !may_teleport(&self.0, index, next)
            {
                let tracked = &mut self.0[index];
                tracked.is_detached = true;
                let unshared = tracked.ancestors.iter_mut();
                unshared.take_while(|it| Some(it.entity) != shared).for_each(|it| it.local = None);
            }
        }
    }

    /// The nearest ancestor that all endpoints move with.
    fn shared_ancestor(&self, hierarchy: &impl Hierarchy) -> Option<Entity> {
        let moves_with = |tracked: &TrackedEndpoint, entity: Entity| {
            tracked.ancestors.iter().any(|it| it.entity == entity && it.local.is_some())
        };
        self.0.first()?.ancestors().find(|&entity| {
            self.0.iter().all(|tracked| moves_with(tracked, entity))
                && hierarchy.global(entity).is_some()
        })
    }

    /// The z of the frontmost endpoint that is on an entity.
    pub(crate) fn front_z(&self) -> Option<f32> {
        let on_entities = self.0.iter().filter(|tracked| tracked.of.entity().is_some());
        on_entities.filter_map(|tracked| Some(tracked.position?.z)).reduce(f32::max)
    }

    /// The positions of the endpoints, in order. One that has never been found is left out.
    #[inline]
    pub(crate) fn positions(&self) -> impl Iterator<Item = Vec2> {
        self.0.iter().filter_map(|tracked| Some(tracked.position?.xy()))
    }

    /// Whether the last endpoint is missing or detached, so that no bolt can reach it.
    pub(crate) fn has_lost_target(&self) -> bool {
        self.0.last().is_some_and(|last| last.position.is_none() || last.is_detached)
    }
}

impl TrackedEndpoint {
    /// Starts to track `of`, which was last seen at `position` in world space.
    pub fn new(of: Endpoint, position: Option<Vec3>) -> Self {
        Self { of, position, ..default() }
    }

    /// Returns the ancestors that its entity had when it was last found, nearest first.
    pub fn ancestors(&self) -> impl Iterator<Item = Entity> + Clone {
        self.ancestors.iter().map(|ancestor| ancestor.entity)
    }

    /// Returns `of` with its present position and ancestors.
    pub(crate) fn located(of: Endpoint, owner: &Owner, hierarchy: &impl Hierarchy) -> Self {
        let mut tracked = Self::new(of, None);
        tracked.update(owner, hierarchy);
        tracked
    }

    /// Updates its position and its list of ancestors.
    #[inline]
    pub(crate) fn update(&mut self, owner: &Owner, hierarchy: &impl Hierarchy) {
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

    /// Locates an endpoint that has no entity to follow. It moves with its nearest remaining ancestor.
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

/// The start and end of each leg between the `endpoints` that have a position. A leg is cut short at
/// `range`.
#[inline]
pub fn legs_between(
    endpoints: &[TrackedEndpoint],
    range: f32,
) -> impl Iterator<Item = (Vec2, Vec2)> {
    let positions = endpoints.iter().filter_map(|tracked| Some(tracked.position?.xy()));
    positions.clone().zip(positions.skip(1)).map(move |(start, end)| {
        let distance = start.distance(end);
        (start, if distance > range { start.lerp(end, range / distance) } else { end })
    })
}
