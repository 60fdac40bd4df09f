//! Components that tell the simulation about effects and the lightnings that they spawn.

use bevy::{ecs::query::QueryData, prelude::*};
use lightning_core::Switch;

use super::lightning_state::Timeline;
use crate::inheritance::Inherited;

/// Marks a lightning that an effect spawned. The effect is its parent.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Default)]
#[require(Inherited)]
#[type_path = "bevy_lightning::gameplay::spawner"]
#[type_name = "Fired"]
pub struct SpawnedByEffect;

/// The effect that spawned a lightning, if any.
#[derive(QueryData)]
pub struct SpawnedBy {
    marked: Option<(&'static SpawnedByEffect, &'static ChildOf)>,
}

impl SpawnedByItem<'_, '_> {
    pub fn spawner(&self) -> Option<Entity> {
        self.marked.map(|(_, child_of)| child_of.parent())
    }
}

/// Marks an effect that is the caster of the lightnings it spawns. A chain is one, and a storm is not.
///
/// A lightning is not blocked by obstacles on its caster's descendants. The caster is normally its `from`
/// entity, so this matters only when `from` is a point.
#[derive(Component, Default)]
pub struct CasterEffect;

/// Marks an `ArcEmitter` and its arcs, which stop at the first obstacle whatever their `Routing` is.
#[derive(Component, Default)]
pub struct NeverDetours;

/// Marks the child of an `ArcEmitter` that shows one bolt of one of its arcs.
///
/// Such a lightning tapers to a free end, and its events and hit tests name the emitter.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[require(NeverDetours)]
#[type_path = "bevy_lightning::decide::discharge"]
#[type_name = "Streamer"]
pub struct DischargeArc {
    /// Its index among all bolts of all arcs.
    pub(crate) slot: u32,
    /// The timeline of its bolt, which `Arcs` sets.
    #[reflect(ignore, clone)]
    pub(crate) timeline: Timeline,
}

/// When the arcs of an `ArcEmitter` were switched on and off. A `Lightning` keeps this in its clock.
#[derive(Component, Clone, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning::decide::discharge"]
#[type_name = "DischargeSwitch"]
pub struct EffectSwitch(pub Switch);

/// Makes a continuous lightning that an effect spawns behave as the link of a [`ChainBeam`](crate::ChainBeam).
///
/// It stretches no further than its [`HopRange`](crate::kit::advanced::HopRange), and its target counts as
/// [taken](crate::Targeting::avoids_taken_targets). When you switch it off, it fades without following an end that
/// teleports, and is then despawned.
#[derive(Component, Clone, Copy, Debug, Default, Reflect)]
#[reflect(Component, Clone, Default)]
#[type_path = "bevy_lightning"]
pub struct HeldLink;

/// Makes a [`Strike`](crate::Strike) that an effect spawns a hop, as those of a chain are, and gives its strength
/// from 0 to 1. [`Hops`](crate::kit::advanced::Hops) tells the effect what becomes of it.
///
/// A weaker strike is drawn thinner and dimmer, and [`LightningHit::strength`](crate::LightningHit::strength)
/// reports the value. A strike without this component has a strength of 1.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_lightning::state::spawned"]
pub struct HopStrength(pub f32);

impl HopStrength {
    /// The strength within its range. NaN is full strength.
    #[inline]
    pub(crate) fn clamped(self) -> f32 {
        if self.0 < 1.0 { self.0.max(0.0) } else { 1.0 }
    }

    /// See `LightningState::attenuation`. The square root keeps the fourth or fifth hop visible.
    #[inline]
    pub(crate) fn attenuation(self) -> f32 {
        1.0 - self.clamped().sqrt()
    }
}
