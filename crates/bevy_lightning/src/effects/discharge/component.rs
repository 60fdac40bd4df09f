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
    effects::kit::{
        arcs::{ArcEmitter, MAX_ARCS},
        query::Spawner,
    },
    style::component::LightningStyle,
};

/// The length of the shortest arc, as a fraction of the longest.
const MIN_LENGTH_FRACTION: f32 = 0.45;

/// Emits arcs into the air, in all directions or in a cone. Use it for a Tesla coil, a charged enemy, or
/// lightning from a hand.
///
/// The arcs have no target, and taper towards their ends. Each arc has as many bolts at once as this entity's
/// [`LightningStyle`] says, and each bolt has a random direction and length.
///
/// A discharge triggers no [`Struck`](crate::Struck) event, so deal its damage with the hit tests of
/// [`LightningQuery`](crate::LightningQuery). They treat the whole discharge as one lightning.
///
/// Each bolt is a child of this entity, and [inherits](crate::kit#inheritance) its style and options.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn charge(commands: &mut Commands, coil: Entity, hand: Entity) {
///     commands.entity(coil).insert((Discharge::around(Vec2::ZERO, 160.0), LightningStyle::tesla()));
///
///     // Arcs up to 300 long, in a cone that is 35° wide and rotates with the hand.
///     commands.spawn(Discharge::cone(hand, Vec2::X * 300.0, 35.0).with_arcs(4));
/// }
/// ```
///
/// # Obstacles
///
/// A bolt stops at the first obstacle, and emits the style's sparks there.
/// [`LightningBlocked`](crate::LightningBlocked) is triggered on the discharge's entity when an obstacle
/// starts to block one of its arcs. [`ReducedFlashing`](crate::ReducedFlashing) does not change these events.
///
/// - [`Routing`](crate::Routing) has no effect on a discharge. Its bolts never go around an obstacle.
/// - [`IgnoreObstacles`](crate::IgnoreObstacles) lets the bolts pass through every obstacle.
/// - [`LightningLayers`](crate::LightningLayers) choose which obstacles stop the bolts.
/// - As for any lightning, the obstacles that belong to the `from` entity do not block it. See
///   [`LightningObstacle`](crate::LightningObstacle).
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, ArcEmitter)]
#[component(on_remove = remove_emitter)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::discharge"]
pub struct Discharge {
    /// Where the arcs start.
    ///
    /// If this is an entity, the arcs rotate and scale with that entity. If it is a point, they rotate and
    /// scale with the discharge's own entity.
    #[entities]
    pub from: Endpoint,
    /// The direction of the cone's axis, and the maximum length of an arc.
    ///
    /// It is in the local space of the `from` entity, or of the discharge's own entity if `from` is a point.
    pub reach: Vec2,
    /// The full angle of the cone, from 0 to 360 degrees. At 360, the arcs go in all directions.
    pub spread_degrees: f32,
    /// How many arcs there are, from 0 to 64. Default 6.
    pub arcs: u32,
    /// Whether the discharge produces new bolts. When you set it to false, the existing bolts fade out.
    /// Default true.
    pub enabled: bool,
    /// The seed for the random directions and shapes of the bolts. Discharges with the same seed look the
    /// same. With the default of `None`, each entity looks different.
    pub seed: Option<u64>,
    /// Whether each bolt appears out in the air and is drawn in to `from`, as when a weapon charges up. It takes the
    /// style's [`lifetime`](field@crate::Animation::lifetime) to get there. Default false.
    #[reflect(default)]
    pub inward: bool,
}

lightning_core::setters!(Discharge {
    with_arcs => arcs: u32,
    with_enabled => enabled: bool,
    with_inward => inward: bool,
    with_seed => seed (some): u64,
});

impl Default for Discharge {
    fn default() -> Self {
        Self::around(Vec2::ZERO, 150.0)
    }
}

impl Spawner for Discharge {
    const IS_CASTER: bool = false;

    fn source(&self) -> Endpoint {
        self.from
    }

    fn seed(&self) -> Option<u64> {
        self.seed
    }
}

impl Discharge {
    /// Creates a discharge with arcs in all directions, each up to `radius` long. `from` can be a `Vec2` or
    /// an `Entity`.
    pub fn around(from: impl Into<Endpoint>, radius: f32) -> Self {
        Self::cone(from, Vec2::X * radius, 360.0)
    }

    /// Creates a discharge with arcs in a cone. The cone points in the direction of `reach`, and its full
    /// angle is `spread_degrees`. Each arc is at most as long as `reach`.
    pub fn cone(from: impl Into<Endpoint>, reach: Vec2, spread_degrees: f32) -> Self {
        Self {
            from: from.into(),
            reach,
            spread_degrees,
            arcs: 6,
            enabled: true,
            seed: None,
            inward: false,
        }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        for part in self.reach.as_mut() {
            errors.limit("Discharge::reach", part, -MAX_SIZE..=MAX_SIZE, 0.0);
        }
        errors.limit("Discharge::spread_degrees", &mut self.spread_degrees, 0.0..=360.0, 360.0);
        errors.limit_count("Discharge::arcs", &mut self.arcs, 0..=MAX_ARCS);
    }

    /// Returns the endpoints of one bolt of an arc. Each arc stays in its own sector of the cone,
    /// so that the arcs leave no large gap.
    pub(super) fn ends(&self, owner: Entity, arc: u32, random_bits: u64) -> [Endpoint; 2] {
        let (entity, start) = match self.from {
            Endpoint::Point(point) => (owner, point),
            Endpoint::Entity { entity, offset } => (entity, offset),
        };
        let [across, length]: [f32; 2] = Xoshiro256PlusPlus::seed_from_u64(random_bits).random();
        let fraction = (arc as f32 + across) / self.arcs as f32 - 0.5;
        let (sin, cos) = libm::sincosf(fraction * self.spread_degrees.to_radians());
        let reach = Vec2::new(cos, sin).rotate(self.reach) * MIN_LENGTH_FRACTION.lerp(1.0, length);
        [Endpoint::on(entity, start), Endpoint::on(entity, start + reach)]
    }
}

fn remove_emitter(mut world: DeferredWorld, context: HookContext) {
    world.commands().entity(context.entity).try_remove::<ArcEmitter>();
}
