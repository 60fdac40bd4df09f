//! The components of a chain and of its targets.

use core::time::Duration;

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::{MAX_COORDINATE, RangeErrors};

use super::progress::{ChainProgress, EarlierShots};
use crate::{
    components::{
        clock::LightningClock,
        endpoint::Endpoint,
        reusable::Reusable,
        strike::{MAX_SECONDS, Strike},
    },
    effects::{
        despawn::Despawner,
        fire::FireLightning,
        kit::{query::Spawner, tracker::EndpointTracker},
    },
    state::spawned::CasterEffect,
    style::component::LightningStyle,
    util::{hierarchy::Hierarchy, reset::reset},
};

pub const MAX_HOPS: u32 = 1000;
const MAX_OVERLAPPING_SHOTS: usize = 256;

/// Lightning that strikes the nearest [`ChainTarget`](crate::ChainTarget), jumps from there to the next
/// target, and so on.
///
/// Use it for a chain lightning spell. For a beam that stays on its targets, use
/// [`ChainBeam`](crate::ChainBeam).
///
/// Each jump is called a *hop*, and triggers [`LightningHit`](crate::LightningHit) and
/// [`ChainHop`](crate::ChainHop) when it arrives. When the last hop has faded, the chain triggers [`ChainFinished`](crate::ChainFinished), and its entity is despawned unless
/// it has [`Reusable`](crate::Reusable).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity) {
///     // One hop, then two from its target, then two from each of those.
///     let chain = ChainLightning::new(wizard).with_forks(2).with_max_hops(7).with_falloff(0.5);
///     commands.spawn(chain).observe(|hit: On<LightningHit>| {
///         info!("{} takes {} damage", hit.target, 40.0 * hit.strength);
///     });
/// }
/// ```
///
/// # Targets
///
/// Each hop goes to the nearest target that it can reach within [`range`](Self::range), and skips targets
/// that obstacles make unreachable. [`Attraction`](crate::Attraction) changes which target counts as nearest,
/// a [`Conductor`](crate::Conductor) lets a hop travel further, and
/// [`LightningLayers`](crate::LightningLayers) limit the chain to some teams.
/// [`Targeting`](crate::Targeting) and a [`TargetRule`](crate::TargetRule) give one chain rules of its own.
///
/// A chain never targets its *caster*, which is the `from` entity. Nor does it target the chain's own entity,
/// the ancestors of either, the caster's descendants, or other parts of the caster's body (see
/// [`PartOfBody`](crate::PartOfBody)).
///
/// - If a hop is blocked by an obstacle, no hops continue from its target.
/// - If a target is despawned, or teleports after it was hit, the chain continues from where the target last
///   was.
/// - If a target teleports out of range before its hop arrives, the hop misses. That branch of the chain
///   ends, with no `ChainHop`. A target that only runs out of range is still hit.
///
/// # Hops
///
/// Each hop is a [`Strike`] that is a child of this entity, and [inherits](crate::kit#inheritance) its style
/// and options.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(
    Transform,
    Visibility,
    LightningStyle,
    LightningClock,
    ChainProgress,
    EarlierShots,
    CasterEffect
)]
#[component(on_insert = track_start_on_insert, on_remove = reset_chain)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainLightning {
    /// Where the first hop starts. If this is an entity, it is the chain's caster, and is never a target.
    #[entities]
    pub from: Endpoint,
    /// The target of the first hop, such as the enemy that the player aimed at. It can be at any distance and
    /// on any team, and does not need [`ChainTarget`](crate::ChainTarget).
    ///
    /// With the default of `None`, or if the entity has been despawned, the first hop goes to the nearest
    /// target.
    #[entities]
    pub first_target: Option<Entity>,
    /// The maximum length of one hop, in world units, measured along its path around any obstacles. Default
    /// 300.
    pub range: f32,
    /// The maximum number of hops in all branches together, from 0 to 1,000. Default 4.
    ///
    /// Hops are made breadth first: all hops from the caster, then all hops from the targets of those, and so
    /// on.
    pub max_hops: u32,
    /// How many hops start at the caster, from 0 to 1,000. Default 1.
    #[reflect(default = "one")]
    pub fan: u32,
    /// How many hops continue from each target, from 0 to 1,000. With 2 or more, the chain branches like a
    /// tree. Default 1.
    #[reflect(default = "one")]
    pub forks: u32,
    /// The fraction of a hop's [strength](crate::ChainHop::strength) that the next hop has, from 0 to 1.
    /// Weaker hops are drawn thinner and dimmer. With the default of 1, all hops have full strength.
    #[reflect(default = "one")]
    pub falloff: f32,
    /// How many times the chain may hit the same target, from 1 to 1,000. With 2 or more, it can bounce
    /// between two enemies. Default 1.
    ///
    /// A hop prefers the targets that have been hit the fewest times, and never goes to the target that it
    /// starts from. If `hop_delay` is at least the strike's `grow`, such a chain waits for earlier hops to arrive even
    /// in a long frame, so that it never goes back to a target that an earlier hop has killed.
    #[reflect(default = "one")]
    pub max_hits_per_target: u32,
    /// The time from the start of one hop to the start of the hops that continue from its target, in seconds,
    /// from 0 to 3,600. Default 0.1.
    pub hop_delay: f32,
    /// How each hop grows, flashes and fades.
    pub strike: Strike,
    /// The seed for the random shapes of the bolts. Chains with the same seed look the same. With the default
    /// of `None`, each entity looks different.
    pub seed: Option<u64>,
}

