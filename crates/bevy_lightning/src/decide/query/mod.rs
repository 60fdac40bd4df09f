pub mod cache;
pub mod lamps;
mod light_limiter;
pub mod lights;
mod probe;

use std::sync::{Mutex, PoisonError};

use bevy::{ecs::system::SystemParam, prelude::*};
use lightning_core::{
    Tracer,
    internal::{Bounds, TracedBolts},
};

use self::{
    cache::{HitIndex, Index},
    lamps::Lamps,
    probe::Probe,
};
use super::{
    follow::{Blocker, Workings},
    obstacle::field::ObstacleFields,
    spawner::FiredBy,
};
use crate::{
    LightningLayers,
    state::{LightningState, Pass},
    style::resolved::ResolvedStyle,
};

pub fn plugin(app: &mut App) {
    app.init_resource::<HitIndex>().add_plugins(lamps::plugin);
}

/// Hit tests on the bolts as they are drawn, jitter included, in world units.
///
/// The answers are the same off screen, hidden, at any zoom, and on a server with no renderer. In
/// `Update` they describe the previous frame, which is what the player has seen; after
/// [`LightningSystems::Follow`](crate::LightningSystems::Follow) they describe this one. With a
/// [schedule](crate::LightningPlugin::with_schedule) of its own, they describe the latest step.
///
/// An entity stands for its own lightning and those of its children, so a storm, a chain or a discharge can be
/// asked about as a whole.
///
/// A bolt is traced at most once a frame, however many systems ask about it, and those run in parallel.
/// It reads none of the components that a game sets, so a system can change those beside it.
#[derive(SystemParam)]
pub struct LightningQuery<'w, 's> {
    lightnings:
        Query<'w, 's, (Entity, &'static LightningState, &'static ResolvedStyle, &'static Workings)>,
    blockers: Query<'w, 's, &'static Blocker>,
    children: Query<'w, 's, &'static Children>,
    fired_by: Query<'w, 's, FiredBy>,
    lamps: Res<'w, Lamps>,
    obstacles: Res<'w, ObstacleFields>,
    index: Res<'w, HitIndex>,
    tracer: Local<'s, Mutex<Tracer>>,
}

/// A lightning that touches a circle or rectangle.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LightningTouch {
    /// The lightning, or a discharge as a whole.
    pub entity: Entity,
    /// The storm or chain that fired it, if any.
    pub spawner: Option<Entity>,
    /// Of its points in the circle or rectangle, the nearest to the centre.
    pub point: Vec2,
    filters: u32,
}

impl LightningTouch {
    /// Whether the lightning is meant for something with these `layers`, by the rule that obstacles and
    /// chain targets go by. Filter by this for no friendly fire.
    pub fn meets(&self, layers: LightningLayers) -> bool {
        self.filters & layers.memberships != 0
    }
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

type Member<'a> = (Entity, &'a LightningState, &'a ResolvedStyle, &'a Workings);

impl LightningQuery<'_, '_> {
    /// The living bolts, the oldest first.
    pub fn bolts(&self, entity: Entity) -> Vec<DrawnBolt> {
        let bolts = self.members(entity).flat_map(|member| self.traced(member).iter());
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
        self.members(entity)
            .filter_map(|member| self.traced(member).nearest_in_circle(position, f32::INFINITY))
            .min_by(|a, b| a.distance_squared(position).total_cmp(&b.distance_squared(position)))
    }

    /// Whether a circle touches the centre line of any living bolt.
    pub fn touches(&self, entity: Entity, center: Vec2, radius: f32) -> bool {
        self.is_touched(entity, Probe::Circle { center, radius })
    }

    /// Whether a rectangle of a full width and height touches the centre line of any living bolt. `center`
    /// is a `Vec2`, or an `Isometry2d` for one that is turned.
    pub fn touches_rect(&self, entity: Entity, center: impl Into<Isometry2d>, size: Vec2) -> bool {
        self.is_touched(entity, Probe::of_rect(center.into(), size))
    }

