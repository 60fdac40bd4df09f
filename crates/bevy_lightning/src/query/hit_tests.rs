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
        descendants::SpawnedDescendants,
        layer::{LayerTag, Role},
        lightning_state::{Blocker, LightningState},
        spawned::SpawnedBy,
    },
    style::resolved::ResolvedStyle,
};

/// A system parameter for hit tests against bolts. It also returns their points, brightness and lights.
///
/// Use it to deal damage with a continuous lightning, such as an electric fence or a
/// [`Discharge`](crate::Discharge). The tests use the centre lines of the bolts exactly as they are drawn,
/// including their jitter. All positions and sizes are in world space. The results are the same when a
/// lightning is off screen or hidden, at any zoom, and on a server with no renderer.
///
/// A method that takes an entity tests that entity's own lightning and those of its children. Pass a player,
/// storm, chain, beam or discharge to test all the bolts that it has spawned.
///
/// Of a [`LightningPlayer`](crate::LightningPlayer), only the layers that [hit](field@crate::effect::Layer::hits) are
/// tested. [`bolts`](Self::bolts) and [`brightness`](Self::brightness) also include its other layers, except those
/// that follow one.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shock_enemies(lightnings: LightningQuery, enemies: Query<&GlobalTransform, With<ChainTarget>>) {
///     for enemy in &enemies {
///         for touch in lightnings.touching(enemy.translation().xy(), 12.0) {
///             info!("shocked by {} at {}", touch.entity, touch.point);
///         }
///     }
/// }
/// ```
///
/// # Timing
///
/// In `Update`, the results describe the previous frame, which is the one that the player has seen. In
/// `PostUpdate` after [`LightningSystems::Follow`](crate::LightningSystems::Follow), they describe the
/// current frame. If you have chosen a schedule with
/// [`LightningPlugin::with_schedule`](crate::LightningPlugin::with_schedule), they describe that schedule's
/// latest step.
///
/// # Performance
///
/// A bolt's points are computed for hit tests at most once per frame, however many systems query it, and
/// those systems can run in parallel. This parameter reads none of the plugin's public components, so the
/// same system can mutate them.
#[derive(SystemParam)]
pub struct LightningQuery<'w, 's> {
    pub(super) lightnings: Query<
        'w,
        's,
        (Entity, &'static LightningState, &'static ResolvedStyle, &'static SimulationCache),
    >,
    blockers: Query<'w, 's, &'static Blocker>,
    descendants: SpawnedDescendants<'w, 's>,
    spawned_by: Query<'w, 's, (SpawnedBy, Option<&'static LayerTag>)>,
    pub(super) sources: Res<'w, LightSources>,
    obstacles: Res<'w, ObstacleIndexes>,
    index: Res<'w, HitIndex>,
    tracer: Local<'s, Mutex<Tracer>>,
}

/// A lightning that touches a circle or rectangle, as returned by [`LightningQuery::touching`] and
/// [`LightningQuery::touching_rect`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn is_hurt(lightnings: &LightningQuery, position: Vec2, team: LightningLayers) -> bool {
///     lightnings.touching(position, 12.0).any(|touch| touch.meets(team))
/// }
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningTouch {
    /// The lightning that touches the shape. For an arc of a [`Discharge`](crate::Discharge), this is the
    /// discharge's entity.
    pub entity: Entity,
    /// The storm, chain or beam that spawned the lightning, if any. For any layer of a player, it is the player.
    pub spawner: Option<Entity>,
    /// The point of contact, in world space. Of all the lightning's points inside the circle or rectangle, it
    /// is the one nearest to the centre.
    pub point: Vec2,
    filters: u32,
}

impl LightningTouch {
    /// Returns whether the lightning interacts with an entity that has these `layers`. Use it to prevent
    /// friendly fire.
    ///
    /// It is true if the `filters` of the lightning's [`LightningLayers`] have a bit in common with
    /// `layers.memberships`. Obstacles and chain targets follow the same rule.
    #[doc(alias = "interacts_with", alias = "can_hit", alias = "friendly_fire")]
    pub fn meets(&self, layers: LightningLayers) -> bool {
        self.filters & layers.memberships != 0
    }
}

/// The shape and brightness of one bolt, as returned by [`LightningQuery::bolts`]. Use it to place your own
/// particles along a bolt, or for a custom hit test.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn trunk_points(lightnings: &LightningQuery, lightning: Entity) -> Vec<Vec2> {
///     let paths = lightnings.bolts(lightning).into_iter().flat_map(|bolt| bolt.paths);
///     paths.filter(|path| path.depth == 0).flat_map(|path| path.points).collect()
/// }
/// ```
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnBolt {
    /// The bolt's current brightness, from 0 to 1. It falls as the bolt fades.
    pub brightness: f32,
    /// The bolt's centre lines. The trunk is first, and the forks follow it. The trunk is several paths if the bolt
    /// has [eroded](crate::Ending::Erode), or is a [`Figure`](crate::Figure).
    pub paths: Vec<DrawnPath>,
}

/// The centre line of a bolt's trunk, or of one of its forks. See [`DrawnBolt`] for an example.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct DrawnPath {
    /// How deeply the path is nested: 0 for the trunk, 1 for a fork of the trunk, 2 for a fork of such a
    /// fork, and so on.
    pub depth: u32,
    /// The path's points in world space, from its start to its tip.
    pub points: Vec<Vec2>,
}

pub(super) type LightningData<'a> =
    (Entity, &'a LightningState, &'a ResolvedStyle, &'a SimulationCache);

impl LightningQuery<'_, '_> {
    /// Returns the current bolts of `entity`, including those that are fading. The bolts of each lightning
    /// are ordered from oldest to newest.
    pub fn bolts(&self, entity: Entity) -> Vec<DrawnBolt> {
        let bolts = self.drawn_of(entity).flat_map(|lightning| self.traced(lightning).iter());
        bolts
            .map(|(brightness, paths)| {
                let paths = paths
                    .iter()
                    .map(|path| DrawnPath { depth: path.depth(), points: path.points().collect() });
                DrawnBolt { brightness, paths: paths.collect() }
            })
            .collect()
    }

    /// Returns the point on the bolts of `entity` that is nearest to `position`, or `None` if it has no
    /// bolts.
    pub fn nearest_point(&self, entity: Entity, position: Vec2) -> Option<Vec2> {
        self.lightnings_of(entity)
            .filter_map(|lightning| {
                self.traced(lightning).nearest_in_circle(position, f32::INFINITY)
            })
            .min_by(|a, b| a.distance_squared(position).total_cmp(&b.distance_squared(position)))
    }

    /// Returns whether a circle touches the centre line of any bolt of `entity`. To test all lightnings at
    /// once, use [`touching`](Self::touching).
    pub fn touches(&self, entity: Entity, center: Vec2, radius: f32) -> bool {
        self.touches_shape(entity, TestShape::Circle { center, radius })
    }

    /// Returns whether a rectangle touches the centre line of any bolt of `entity`.
    ///
    /// `size` is the rectangle's full width and height. `center` is a `Vec2`, or an `Isometry2d` for a
    /// rotated rectangle.
    pub fn touches_rect(&self, entity: Entity, center: impl Into<Isometry2d>, size: Vec2) -> bool {
        self.touches_shape(entity, TestShape::from_rect(center.into(), size))
    }

    /// Returns whether a circle touches the line that the bolts of `entity` zigzag around. Use it for a
    /// piercing shot, which should hit the same enemies whatever its style and seed are.
    ///
    /// That line runs through the lightning's endpoints, and follows its curves. It goes around obstacles as
    /// the bolts do, at a distance that depends on their width, and ends at an obstacle that blocks them.
    ///
    /// A strike's line grows at an even speed, and counts until the strike has faded or drawn back. A continuous
    /// lightning's line counts while it is switched on. For a [`Figure`](crate::Figure), the whole area that it has
    /// spread over counts.
    pub fn touches_course(&self, entity: Entity, center: Vec2, radius: f32) -> bool {
        self.lightnings_of(entity).any(|(_, state, ..)| state.touches_course(center, radius))
    }

    /// Returns every lightning that has a bolt whose centre line touches a circle. Each lightning is returned
    /// once.
    ///
    /// It ignores teams. Use [`LightningTouch::meets`] to filter the results by team.
    pub fn touching(&self, center: Vec2, radius: f32) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(TestShape::Circle { center, radius })
    }

    /// Returns every lightning that has a bolt whose centre line touches a rectangle. Each lightning is
    /// returned once.
    ///
    /// `size` is the rectangle's full width and height. `center` is a `Vec2`, or an `Isometry2d` for a
    /// rotated rectangle.
    pub fn touching_rect(
        &self,
        center: impl Into<Isometry2d>,
        size: Vec2,
    ) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(TestShape::from_rect(center.into(), size))
    }