lightning_core::setters!(ChainLightning {
    with_range => range: f32,
    with_max_hops => max_hops: u32,
    with_fan => fan: u32,
    with_forks => forks: u32,
    with_falloff => falloff: f32,
    with_max_hits_per_target => max_hits_per_target: u32,
    with_hop_delay => hop_delay: f32,
    with_strike => strike: Strike,
    with_first_target => first_target (some): Entity,
    with_seed => seed (some): u64,
});

impl Default for ChainLightning {
    fn default() -> Self {
        Self::new(Endpoint::default())
    }
}

impl Spawner for ChainLightning {
    fn source(&self) -> Endpoint {
        self.from
    }

    fn seed(&self) -> Option<u64> {
        self.seed
    }
}

impl ChainLightning {
    /// Creates a chain that starts at `from`, which can be a `Vec2` or an `Entity`.
    pub fn new(from: impl Into<Endpoint>) -> Self {
        Self {
            from: from.into(),
            first_target: None,
            range: 300.0,
            max_hops: 4,
            fan: 1,
            forks: 1,
            falloff: 1.0,
            max_hits_per_target: 1,
            hop_delay: 0.1,
            strike: Strike::default(),
            seed: None,
        }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("ChainLightning::range", &mut self.range, 0.0..=MAX_COORDINATE, 300.0);
        errors.limit_count("ChainLightning::max_hops", &mut self.max_hops, 0..=MAX_HOPS);
        errors.limit_count("ChainLightning::fan", &mut self.fan, 0..=MAX_HOPS);
        errors.limit_count("ChainLightning::forks", &mut self.forks, 0..=MAX_HOPS);
        errors.limit("ChainLightning::falloff", &mut self.falloff, 0.0..=1.0, 1.0);
        errors.limit_count(
            "ChainLightning::max_hits_per_target",
            &mut self.max_hits_per_target,
            1..=MAX_HOPS,
        );
        errors.limit("ChainLightning::hop_delay", &mut self.hop_delay, 0.0..=MAX_SECONDS, 0.1);
        self.strike.limit(errors);
    }

    /// The time from the first hop's start to that of the hops at `depth`.
    pub(super) fn start_of_depth(&self, depth: u32) -> Duration {
        Duration::from_secs_f32(self.hop_delay.abs()).saturating_mul(depth)
    }

    pub(super) fn strength_at(&self, depth: u32) -> f32 {
        libm::powf(self.falloff.abs(), depth as f32)
    }
}

/// The value of a field that an older scene lacks.
fn one<T: From<u8>>() -> T {
    T::from(1)
}

fn track_start_on_insert(mut world: DeferredWorld, context: HookContext) {
    track_start(&mut world, context.entity);
}

fn reset_chain(mut world: DeferredWorld, context: HookContext) {
    reset::<ChainProgress>(&mut world, context.entity);
    reset::<EarlierShots>(&mut world, context.entity);
    world.commands().entity(context.entity).try_remove::<CasterEffect>();
}

/// Restarts a chain. Unless its shots overlap, hops that are still growing are despawned.
pub fn restart_chain(fired: On<FireLightning>, mut world: DeferredWorld) {
    let chain = fired.0;
    if world.get::<ChainLightning>(chain).is_none() {
        return;
    }
    let Some(mut progress) = world.get_mut::<ChainProgress>(chain) else { return };
    let old = core::mem::take(&mut *progress);
    progress.firings = old.firings.wrapping_add(1);
    if world.get::<Reusable>(chain) == Some(&Reusable::Overlaps)
        && (old.firings > 0 || old.began.is_some())
        && let Some(mut earlier) = world.get_mut::<EarlierShots>(chain)
        && earlier.0.len() + 1 < MAX_OVERLAPPING_SHOTS
    {
        earlier.0.push(old);
    } else {
        let despawner = *world.resource::<Despawner>();
        for hop in old.hops.iter().skip(old.arrived) {
            // A cloned chain lists the strikes of its original, which must not be despawned.
            if world.parent(hop.strike) == Some(chain) {
                despawner.despawn(&mut world.commands(), hop.strike);
            }
        }
    }
    track_start(&mut world, chain);
}

/// Records the chain's start and team, because the caster may be despawned before the first hop. A
/// known start is kept, since rollback may just have restored it.
fn track_start(world: &mut DeferredWorld, entity: Entity) {
    if let Some(start) = EndpointTracker::locate_source::<ChainLightning>(world, entity)
        && let Some(mut progress) = world.get_mut::<ChainProgress>(entity)
        && progress.hops.is_empty()
        && progress.endpoints.0.first().is_none_or(|known| known.of != start.of)
    {
        progress.endpoints.0 = vec![start];
        progress.spared.clear();
    }
}
