//! The components of a chain and of its targets.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::{MAX_COORDINATE, RangeErrors};

use super::progress::ChainProgress;
use crate::{
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        strike::{MAX_SECONDS, Strike},
        tracked_endpoints::{Owner, TrackedEndpoint},
    },
    effects::{despawn::Despawner, fire::FireLightning},
    state::spawned::CasterEffect,
    style::component::LightningStyle,
    util::{hierarchy::Hierarchy, reset::reset},
};

const MAX_HOPS: u32 = 1000;

/// Strikes the nearest [`ChainTarget`], hops from there to the next, and so on. Its entity is
/// despawned when the last hop has faded, unless it is [`Reusable`](crate::Reusable).
///
/// It never strikes a target twice, skips targets that obstacles wall off, and ends at a hop that
/// is blocked. It never targets its caster: the `from` entity, the chain's own entity, their
/// ancestors, the caster's descendants, and the other parts of the caster's body.
///
/// Each hop is a [`Strike`] that is a child of this entity, and inherits its style, preset, teams,
/// routing options, z and `RenderLayers`. If a target is despawned, or teleports after it was hit,
/// the chain continues from where it last was. A target that teleports out of range before its hop
/// arrives is missed, and the chain ends there with no [`ChainHop`](crate::ChainHop).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, ChainProgress, CasterEffect)]
#[component(on_insert = track_start_on_insert, on_remove = reset_chain)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainLightning {
    /// Where the first hop starts. An entity here is never a target.
    #[entities]
    pub from: Endpoint,
    /// The target of the first hop. It may be at any distance and on any team, and needs no
    /// [`ChainTarget`]. If that hop is blocked, the chain ends. With the default of `None`, or if
    /// the entity is gone, the first hop goes to the nearest target.
    #[entities]
    pub first_target: Option<Entity>,
    /// The maximum length of a hop's path around any obstacles, in world units. Default 300.
    pub range: f32,
    /// The maximum number of targets, from 0 to 1,000. Default 4.
    pub max_hops: u32,
    /// The seconds from the start of one hop to the start of the next, from 0 to 3,600. Default 0.1.
    pub hop_delay: f32,
    /// The timing of each hop's strike.
    pub strike: Strike,
    /// Chains with the same seed look the same. With the default of `None`, each entity differs.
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
            first_target: None,
            range: 300.0,
            max_hops: 4,
            hop_delay: 0.1,
            strike: Strike::default(),
            seed: None,
        }
    }

    /// Sets [`first_target`](field@Self::first_target).
    #[must_use]
    pub fn with_first_target(mut self, target: Entity) -> Self {
        self.first_target = Some(target);
        self
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("ChainLightning::range", &mut self.range, 0.0..=MAX_COORDINATE, 300.0);
        errors.limit_count("ChainLightning::max_hops", &mut self.max_hops, 0..=MAX_HOPS);
        errors.limit("ChainLightning::hop_delay", &mut self.hop_delay, 0.0..=MAX_SECONDS, 0.1);
        self.strike.limit(errors);
    }

    pub(super) fn start_of_hop(&self, index: usize) -> Duration {
        Duration::from_secs_f32(self.hop_delay.abs()).saturating_mul(index as u32)
    }
}

/// Marks an entity that a [`ChainLightning`] may hop to.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainTarget;

fn track_start_on_insert(mut world: DeferredWorld, context: HookContext) {
    track_start(&mut world, context.entity);
}

fn reset_chain(mut world: DeferredWorld, context: HookContext) {
    reset::<ChainProgress>(&mut world, context.entity);
    world.commands().entity(context.entity).try_remove::<CasterEffect>();
}

/// Restarts a chain. Hops that are still growing are despawned, and those that have arrived fade.
pub fn restart_chain(fired: On<FireLightning>, mut world: DeferredWorld) {
    let chain = fired.0;
    if world.get::<ChainLightning>(chain).is_none() {
        return;
    }
    let Some(mut progress) = world.get_mut::<ChainProgress>(chain) else { return };
    let old = core::mem::take(&mut *progress);
    progress.firings = old.firings.wrapping_add(1);
    let despawner = *world.resource::<Despawner>();
    for hop in old.hops.iter().skip(old.arrived) {
        // A cloned chain lists the strikes of its original, which must not be despawned.
        if world.parent(hop.strike) == Some(chain) {
            despawner.despawn(&mut world.commands(), hop.strike);
        }
    }
    track_start(&mut world, chain);
}

/// Records where the chain starts, because the caster may be despawned before the first hop. A
/// known start is kept, since rollback may just have restored it.
fn track_start(world: &mut DeferredWorld, entity: Entity) {
    let Some(from) = world.get::<ChainLightning>(entity).map(|chain| chain.from) else { return };
    let Some(transform) = world.global(entity) else { return };
    let mut start = TrackedEndpoint::new(from, None);
    start.update(&Owner { entity, transform }, &**world);
    if let Some(mut progress) = world.get_mut::<ChainProgress>(entity)
        && progress.hops.is_empty()
        && start.position.is_some()
        && progress.endpoints.0.first().is_none_or(|known| known.of != from)
    {
        progress.endpoints.0 = vec![start];
        progress.spared.clear();
    }
}
