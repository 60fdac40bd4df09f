//! Works out where a storm's strike lands, and which entity draws it.

use bevy::{ecs::system::SystemParam, prelude::*};

use crate::{
    components::{
        endpoint::Endpoint,
        tracked_endpoints::{Owner, TrackedEndpoint},
    },
    effects::{
        spawner::SpawnerItem,
        targeting::{
            components::Attraction,
            index::{Target, TargetIndex},
        },
    },
    obstacles::sight::{LightningSight, Shot, Trace},
    schedule::timestep::Timestep,
    util::hierarchy::Transforms,
};

/// A strike tries this many of the best entities, and then lands where it would have.
const MAX_TRIED: usize = 64;

/// A strike that has not started.
#[derive(Clone, Copy)]
pub struct Aim<'a, 'w, 's> {
    pub timestep: Timestep,
    pub storm: &'a SpawnerItem<'w, 's>,
    /// Where it starts, in the world.
    pub from: Vec2,
    pub seek_radius: f32,
}

#[derive(SystemParam)]
pub struct StormAimer<'w, 's> {
    targets: TargetIndex<'w, 's, Attraction>,
    sight: LightningSight<'w, 's>,
    transforms: Transforms<'w, 's>,
    ranked: Local<'s, Vec<(f32, Target)>>,
}

impl StormAimer<'_, '_> {
    /// Returns where a strike that is aimed at `to` lands, which is on any obstacle that stops it.
    pub fn landing(&mut self, aim: Aim, to: Vec2) -> Vec2 {
        self.trace(aim, to.into(), to.extend(0.0)).map_or(to, |trace| trace.end)
    }

    /// Returns the best entity around `center` that the strike can reach.
    pub fn seek(&mut self, aim: Aim, center: Vec2) -> Option<Target> {
        if aim.seek_radius == 0.0 {
            return None;
        }
        self.targets.prepare(aim.seek_radius);
        self.ranked.clear();
        self.targets.for_each_near(center, aim.seek_radius, aim.storm.filters(), |target| {
            let distance = center.distance(target.position.xy());
            if distance <= aim.seek_radius {
                self.ranked.push((distance / target.attraction, target));
            }
        });
        self.ranked.sort_unstable_by_key(|(cost, Target { entity, position, .. })| {
            let tie_break = aim.timestep.rollback_key(|| position.to_array().map(f32::to_bits));
            (cost.to_bits(), tie_break, entity.index_u32())
        });
        (0..self.ranked.len().min(MAX_TRIED)).find_map(|rank| {
            let target = self.ranked[rank].1;
            let trace = self.trace(aim, target.entity.into(), target.position)?;
            trace.blocked_by.is_none().then_some(target)
        })
    }

    /// Whether `target` still draws lightning, and is still within the seek radius of `center`.
    pub fn still_seeks(&self, aim: Aim, center: Vec2, target: Entity) -> bool {
        let target = self.targets.get(target, aim.storm.filters());
        target.is_some_and(|target| center.distance(target.position.xy()) <= aim.seek_radius)
    }

    fn trace(&mut self, aim: Aim, to: Endpoint, position: Vec3) -> Option<Trace> {
        // The caster is the strike, which does not exist yet. A placeholder with the same ancestors stands
        // in for it, since the storm as the caster would not be blocked by its own children.
        let mut from = TrackedEndpoint::new(aim.from.into(), None);
        from.update(
            &Owner { entity: aim.storm.entity, transform: GlobalTransform::IDENTITY },
            &self.transforms,
        );
        from.of = Entity::PLACEHOLDER.into();
        let ends = &[from, TrackedEndpoint::new(to, Some(position))];
        let shot = Shot { ends, max_length: f32::INFINITY, may_detour: true };
        self.sight.trace(aim.timestep, aim.storm.entity, shot)
    }
}
