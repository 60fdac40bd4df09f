//! The search of a strike from the sky: the best entity around a point that has no shelter.

use bevy::prelude::*;

use super::{index::Target, paths::endpoint_at, ranking::Ranker, request::Found};
use crate::{
    components::tracked_endpoints::{Owner, TrackedEndpoint},
    effects::kit::query::ActiveSpawner,
    obstacles::sight::{LightningSight, Shot, Trace},
    util::hierarchy::Transforms,
};

/// A search gives up after this many entities that have shelter.
const MAX_SHELTERED: usize = 64;

/// A strike that has not started.
pub struct SkyStrike<'a, 'w, 's> {
    pub effect: &'a ActiveSpawner,
    /// Where it starts, in the world.
    pub from: Vec2,
    pub transforms: &'a Transforms<'w, 's>,
    pub sight: &'a mut LightningSight<'w, 's>,
}

impl SkyStrike<'_, '_, '_> {
    /// Returns the best of `targets` within the search's range of `center`.
    pub fn seek(
        &mut self,
        targets: &[Target],
        center: Vec2,
        ranker: &mut Ranker,
        may_detour: bool,
    ) -> Vec<Found> {
        let (radius, count) = (ranker.search.range, ranker.search.count);
        let in_range = targets.iter().filter(|target| target.distance(center) <= radius);
        let mut ranked: Vec<_> = in_range
            .filter_map(|target| {
                let cost = (target.distance(center) / target.attraction).to_bits();
                let tie_break = (ranker.position_key(target.position), target.entity.index_u32());
                Some(((ranker.rank(target)?, cost, tie_break), target))
            })
            .collect();
        ranked.sort_unstable_by_key(|(key, _)| *key);
        let tried = ranked.into_iter().take(MAX_SHELTERED.saturating_add(count) - 1);
        let exposed = tried.filter_map(|(_, target)| {
            let position = target.landing(self.from);
            let end = endpoint_at(target, position, self.transforms);
            self.trace(end.clone(), may_detour).filter(|trace| trace.blocked_by.is_none())?;
            let start =
                self.effect.transform.affine().inverse().transform_point3(self.from.extend(0.0));
            let ends =
                vec![TrackedEndpoint::new(start.xy().into(), Some(self.from.extend(0.0))), end];
            Some(Found { target: target.entity, position, ends, range: f32::INFINITY })
        });
        exposed.take(count).collect()
    }

    pub fn trace(&mut self, end: TrackedEndpoint, may_detour: bool) -> Option<Trace> {
        // The caster is the strike, which does not exist yet. A placeholder with the same ancestors stands
        // in for it, since the storm as the caster would not be blocked by its own children.
        let owner = Owner { entity: self.effect.entity, transform: GlobalTransform::IDENTITY };
        let mut from = TrackedEndpoint::located(self.from.into(), &owner, self.transforms);
        from.of = Entity::PLACEHOLDER.into();
        let ends = &[from, end];
        let shot = Shot { may_detour, filters: Some(self.effect.filters), ..Shot::new(ends) };
        self.sight.trace(self.effect.entity, shot)
    }
}