    /// Returns the brightness of the brightest bolt of `entity`, from 0 to 1. Use it to make your own effects
    /// flash with the lightning.
    ///
    /// It is 0 if the entity has no bolts, or has been despawned.
    pub fn brightness(&self, entity: Entity) -> f32 {
        self.drawn_of(entity)
            .flat_map(|(_, state, style, _)| state.bolts(style))
            .fold(0.0, |brightest, bolt| bolt.brightness.max(brightest))
    }

    /// Returns the obstacle that currently keeps the lightning of `entity` from reaching its target, if any.
    pub fn blocked_by(&self, entity: Entity) -> Option<Entity> {
        self.lightnings_of(entity).find_map(|(lightning, ..)| self.blockers.get(lightning).ok()?.0)
    }

    /// The lightnings of `entity` that can hit.
    fn lightnings_of(&self, entity: Entity) -> impl Iterator<Item = LightningData<'_>> {
        self.drawn_of(entity).filter(|(_, state, ..)| state.role == Role::Hits)
    }

    /// It includes an invisible lightning that is asked for by itself, whose bolt shapes its thunder.
    fn drawn_of(&self, entity: Entity) -> impl Iterator<Item = LightningData<'_>> {
        let below = self.descendants.with_other_children(entity);
        let below = below.filter_map(|entity| self.lightnings.get(entity).ok());
        let visible = below.filter(|(_, state, ..)| state.role != Role::Invisible);
        self.lightnings.get(entity).into_iter().chain(visible)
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
                    .filter(|(_, state, ..)| state.role == Role::Hits)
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
                let (parent, player) = self
                    .spawned_by
                    .get(entity)
                    .map_or(default(), |(by, tag)| (by.spawner(), tag.map(|tag| tag.weapon)));
                let spawner = player.or(parent);
                let sort_key = state
                    .timestep
                    .rollback_key(|| (state.seed, point.to_array().map(f32::to_bits)));
                let touch = LightningTouch { entity, spawner, point, filters: state.filters };
                match parent.filter(|_| state.is_arc) {
                    None => touches.push(((sort_key, slot), touch)),
                    Some(entity) => {
                        let whole = LightningTouch { entity, spawner: player, ..touch };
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
            traced.trace(&subject, &mut state.bolts(style), tracer);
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
