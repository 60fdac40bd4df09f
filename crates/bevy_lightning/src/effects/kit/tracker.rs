//! Follows the endpoints that an effect keeps, even after their entities despawn or teleport.

use bevy::{
    ecs::{system::SystemParam, world::DeferredWorld},
    prelude::*,
};

use super::query::{ActiveSpawner, Spawner};
use crate::{
    components::{
        despawned::WithDespawned,
        tracked_endpoints::{Owner, TrackedEndpoint, TrackedEndpoints},
    },
    effects::targeting::options::team_of_caster,
    simulation::endpoints::TeleportLimit,
    util::hierarchy::{Hierarchy, Transforms},
};

/// A system parameter for an effect that goes on after its caster or a target is gone, as a chain does.
///
/// Keep the [ends](crate::kit::Found::ends) of the paths that you find, update them with
/// [`follow`](Self::follow), and search from them with [`Search::after_tracked`](crate::kit::Search::after_tracked).
#[derive(SystemParam)]
pub struct EndpointTracker<'w, 's> {
    transforms: Transforms<'w, 's>,
    teleport_limit: TeleportLimit<'w>,
}

impl EndpointTracker<'_, '_> {
    /// Moves `endpoints` with their entities. Call it each time that the effect runs.
    ///
    /// An endpoint is detached if its entity has jumped further than `range`, or than anything runs in one frame.
    /// `may_teleport` can allow the jump. It gets all the endpoints, that one's index and its new position.
    pub fn follow(
        &self,
        effect: &ActiveSpawner,
        endpoints: &mut TrackedEndpoints,
        range: f32,
        may_teleport: impl FnMut(&[TrackedEndpoint], usize, Vec2) -> bool,
    ) {
        let owner = &Owner { entity: effect.entity, transform: effect.transform };
        let max_move = self.teleport_limit.max_move(range);
        endpoints.detach_teleported(owner, &self.transforms, max_move, may_teleport);
        endpoints.0.iter_mut().for_each(|endpoint| endpoint.update(owner, &self.transforms));
    }

    /// Returns the [source](Spawner::source) of the effect `C` on `entity`, and gives the effect its caster's team if
    /// its [`Targeting`](crate::Targeting) asks for that.
    ///
    /// Call it from an `on_insert` hook. It then finds even a caster that was despawned a moment ago, as in a proc.
    pub fn locate_source<C: Spawner>(
        world: &mut DeferredWorld,
        entity: Entity,
    ) -> Option<TrackedEndpoint> {
        let (from, transform) = (world.get::<C>(entity)?.source(), world.global(entity)?);
        let seen = &WithDespawned(world);
        let start = TrackedEndpoint::located(from, &Owner { entity, transform }, seen);
        let team = team_of_caster(entity, from, world.get(entity), seen, |it| seen.layers(it));
        if let Some(team) = team {
            world.commands().entity(entity).try_insert(team);
        }
        start.position.is_some().then_some(start)
    }
}
