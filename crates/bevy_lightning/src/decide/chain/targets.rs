//! Chooses what a chain leaps to.

use bevy::{ecs::system::SystemParam, prelude::*};

use super::ChainTarget;
use crate::{Endpoint, LightningLayers, LightningSight, decide::spawner::SpawnerItem, state::Pass};

/// How many of the nearest targets are tried when obstacles wall them off.
const MAX_TRIES: usize = 64;

/// Where a hop starts.
#[derive(Clone, Copy)]
pub struct Leap<'a, 'w, 's> {
    pub pass: Pass,
    pub chain: &'a SpawnerItem<'w, 's>,
    pub from: Endpoint,
    pub origin: Vec3,
}

#[derive(SystemParam)]
pub struct TargetFinder<'w, 's> {
    targets: Query<
        'w,
        's,
        (Entity, &'static GlobalTransform, Option<&'static LightningLayers>),
        With<ChainTarget>,
    >,
    sight: LightningSight<'w, 's>,
    in_range: Local<'s, Vec<(f32, Entity, Vec3)>>,
}

impl TargetFinder<'_, '_> {
    pub fn nearest(
        &mut self,
        leap: Leap,
        range: f32,
        is_spent: impl Fn(Entity) -> bool,
    ) -> Option<(Entity, Vec3)> {
        let filters: u32 = leap.chain.rules.filters();
        self.in_range.clear();
        for (entity, transform, layers) in &self.targets {
            let distance = leap.origin.xy().distance(transform.translation().xy());
            if distance <= range
                && layers.map_or(u32::MAX, |layers| layers.memberships) & filters != 0
                && !is_spent(entity)
            {
                self.in_range.push((distance, entity, transform.translation()));
            }
        }
        self.in_range.sort_unstable_by_key(|(distance, entity, position)| {
            // In steps a tie goes by place, as rollback changes entity ids.
            let place = (leap.pass == Pass::Step).then(|| position.to_array().map(f32::to_bits));
            (distance.to_bits(), place, entity.index_u32())
        });
        (0..self.in_range.len().min(MAX_TRIES)).find_map(|rank| {
            let (_, target, position) = self.in_range[rank];
            self.blocker(leap, range, (target, position)).is_none().then_some((target, position))
        })
    }

    /// What keeps a hop with a way of at most `longest` from its target.
    pub fn blocker(
        &mut self,
        leap: Leap,
        longest: f32,
        (target, position): (Entity, Vec3),
    ) -> Option<Entity> {
        let ends = [(leap.from, leap.origin), (target.into(), position)];
        self.sight.obstacle_between(leap.pass, leap.chain.entity, ends, longest)
    }
}
