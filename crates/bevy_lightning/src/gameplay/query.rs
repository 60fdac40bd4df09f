use std::sync::{Mutex, PoisonError};

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{Bolt, BoltPaths, BoltShapes, Tracer};

use super::{obstacle::ObstacleField, spawner::FiredBy};
use crate::{state::LightningState, style::resolved::ResolvedStyle};

/// Hit tests on the bolts as they are drawn, jitter included, in world units.
///
/// The answers are the same off screen, hidden, at any zoom, and on a server with no renderer. In
/// `Update` they describe the previous frame, which is what the player has seen; after
/// [`LightningSystems::Follow`](crate::LightningSystems::Follow) they describe this one.
///
/// An entity stands for its own lightning and those of its children, so a storm or a chain can be
/// asked about as a whole.
#[derive(SystemParam)]
pub struct LightningQuery<'w, 's> {
    lightnings: Query<'w, 's, (Entity, &'static LightningState, &'static ResolvedStyle)>,
    children: Query<'w, 's, &'static Children>,
    fired_by: Query<'w, 's, FiredBy>,
    obstacles: Res<'w, ObstacleField>,
    scratch: Local<'s, Mutex<(Tracer, BoltShapes)>>,
}

/// A lightning that touches a circle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningTouch {
    /// The lightning.
    pub entity: Entity,
    /// The storm or chain that fired it, if any.
    pub spawner: Option<Entity>,
    /// Its point that is nearest to the circle's centre.
    pub point: Vec2,
}

/// One living bolt.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnBolt {
    /// Its fade, from 0 to 1.
    pub brightness: f32,
    /// The trunk, and then the forks.
    pub paths: Vec<DrawnPath>,
}

/// The centre line of a trunk or fork.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnPath {
    /// 0 for the trunk, 1 for its forks, and so on.
    pub depth: u32,
    /// From the root to the tip.
    pub points: Vec<Vec2>,
}

type Member<'a> = (Entity, &'a LightningState, &'a ResolvedStyle);

impl LightningQuery<'_, '_> {
    /// The living bolts, the oldest first.
    pub fn bolts(&self, entity: Entity) -> Vec<DrawnBolt> {
        let mut bolts: Vec<DrawnBolt> = Vec::new();
        for member in self.members(entity) {
            self.trace(member, |bolt, paths| {
                let paths: Vec<DrawnPath> = paths
                    .iter()
                    .map(|path| DrawnPath { depth: path.depth(), points: path.points().collect() })
                    .collect();
                if !paths.is_empty() {
                    bolts.push(DrawnBolt { brightness: bolt.brightness, paths });
                }
            });
        }
        bolts
    }

    /// The point on any living bolt that is nearest to `position`.
    pub fn nearest_point(&self, entity: Entity, position: Vec2) -> Option<Vec2> {
        self.members(entity)
            .filter_map(|member| self.nearest_on(member, position))
            .min_by(|a, b| a.distance_squared(position).total_cmp(&b.distance_squared(position)))
    }

    /// Whether a circle touches the centre line of any living bolt.
    pub fn touches(&self, entity: Entity, center: Vec2, radius: f32) -> bool {
        self.members(entity).any(|member| self.touch(member, center, radius).is_some())
    }

    /// Every lightning that [`touches`](Self::touches) a circle.
    pub fn touching(&self, center: Vec2, radius: f32) -> impl Iterator<Item = LightningTouch> {
        self.lightnings.iter().filter_map(move |member| {
            let (entity, point): (Entity, Vec2) = (member.0, self.touch(member, center, radius)?);
            Some(LightningTouch {
                entity,
                spawner: self.fired_by.get(entity).ok()?.spawner(),
                point,
            })
        })
    }

    /// The fade of the brightest living bolt, from 0 to 1. It is 0 for an entity that is gone.
    pub fn brightness(&self, entity: Entity) -> f32 {
        self.members(entity)
            .flat_map(|(_, state, style)| state.bolts(&style.recipe))
            .fold(0.0, |brightest, bolt| bolt.brightness.max(brightest))
    }

    /// The obstacle that keeps it from its target, if any.
    pub fn blocked_by(&self, entity: Entity) -> Option<Entity> {
        self.members(entity).find_map(|(_, state, _)| state.blocked_by)
    }

    fn members(&self, entity: Entity) -> impl Iterator<Item = Member<'_>> {
        let children = self.children.get(entity).into_iter().flatten().copied();
        self.lightnings.iter_many([entity].into_iter().chain(children))
    }

    fn touch(&self, member: Member, center: Vec2, radius: f32) -> Option<Vec2> {
        let (_, state, style) = member;
        let is_near = |point: Vec2| -> bool { point.distance(center) <= radius };
        state
            .course
            .bounds(&style.recipe)
            .filter(|(low, high)| is_near(center.max(*low).min(*high)))?;
        self.nearest_on(member, center).filter(|point| is_near(*point))
    }

    fn nearest_on(&self, member: Member, position: Vec2) -> Option<Vec2> {
        let mut nearest: Option<Vec2> = None;
        self.trace(member, |_, paths| {
            if let Some(point) = paths.nearest_point(position).filter(|point| point.is_finite())
                && nearest.is_none_or(|other| {
                    point.distance_squared(position) < other.distance_squared(position)
                })
            {
                nearest = Some(point);
            }
        });
        nearest
    }

    /// Works the bolts out afresh, which is why it does not matter whether they were drawn.
    fn trace(&self, (_, state, style): Member, mut visit: impl FnMut(&Bolt, &BoltPaths)) {
        let (tracer, shapes) = &mut *self.scratch.lock().unwrap_or_else(PoisonError::into_inner);
        for bolt in state.bolts(&style.recipe) {
            visit(
                &bolt,
                tracer.trace(&state.subject(&style.recipe, &self.obstacles), &bolt, shapes),
            );
        }
    }
}
