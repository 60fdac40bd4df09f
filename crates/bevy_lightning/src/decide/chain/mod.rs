//! Chains: their component and events, their [`hops`], and the choice of [`targets`].

pub mod hops;
pub mod progress;
mod targets;

use core::time::Duration;

use bevy::prelude::*;
use lightning_core::limits::{Faults, MAX_COORDINATE};

use self::progress::ChainProgress;
use crate::{Endpoint, LightningClock, LightningStyle, Strike, lightning::strike::MAX_SECONDS};

const MAX_HOPS: u32 = 1000;

/// Strikes the nearest [`ChainTarget`], leaps from there to the next, and so on. Its entity is
/// despawned when the last hop has faded, unless it is [`Reusable`](crate::Reusable).
///
/// It never strikes a target twice, passes over those that obstacles wall off, and ends at a hop that
/// is blocked. It spares its caster: the `from` entity, the chain's own, their ancestors, the caster's
/// descendants, and the other parts of its body.
///
/// Each hop is a [`Strike`] that is a child of this entity, and takes its style, preset, rules, z and
/// `RenderLayers`. If a target is despawned, or teleports after it was hit, the chain goes on from
/// where it last was. A target that teleports out of range before its hop arrives is missed, and the
/// chain ends there with no [`ChainHop`].
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, ChainProgress)]
#[component(on_insert = progress::remember_start, on_remove = progress::forget_progress)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainLightning {
    /// Where the first hop starts. An entity here is never a target.
    #[entities]
    pub from: Endpoint,
    /// What the first hop goes to, at any distance, on any team, and with no need of
    /// [`ChainTarget`]. If that hop is blocked, the chain ends. With the default of `None`, or if the
    /// entity is gone, it is the nearest target.
    #[entities]
    pub first_target: Option<Entity>,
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
    /// What it was aimed at, and has reached unless it is [blocked](Self::blocked_by). That may have
    /// been despawned since the hop began.
    pub target: Entity,
    /// Where the target is, or last was, in the world. If the target has walked out of range, it is
    /// the nearest point in range.
    pub position: Vec2,
    /// An obstacle that stopped its bolt short: one that closed the way after the hop began, or
    /// that hides the [first target](field@ChainLightning::first_target).
    pub blocked_by: Option<Entity>,
}

/// Triggered on a [`ChainLightning`] when its last hop has faded, just before it is despawned
/// or [kept](crate::Reusable).
#[derive(EntityEvent, Clone, Copy, Debug, PartialEq, Reflect)]
#[non_exhaustive]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainFinished {
    /// The chain.
    pub entity: Entity,
    /// How many targets it reached. 0 if none was in range.
    pub hops: u32,
}
