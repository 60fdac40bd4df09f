use core::time::Duration;

use bevy::{
    ecs::{entity::MapEntities, lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::{
    Course, Leg, Terms, derive_seed,
    limits::{Faults, MAX_COORDINATE},
};

use super::{
    obstacle::routing::{Pathfinder, clearance},
    spawner::{Spawner, SpawnerItem},
    strike::MAX_SECONDS,
};
use crate::{
    Endpoint, Lightning, LightningClock, LightningStyle, LightningSystems, Strike,
    decide::follow::{scale_of, warn_of_no_transform},
    decide::pooling::reset,
    decide::sightings::{Sighting, Sightings},
    decide::whereabouts::{Whereabouts, place_in},
    state::{LightningState, seed_or_own},
    warnings::Warnings,
};

const MAX_HOPS: u32 = 1000;
/// How many of the nearest targets are tried when obstacles wall them off.
const MAX_TRIES: usize = 64;

pub fn plugin(app: &mut App) {
    app.register_type::<ChainLightning>()
        .register_type::<ChainTarget>()
        .register_type::<ChainProgress>()
        .register_type::<HopRange>()
        .add_systems(PostUpdate, run_chains.in_set(LightningSystems::Spawn));
}

/// Strikes the nearest [`ChainTarget`], leaps from there to the next, and so on. Give it an
/// entity of its own, because that is despawned when the last hop has faded.
///
/// It never strikes a target twice, and passes over those that obstacles wall off.
///
/// Each hop is a [`Strike`] that is a child of this entity, and takes its style, preset, z and
/// `RenderLayers`. If a target is despawned, the chain goes on from where it last was.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, ChainProgress)]
#[component(on_add = begin, on_insert = remember_start, on_remove = forget_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainLightning {
    /// Where the first hop starts. An entity here is never a target.
    #[entities]
    pub from: Endpoint,
    /// The longest way of a hop, round any obstacles, in world units. Default 300.
    pub range: f32,
    /// The most targets, from 0 to 1,000. Default 4.
    pub max_hops: u32,
    /// The seconds from the start of one hop to the start of the next, from 0 to 3,600. Default 0.1.
    pub hop_delay: f32,
    /// The timing of each hop's strike.
    pub strike: Strike,
    /// Chains with one seed match. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(ChainLightning {
    with_range => range: f32,
    with_max_hops => max_hops: u32,
    with_hop_delay => hop_delay: f32,
    with_strike => strike: Strike,
});

impl Default for ChainLightning {
    fn default() -> Self {
        Self::new(Endpoint::default())
    }
}

impl ChainLightning {
    /// A chain that starts at a point or an entity.
    pub fn new(from: impl Into<Endpoint>) -> Self {
        Self {
            from: from.into(),
            range: 300.0,
            max_hops: 4,
            hop_delay: 0.1,
            strike: Strike::default(),
            seed: None,
        }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    fn limit(&mut self, faults: &mut Faults) {
        faults.limit("ChainLightning::range", &mut self.range, 0.0..=MAX_COORDINATE, 300.0);
        faults.limit_count("ChainLightning::max_hops", &mut self.max_hops, 0..=MAX_HOPS);
        faults.limit("ChainLightning::hop_delay", &mut self.hop_delay, 0.0..=MAX_SECONDS, 0.1);
        self.strike.limit(faults);
    }

    fn start_of_hop(&self, index: usize) -> Duration {
        Duration::from_secs_f32(self.hop_delay.abs()).saturating_mul(index as u32)
    }
}

/// Marks an entity that a [`ChainLightning`] may leap to.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainTarget;

/// Triggered on a [`ChainLightning`] as each hop arrives, in order.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainHop {
    /// The chain.
    pub entity: Entity,
    /// Which hop this is, from 0.
    pub index: u32,
    /// What it reached. That may have been despawned since the hop began.
    pub target: Entity,
    /// Where the target is, or last was, in the world.
    pub position: Vec2,
    /// An obstacle that closed the way after the hop began, and stopped its bolt short.
    pub blocked_by: Option<Entity>,
}

/// Triggered on a [`ChainLightning`] when its last hop has faded, just before it is despawned.
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainFinished {
    /// The chain.
    pub entity: Entity,
    /// How many targets it reached. 0 if none was in range.
    pub hops: u32,
}

#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[type_path = "bevy_lightning::gameplay::chain"]
struct ChainProgress {
    #[entities]
    hops: Vec<Hop>,
    /// Where the chain starts, in case that entity is despawned before the first hop.
    start: Option<Vec2>,
    #[entities]
    start_entity: Option<Entity>,
    /// The clock when the first hop began.
    began: Option<Duration>,
    arrived: usize,
    out_of_targets: bool,
}

#[derive(Clone, Copy, MapEntities, Reflect)]
#[type_path = "bevy_lightning::gameplay::chain"]
struct Hop {
    #[entities]
    target: Entity,
    #[entities]
    strike: Entity,
    position: Vec2,
}

/// On a hop's strike: its chain's range, which a detour that comes up later must keep to as well.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
pub struct HopRange(pub f32);

