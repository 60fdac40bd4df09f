//! Chooses what a chain leaps to.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::{ChainTarget, progress::ChainProgress};
use crate::{
    LightningLayers, LightningSight, PartOfBody,
    decide::{
        aim::end_within_range,
        sight::Shot,
        sightings::Sighting,
        spawner::SpawnerItem,
        whereabouts::{Hierarchy, Whereabouts},
    },
    limits::MAX_COORDINATE,
    state::Pass,
};

/// The nearest targets, up to this many, are always searched for round obstacles.
const ALWAYS_SEARCHED: usize = 64;
/// Further ones are too, until a hop's searches have taken this many steps. The rest need a line of sight.
const MAX_SEARCH_STEPS: u64 = 1_000_000;

/// A chain that is about to start a hop.
#[derive(Clone, Copy)]
pub struct Leap<'a, 'w, 's> {
    pub pass: Pass,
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
    whereabouts: Whereabouts<'w, 's>,
    sight: LightningSight<'w, 's>,
    in_range: Local<'s, Vec<(f32, Entity, Vec3)>>,
    /// The bits of the entities that belong to the caster, sorted.
    casters_own: Local<'s, Vec<u64>>,
}

impl TargetFinder<'_, '_> {
    /// The next target, and the range that the hop to it must keep to. `first_target` has none.
    pub fn choose(
        &mut self,
        leap: Leap,
        first_target: Option<Entity>,
        range: f32,
    ) -> Option<(Entity, Option<f32>)> {
        let endpoints = &leap.progress.endpoints.0;
        let start = endpoints.last()?;
        let origin = start.position?.xy();
        self.sight.list_own(leap.pass, leap.chain.entity, &endpoints[..1], &mut self.casters_own);
        self.casters_own.sort_unstable();

        let is_placed = |target: Entity| {
            let position = self.whereabouts.global(target).map(|it| it.translation().xy());
            position.is_some_and(|it| it.abs().cmple(Vec2::splat(MAX_COORDINATE)).all())
        };
        if let Some(target) = first_target.filter(|it| is_placed(*it) && !self.is_spared(leap, *it))
        {
            return Some((target, None));
        }
        self.list_in_range(leap, origin, range);
        Some((self.first_reachable(leap, start, range)?, Some(range)))
    }

    /// Whether it has been hit already, or belongs to the caster by the rule that obstacles go by.
    fn is_spared(&self, Leap { progress, .. }: Leap, target: Entity) -> bool {
        let is_casters = |entity: Entity| {
            progress.spared.contains(&entity)
                || self.casters_own.binary_search(&entity.to_bits()).is_ok()
        };
        is_casters(target)
            || self.parts.get(target).is_ok_and(|child_of| is_casters(child_of.parent()))
            || progress.hops.iter().any(|hop| hop.target == target)
    }

    /// Lists the targets that the hop may go to, the nearest first.
    fn list_in_range(&mut self, leap: Leap, origin: Vec2, range: f32) {
        let filters = leap.chain.rules.filters();
        self.in_range.clear();
        for (entity, transform, layers) in &self.targets {
            let position = self.whereabouts.corrected(entity, &transform).translation();
            let distance = origin.distance(position.xy());
            if distance <= range
                && layers.map_or(u32::MAX, |layers| layers.memberships) & filters != 0
                && !self.is_spared(leap, entity)
            {
                self.in_range.push((distance, entity, position));
            }
        }
        self.in_range.sort_unstable_by_key(|(distance, entity, position)| {
            // In steps a tie goes by place, as rollback changes entity ids.
            let place = (leap.pass == Pass::Step).then(|| position.to_array().map(f32::to_bits));
            (distance.to_bits(), place, entity.index_u32())
        });
    }

    fn first_reachable(&mut self, leap: Leap, start: &Sighting, range: f32) -> Option<Entity> {
        let mut ends = [start.clone(), Sighting::default()];
        let mut steps = 0;
        for (rank, &(_, target, position)) in self.in_range.iter().enumerate() {
            ends[1] = Sighting::new(target.into(), Some(position));
            let may_detour = rank < ALWAYS_SEARCHED || steps < MAX_SEARCH_STEPS;
            let shot = Shot { ends: &ends, end: position.xy(), longest: range, may_detour };
            let trace = self.sight.trace(leap.pass, leap.chain.entity, shot)?;
            if trace.blocked_by.is_none() {
                return Some(target);
            }
            steps += trace.steps;
        }
        None
    }

    /// What blocks a hop between two `ends`, and where it is aimed, if it can be placed at all.
    pub fn trace(
        &mut self,
        pass: Pass,
        chain: Entity,
        ends: &[Sighting],
        range: Option<f32>,
    ) -> (Option<Entity>, Option<Vec2>) {
        let longest = range.unwrap_or(f32::INFINITY);
        let trace = ends[0].position.zip(ends[1].position).and_then(|(start, end)| {
            let end = end_within_range(start.xy(), end.xy(), longest);
            let shot = Shot { ends, end, longest, may_detour: true };
            Some((self.sight.trace(pass, chain, shot)?.blocked_by, Some(end)))
        });
        trace.unwrap_or_default()
    }
}
