//! The `Discharge` component.

use bevy::{
    ecs::{lifecycle::HookContext, world::DeferredWorld},
    prelude::*,
};
use lightning_core::limits::{MAX_SIZE, RangeErrors};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::{
    components::{clock::LightningClock, endpoint::Endpoint},
    state::spawned::EffectSwitch,
    style::{component::LightningStyle, resolved::ResolvedStyle},
    util::reset::reset,
};

const MAX_ARCS: u32 = 64;
/// The length of the shortest arc, as a fraction of the longest.
const MIN_LENGTH_FRACTION: f32 = 0.45;

/// Emits arcs with free, tapering ends, in all directions or in a cone: a Tesla coil, a charged
/// enemy, or lightning from a hand.
///
/// Each arc has the bolts of this entity's style, and each bolt has its own direction. A bolt stops
/// at the first obstacle, and emits the style's sparks there. The bolts are children of this
/// entity, and inherit its preset, teams, z and `RenderLayers`.
///
/// [`LightningQuery`](crate::LightningQuery) treats the discharge as one lightning, and
/// [`LightningBlocked`](crate::LightningBlocked) is triggered on it each time that a bolt is
/// blocked.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, EffectSwitch, ResolvedStyle)]
#[component(on_remove = reset_switch)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::discharge"]
pub struct Discharge {
    /// Where the arcs start. They rotate and scale with the endpoint's entity, or with this entity
    /// if the endpoint is a point.
    #[entities]
    pub from: Endpoint,
    /// The direction of the cone's axis and the length of the longest arc, in the same space as `from`.
    pub reach: Vec2,
    /// The cone's full angle, from 0 to 360 degrees.
    pub spread_degrees: f32,
    /// How many arcs there are, from 0 to 64. Default 6.
    pub arcs: u32,
    /// Whether new bolts are born. Default true.
    pub enabled: bool,
    /// Discharges with the same seed look the same. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(Discharge { with_arcs => arcs: u32, with_enabled => enabled: bool });

impl Default for Discharge {
    fn default() -> Self {
        Self::around(Vec2::ZERO, 150.0)
    }
}

impl Discharge {
    /// Arcs in all directions, up to `radius` long.
    pub fn around(from: impl Into<Endpoint>, radius: f32) -> Self {
        Self::cone(from, Vec2::X * radius, 360.0)
    }

    /// Arcs in a cone around the direction of `reach`, up to its length.
    pub fn cone(from: impl Into<Endpoint>, reach: Vec2, spread_degrees: f32) -> Self {
        Self { from: from.into(), reach, spread_degrees, arcs: 6, enabled: true, seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        for part in self.reach.as_mut() {
            errors.limit("Discharge::reach", part, -MAX_SIZE..=MAX_SIZE, 0.0);
        }
        errors.limit("Discharge::spread_degrees", &mut self.spread_degrees, 0.0..=360.0, 360.0);
        errors.limit_count("Discharge::arcs", &mut self.arcs, 0..=MAX_ARCS);
    }

    /// Returns the endpoints of one bolt of an arc. Each arc stays in its own sector of the cone,
    /// so that the arcs leave no large gap.
    pub(super) fn ends(&self, owner: Entity, arc: u32, random_bits: u64) -> (Endpoint, Endpoint) {
        let (entity, start) = match self.from {
            Endpoint::Point(point) => (owner, point),
            Endpoint::Entity { entity, offset } => (entity, offset),
        };
        let [across, length]: [f32; 2] = Xoshiro256PlusPlus::seed_from_u64(random_bits).random();
        let fraction = (arc as f32 + across) / self.arcs as f32 - 0.5;
        let (sin, cos) = libm::sincosf(fraction * self.spread_degrees.to_radians());
        let reach = Vec2::new(cos, sin).rotate(self.reach) * MIN_LENGTH_FRACTION.lerp(1.0, length);
        (Endpoint::on(entity, start), Endpoint::on(entity, start + reach))
    }
}

fn reset_switch(mut world: DeferredWorld, context: HookContext) {
    reset::<EffectSwitch>(&mut world, context.entity);
}
