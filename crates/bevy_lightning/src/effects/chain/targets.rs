//! Chooses the target of a chain's next hop.

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::limits::MAX_COORDINATE;

use super::{component::ChainTarget, progress::ChainProgress};
use crate::{
    components::{rules::LightningLayers, tracked_endpoints::TrackedEndpoint},
    effects::spawner::SpawnerItem,
    obstacles::{
        ownership::PartOfBody,
        sight::{LightningSight, Shot},
    },
    schedule::timestep::Timestep,
    simulation::endpoints::end_within_range,
    util::hierarchy::{Hierarchy, Transforms},
};

/// A path around obstacles is always searched for this many of the nearest targets.
const ALWAYS_SEARCHED: usize = 64;
/// Further targets are searched until a hop has used this many search steps. The rest need a line
/// of sight.
const MAX_SEARCH_STEPS: u64 = 1_000_000;

/// A chain that is about to start a hop.
#[derive(Clone, Copy)]
pub struct HopRequest<'a, 'w, 's> {
    pub timestep: Timestep,
    pub chain: &'a SpawnerItem<'w, 's>,
    pub progress: &'a ChainProgress,
}

#[derive(SystemParam)]
pub struct TargetFinder<'w, 's> {
    targets: Query<
        'w,
        's,
        (Entity, Ref<'static, GlobalTransform>, Option<&'static LightningLayers>),
        With<ChainTarget>,
    >,
    parts: Query<'w, 's, &'static ChildOf, With<PartOfBody>>,
    transforms: Transforms<'w, 's>,
    sight: LightningSight<'w, 's>,
    in_range: Local<'s, Vec<(f32, Entity, Vec3)>>,
    /// The bits of the entities that belong to the caster, sorted.
    caster_entities: Local<'s, Vec<u64>>,
}

impl TargetFinder<'_, '_> {
    /// Returns the next target, and the range that limits the hop to it. `first_target` has no range.
    pub fn choose(
        &mut self,
        request: HopRequest,
        first_target: Option<Entity>,
        range: f32,
    ) -> Option<(Entity, Option<f32>)> {
        let endpoints = &request.progress.endpoints.0;
        let start = endpoints.last()?;
        let origin = start.position?.xy();
        self.sight.list_own(
            request.timestep,
            request.chain.entity,
            &endpoints[..1],
            &mut self.caster_entities,
        );
        self.caster_entities.sort_unstable();

        let has_valid_position = |target: Entity| {
            let position = self.transforms.global(target).map(|it| it.translation().xy());
            position.is_some_and(|it| it.abs().cmple(Vec2::splat(MAX_COORDINATE)).all())
        };
        if let Some(target) =
            first_target.filter(|it| has_valid_position(*it) && !self.is_spared(request, *it))
        {
            return Some((target, None));
        }
        self.list_in_range(request, origin, range);
        Some((self.first_reachable(request, start, range)?, Some(range)))
    }

    /// Whether `target` has been hit already, or belongs to the caster by the same rule as obstacles.
    fn is_spared(&self, HopRequest { progress, .. }: HopRequest, target: Entity) -> bool {
        let belongs_to_caster = |entity: Entity| {
            progress.spared.contains(&entity)
                || self.caster_entities.binary_search(&entity.to_bits()).is_ok()
        };
        belongs_to_caster(target)
            || self.parts.get(target).is_ok_and(|child_of| belongs_to_caster(child_of.parent()))
            || progress.hops.iter().any(|hop| hop.target == target)
    }

    /// Lists the targets that the hop may go to, the nearest first.
    fn list_in_range(&mut self, request: HopRequest, origin: Vec2, range: f32) {
        let filters = request.chain.options.teams.map_or(u32::MAX, |teams| teams.filters);
        self.in_range.clear();
        for (entity, transform, layers) in &self.targets {
            let position = self.transforms.corrected(entity, &transform).translation();
            let distance = origin.distance(position.xy());
            if distance <= range
                && layers.map_or(u32::MAX, |layers| layers.memberships) & filters != 0
                && !self.is_spared(request, entity)
            {
                self.in_range.push((distance, entity, position));
            }
        }
        self.in_range.sort_unstable_by_key(|(distance, entity, position)| {
            let tie_break = request.timestep.rollback_key(|| position.to_array().map(f32::to_bits));
            (distance.to_bits(), tie_break, entity.index_u32())
        });
    }

    fn first_reachable(
        &mut self,
        request: HopRequest,
        start: &TrackedEndpoint,
        range: f32,
    ) -> Option<Entity> {
        let mut ends = [start.clone(), TrackedEndpoint::default()];
        let mut search_steps = 0;
        for (rank, &(_, target, position)) in self.in_range.iter().enumerate() {
            ends[1] = TrackedEndpoint::new(target.into(), Some(position));
            let may_detour = rank < ALWAYS_SEARCHED || search_steps < MAX_SEARCH_STEPS;
            let shot = Shot { ends: &ends, end: position.xy(), max_length: range, may_detour };
            let trace = self.sight.trace(request.timestep, request.chain.entity, shot)?;
            if trace.blocked_by.is_none() {
                return Some(target);
            }
            search_steps += trace.search_steps;
        }
        None
    }

    /// Returns the obstacle that blocks a hop between two `ends`, and the position that it is aimed
    /// at. Both are `None` if an end has no valid position.
    pub fn trace(
        &mut self,
        timestep: Timestep,
        chain: Entity,
        ends: &[TrackedEndpoint],
        range: Option<f32>,
    ) -> (Option<Entity>, Option<Vec2>) {
        let max_length = range.unwrap_or(f32::INFINITY);
        let trace = ends[0].position.zip(ends[1].position).and_then(|(start, end)| {
            let end = end_within_range(start.xy(), end.xy(), max_length);
            let shot = Shot { ends, end, max_length, may_detour: true };
            Some((self.sight.trace(timestep, chain, shot)?.blocked_by, Some(end)))
        });
        trace.unwrap_or_default()
    }
}