    /// Every lightning that [`touches`](Self::touches) a circle, once each.
    pub fn touching(&self, center: Vec2, radius: f32) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(Probe::Circle { center, radius })
    }

    /// Every lightning that [touches](Self::touches_rect) a rectangle.
    pub fn touching_rect(
        &self,
        center: impl Into<Isometry2d>,
        size: Vec2,
    ) -> impl Iterator<Item = LightningTouch> {
        self.all_touches(Probe::of_rect(center.into(), size))
    }

    /// The fade of the brightest living bolt, from 0 to 1. It is 0 for an entity that is gone.
    pub fn brightness(&self, entity: Entity) -> f32 {
        self.members(entity)
            .flat_map(|(_, state, style, _)| state.bolts(&style.recipe))
            .fold(0.0, |brightest, bolt| bolt.brightness.max(brightest))
    }

    /// The obstacle that keeps it from its target, if any.
    pub fn blocked_by(&self, entity: Entity) -> Option<Entity> {
        self.members(entity).find_map(|(member, ..)| self.blockers.get(member).ok()?.0)
    }

    fn members(&self, entity: Entity) -> impl Iterator<Item = Member<'_>> {
        let children = self.children.get(entity).into_iter().flatten().copied();
        self.lightnings.iter_many([entity].into_iter().chain(children))
    }

    fn is_touched(&self, entity: Entity, probe: Probe) -> bool {
        let area = probe.bounds();
        self.members(entity).any(|member| {
            let bounds =
                member.3.traced.get().map(TracedBolts::bounds).or_else(|| loose_bounds(member));
            bounds.is_some_and(|bounds| bounds.overlaps(area))
                && probe.touch(self.traced(member)).is_some()
        })
    }

    fn all_touches(&self, probe: Probe) -> impl Iterator<Item = LightningTouch> {
        let index: &Index = self.index.0.get_or(|index| {
            index.fill(
                self.lightnings.iter().filter_map(|member| Some((member.0, loose_bounds(member)?))),
            );
        });
        let mut touches: Vec<(_, LightningTouch)> = Vec::new();
        index.near(probe.bounds(), |place, listing| {
            let Ok(member @ (entity, state, ..)) = self.lightnings.get(listing.entity) else {
                return;
            };
            let bolts: &TracedBolts = self.traced(member);
            listing.tight.get_or_init(|| bolts.bounds());
            if let Some(point) = probe.touch(bolts) {
                let spawner = self.fired_by.get(entity).ok().and_then(|fired| fired.spawner());
                // In steps, the order must not depend on entity ids, which rollback changes.
                let rank = (state.pass == Pass::Step)
                    .then(|| (state.seed, point.to_array().map(f32::to_bits)));
                let touch = LightningTouch { entity, spawner, point, filters: state.filters };
                match spawner.filter(|_| state.is_a_streamer()) {
                    None => touches.push(((rank, place), touch)),
                    Some(entity) => {
                        let whole = LightningTouch { entity, spawner: None, ..touch };
                        keep_nearest(&mut touches, ((rank, place), whole), probe.center());
                    }
                }
            }
        });
        touches.sort_unstable_by_key(|(place, _)| *place);
        touches.into_iter().map(|(_, touch)| touch)
    }

    /// Works the bolts out afresh, which is why it does not matter whether they were drawn.
    fn traced<'a>(&self, (_, state, style, workings): Member<'a>) -> &'a TracedBolts {
        workings.traced.get_or(|traced| {
            let tracer = &mut *self.tracer.lock().unwrap_or_else(PoisonError::into_inner);
            let subject = state.subject(&style.recipe, &self.obstacles[state.pass]);
            traced.trace(&subject, &mut state.bolts(&style.recipe), tracer);
        })
    }
}

/// Adds a touch, unless its entity has one that is nearer to `center`.
fn keep_nearest<K>(touches: &mut Vec<(K, LightningTouch)>, new: (K, LightningTouch), center: Vec2) {
    let farness = |(_, LightningTouch { point, .. }): &(K, LightningTouch)| {
        [point.distance_squared(center), point.x, point.y].map(f32::to_bits)
    };
    match touches.iter_mut().find(|(_, touch)| touch.entity == new.1.entity) {
        Some(old) if farness(&new) < farness(old) => *old = new,
        Some(_) => {}
        None => touches.push(new),
    }
}

fn loose_bounds((_, state, style, _): Member) -> Option<Bounds> {
    let (low, high) = state.course.bounds(&style.recipe)?;
    Some(Bounds { low, high }.with_slack())
}
