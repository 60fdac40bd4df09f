//! Hit tests on the bolts.

use std::sync::{Mutex, PoisonError};

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Tracer,
    internal::{Bounds, TracedBolts},
};

use super::{light_sources::LightSources, test_shape::TestShape};
use crate::{
    components::rules::LightningLayers,
    obstacles::index::ObstacleIndexes,
    simulation::hit_index::HitIndex,
    state::{
        caches::SimulationCache,
        lightning_state::{Blocker, LightningState},
        spawned::SpawnedBy,
    },
    style::resolved::ResolvedStyle,
};

/// Hit tests on the bolts as they are drawn, jitter included, in world units.
///
/// The results are the same off screen, hidden, at any zoom, and on a server with no renderer. In
/// `Update` they describe the previous frame, which is what the player has seen. After
/// [`LightningSystems::Follow`](crate::LightningSystems::Follow) they describe the current one. If
/// the game sets its own [schedule](crate::LightningPlugin::with_schedule), they describe the
/// latest step.
///
/// A test on an entity covers its own lightning and those of its children. Pass a storm, chain, beam or
/// discharge to test all the bolts that it has spawned.
///
/// A bolt is traced at most once a frame, however many systems query it, and those systems run in
/// parallel. The query reads none of the components that a game sets, so the same system can mutate
/// them.
#[derive(SystemParam)]
pub struct LightningQuery<'w, 's> {
    pub(super) lightnings: Query<
        'w,
        's,
        (Entity, &'static LightningState, &'static ResolvedStyle, &'static SimulationCache),
    >,
    blockers: Query<'w, 's, &'static Blocker>,
    children: Query<'w, 's, &'static Children>,
    spawned_by: Query<'w, 's, SpawnedBy>,
    pub(super) sources: Res<'w, LightSources>,
    obstacles: Res<'w, ObstacleIndexes>,
    index: Res<'w, HitIndex>,
    tracer: Local<'s, Mutex<Tracer>>,
}

/// A lightning that touches a circle or rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningTouch {
    /// The lightning, or a discharge as a whole.
    pub entity: Entity,
    /// The storm, chain or beam that spawned it, if any.
    pub spawner: Option<Entity>,
    /// The lightning's point inside the circle or rectangle that is nearest to the centre.
    pub point: Vec2,
    filters: u32,
}

impl LightningTouch {
    /// Returns whether the lightning's team filter matches `layers`. Use it to prevent friendly fire.
    ///
    /// It is true if the lightning's `filters` share a bit with `layers.memberships`, which is the rule for
    /// obstacles and chain targets too.
    #[doc(alias = "interacts_with", alias = "can_hit", alias = "friendly_fire")]
    pub fn meets(&self, layers: LightningLayers) -> bool {
        self.filters & layers.memberships != 0
    }
}

/// One living bolt.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnBolt {
    /// Its brightness as it fades, from 0 to 1.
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