#[derive(bevy::ecs::system::SystemParam)]
struct TargetFinder<'w, 's> {
    targets: Query<'w, 's, (Entity, &'static GlobalTransform), With<ChainTarget>>,
    pathfinder: Pathfinder<'w, 's>,
    in_range: Local<'s, Vec<(f32, Entity, Vec2)>>,
}

impl TargetFinder<'_, '_> {
    fn nearest(
        &mut self,
        spawner: &SpawnerItem,
        chain: &ChainLightning,
        hops: &[Hop],
        (from, origin): (Endpoint, Vec2),
    ) -> Option<(Entity, Vec2)> {
        let is_spent = |entity: Entity| {
            chain.from.entity() == Some(entity) || hops.iter().any(|hop| hop.target == entity)
        };
        self.in_range.clear();
        for (entity, transform) in &self.targets {
            let position: Vec2 = transform.translation().xy();
            if origin.distance(position) <= chain.range && !is_spent(entity) {
                self.in_range.push((origin.distance(position), entity, position));
            }
        }
        self.in_range.sort_unstable_by(|a, b| {
            a.0.total_cmp(&b.0).then(a.1.index_u32().cmp(&b.1.index_u32()))
        });
        let scale: f32 = scale_of(spawner.transform).abs();
        let look = &spawner.style.look;
        let clearance: f32 = clearance(look.glow_width, look.core_width, scale);
        let mut nearest =
            self.in_range.iter().take(MAX_TRIES).map(|&(_, entity, position)| (entity, position));
        nearest.find(|&(entity, position)| {
            let stops = [from, entity.into()].into_iter();
            let mut course = Course::default();
            course.set([Leg::new(origin, position)], scale);
            let terms = Terms { clearance, longest: chain.range };
            spawner.ignores_obstacles
                || self.pathfinder.route(spawner.entity, stops, &mut course, terms, None).is_none()
        })
    }
}

fn begin(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let start: Option<Duration> = LightningClock::start_on(&world, entity);
    if let Some(mut progress) = world.get_mut::<ChainProgress>(entity) {
        progress.began = progress.began.or(start);
    }
}

fn remember_start(mut world: DeferredWorld, HookContext { entity, .. }: HookContext) {
    let Some(from) = world.get::<ChainLightning>(entity).map(|chain| chain.from) else { return };
    let start: Option<Vec2> = from.locate(&default(), |caster| place_in(&world, caster));
    if let Some(mut progress) = world.get_mut::<ChainProgress>(entity).filter(|_| start.is_some()) {
        (progress.start, progress.start_entity) = (start, from.entity());
    }
}

fn forget_progress(mut world: DeferredWorld, context: HookContext) {
    reset::<ChainProgress>(&mut world, context.entity);
}

fn run_chains(
    mut chains: Query<(Spawner, &ChainLightning, &mut ChainProgress)>,
    mut finder: TargetFinder,
    whereabouts: Whereabouts,
    strikes: Query<&LightningState, With<Strike>>,
    warnings: Res<Warnings>,
    mut commands: Commands,
) {
    for (spawner, chain, mut progress) in &mut chains {
        let (entity, clock): (Entity, Duration) = (spawner.entity, spawner.clock.elapsed());
        let chain: ChainLightning = warnings.clamped(entity, chain, ChainLightning::limit);
        let began: Duration = progress.began.map_or(clock, |began| began.min(clock));
        progress.began = Some(began);
        let now: Duration = clock - began;
        let start: Option<Vec2> =
            progress.start.filter(|_| progress.start_entity == chain.from.entity());
        let ChainProgress { hops, arrived, out_of_targets, .. } = &mut *progress;
        for hop in hops.iter_mut() {
            hop.position = whereabouts
                .of(hop.target)
                .map_or(hop.position, |transform| transform.translation().xy());
        }
        let hops_before: usize = hops.len();

        while !*out_of_targets
            && hops.len() < chain.max_hops as usize
            && chain.start_of_hop(hops.len()) <= now
        {
            let from: Option<(Endpoint, Vec2)> = match hops.last() {
                Some(previous) => Some((previous.target.into(), previous.position)),
                None => {
                    if let Some(caster) = chain.from.entity() {
                        warn_of_no_transform(entity, caster, &whereabouts, &warnings);
                    }
                    let origin = chain.from.locate(spawner.transform, |on| whereabouts.of(on));
                    origin.or(start).map(|origin| (chain.from, origin))
                }
            };
            let Some(((from, origin), (target, position))) =
                from.and_then(|from| Some((from, finder.nearest(&spawner, &chain, hops, from)?)))
            else {
                *out_of_targets = true;
                break;
            };
            let seed: u64 = derive_seed(seed_or_own(chain.seed, entity), hops.len() as u64);
            let lightning: Lightning = Lightning::between(from, target).with_seed(seed);
            // The previous target may be gone already.
            let seen = [(from, origin), (target.into(), position)]
                .map(|(of, position)| Sighting { of, position: Some(position) });
            let due: Duration = began + chain.start_of_hop(hops.len());
            let strike: Entity = spawner
                .spawn(&mut commands, lightning, chain.strike, due)
                .insert((Sightings(seen.into()), HopRange(chain.range)))
                .id();
            hops.push(Hop { target, strike, position });
        }

        let has_arrived = |index: usize| {
            now.checked_sub(chain.start_of_hop(index))
                .is_some_and(|age| age.as_secs_f32() >= chain.strike.grow)
        };
        while let Some(&Hop { target, strike, position }) =
            hops.get(*arrived).filter(|_| has_arrived(*arrived))
        {
            let blocked_by: Option<Entity> =
                strikes.get(strike).ok().and_then(|state| state.blocked_by);
            commands.trigger(ChainHop {
                entity,
                index: *arrived as u32,
                target,
                position,
                blocked_by,
            });
            *arrived += 1;
        }

        let no_more_hops: bool = *out_of_targets || hops.len() >= chain.max_hops as usize;
        let all_faded: bool =
            hops.len() == hops_before && !hops.iter().any(|hop| strikes.contains(hop.strike));
        if no_more_hops && all_faded && *arrived == hops.len() {
            commands.trigger(ChainFinished { entity, hops: hops.len() as u32 });
            commands.entity(entity).try_despawn();
        }
    }
}