pub(super) type LightningData<'a> =
    (Entity, &'a LightningState, &'a ResolvedStyle, &'a SimulationCache);

impl LightningQuery<'_, '_> {
    /// Returns the entity's living bolts, oldest first.
    pub fn bolts(&self, entity: Entity) -> Vec<DrawnBolt> {
        let bolts = self.lightnings_of(entity).flat_map(|lightning| self.traced(lightning).iter());
        bolts
            .map(|(brightness, paths)| {
                let paths = paths
                    .iter()
                    .map(|path| DrawnPath { depth: path.depth(), points: path.points().collect() });
                DrawnBolt { brightness, paths: paths.collect() }
            })
            .collect()
    }

    /// The point on any living bolt that is nearest to `position`.
    pub fn nearest_point(&self, entity: Entity, position: Vec2) -> Option<Vec2> {
        self.lightnings_of(entity)
            .filter_map(|lightning| {
                self.traced(lightning).nearest_in_circle(position, f32::INFINITY)
            })
            .min_by(|a, b| a.distance_squared(position).total_cmp(&b.distance_squared(position)))
    }

    /// Whether a circle touches the centre line of any living bolt.
    pub fn touches(&self, entity: Entity, center: Vec2, radius: f32) -> bool {
        self.touches_shape(entity, TestShape::Circle { center, radius })
    }

    /// Whether a rectangle of a full width and height touches the centre line of any living bolt. `center`
    /// is a `Vec2`, or an `Isometry2d` for a rotated rectangle.
    pub fn touches_rect(&self, entity: Entity, center: impl Into<Isometry2d>, size: Vec2) -> bool {
        self.touches_shape(entity, TestShape::from_rect(center.into(), size))
    }

    /// Every lightning that [`touches`](Self::touches) a circle, once each.
    pub fn touching(&self, center: Vec2, radius: f32) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(TestShape::Circle { center, radius })
    }

    /// Every lightning that [touches](Self::touches_rect) a rectangle.
    pub fn touching_rect(
        &self,
        center: impl Into<Isometry2d>,
        size: Vec2,
    ) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(TestShape::from_rect(center.into(), size))
    }

    /// The brightness of the brightest living bolt, from 0 to 1. It is 0 for an entity that is gone.
    pub fn brightness(&self, entity: Entity) -> f32 {
        self.lightnings_of(entity)
            .flat_map(|(_, state, style, _)| state.bolts(&style.recipe))
            .fold(0.0, |brightest, bolt| bolt.brightness.max(brightest))
    }

    /// The obstacle that keeps the entity's lightning from its target, if any.
    pub fn blocked_by(&self, entity: Entity) -> Option<Entity> {
        self.lightnings_of(entity).find_map(|(lightning, ..)| self.blockers.get(lightning).ok()?.0)
    }

    fn lightnings_of(&self, entity: Entity) -> impl Iterator<Item = LightningData<'_>> {
        let children = self.children.get(entity).into_iter().flatten().copied();
        [entity].into_iter().chain(children).filter_map(|entity| self.lightnings.get(entity).ok())
    }

    fn touches_shape(&self, entity: Entity, shape: TestShape) -> bool {
        let area = shape.bounds();
        self.lightnings_of(entity).any(|lightning| {
            let bounds = lightning
                .3
                .traced
                .get()
                .map(TracedBolts::bounds)
                .or_else(|| loose_bounds(lightning));
            bounds.is_some_and(|bounds| bounds.overlaps(area))
                && shape.nearest_hit(self.traced(lightning)).is_some()
        })
    }

    fn all_touches(&self, shape: TestShape) -> impl Iterator<Item = LightningTouch> {
        let index = self.index.0.get_or(|index| {
            index.fill(
                self.lightnings
                    .iter()
                    .filter_map(|lightning| Some((lightning.0, loose_bounds(lightning)?))),
            );
        });
        let mut touches: Vec<(_, LightningTouch)> = Vec::new();
        index.near(shape.bounds(), |slot, entry| {
            let Ok(lightning @ (entity, state, ..)) = self.lightnings.get(entry.entity) else {
                return;
            };
            let bolts = self.traced(lightning);
            entry.tight.get_or_init(|| bolts.bounds());
            if let Some(point) = shape.nearest_hit(bolts) {
                let spawner =
                    self.spawned_by.get(entity).ok().and_then(|spawned_by| spawned_by.spawner());

                let sort_key = state
                    .timestep
                    .rollback_key(|| (state.seed, point.to_array().map(f32::to_bits)));
                let touch = LightningTouch { entity, spawner, point, filters: state.filters };
                match spawner.filter(|_| state.is_arc) {
                    None => touches.push(((sort_key, slot), touch)),
                    Some(entity) => {
                        let whole = LightningTouch { entity, spawner: None, ..touch };
                        keep_nearest(&mut touches, ((sort_key, slot), whole), shape.center());
                    }
                }
            }
        });
        touches.sort_unstable_by_key(|(slot, _)| *slot);
        touches.into_iter().map(|(_, touch)| touch)
    }

    /// Traces the bolts independently of drawing, so it does not matter whether they were drawn.
    pub(super) fn traced<'a>(
        &self,
        (_, state, style, cache): LightningData<'a>,
    ) -> &'a TracedBolts {
        cache.traced.get_or(|traced| {
            let tracer = &mut *self.tracer.lock().unwrap_or_else(PoisonError::into_inner);
            let subject = state.subject(&style.recipe, &self.obstacles[state.timestep]);
            traced.trace(&subject, &mut state.bolts(&style.recipe), tracer);
        })
    }
}

/// Adds a touch, keeping only the one nearest to `center` for each entity.
fn keep_nearest<K>(touches: &mut Vec<(K, LightningTouch)>, new: (K, LightningTouch), center: Vec2) {
    let distance_key = |(_, LightningTouch { point, .. }): &(K, LightningTouch)| {
        [point.distance_squared(center), point.x, point.y].map(f32::to_bits)
    };
    match touches.iter_mut().find(|(_, touch)| touch.entity == new.1.entity) {
        Some(old) if distance_key(&new) < distance_key(old) => *old = new,
        Some(_) => {}
        None => touches.push(new),
    }
}

pub(super) fn loose_bounds((_, state, style, _): LightningData) -> Option<Bounds> {
    let (low, high) = state.course.bounds(&style.recipe)?;
    Some(Bounds { low, high }.with_slack())
}
