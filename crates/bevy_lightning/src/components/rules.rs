//! The options for teams, routing and depth. A storm or chain passes them on to its strikes.

use bevy::{ecs::query::QueryData, prelude::*};
use lightning_core::internal::RouteOptions;

use crate::util::warnings::Warnings;

/// Assigns an entity to teams, like collision layers.
///
/// A lightning or an effect, such as a chain, interacts only with the obstacles, targets and conductors whose
/// `memberships` share a bit with its `filters`. Without this component, both masks have every bit
/// set.
///
/// Hit tests ignore teams. Use [`LightningTouch::meets`](crate::LightningTouch::meets) to apply
/// this rule to their results.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub struct LightningLayers {
    /// The teams that this entity is on, as an obstacle or a chain target.
    pub memberships: u32,
    /// The teams that this entity's lightning interacts with.
    pub filters: u32,
}

impl LightningLayers {
    /// Creates the layers from two masks, each with one bit for each team.
    pub const fn new(memberships: u32, filters: u32) -> Self {
        Self { memberships, filters }
    }
}

impl Default for LightningLayers {
    fn default() -> Self {
        Self::new(u32::MAX, u32::MAX)
    }
}

/// How a lightning, storm or chain handles an obstacle in its path.
///
/// If it may not go around, it stops at the obstacle and triggers
/// [`LightningBlocked`](crate::LightningBlocked). A [`Discharge`](crate::Discharge) always stops.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub enum Routing {
    /// Takes the shortest path around, however long that is.
    #[default]
    Around,
    /// Goes around only if that adds at most this many world units to the straight line.
    Detour(f32),
    /// Needs a line of sight, as an aimed gun does.
    Straight,
}

/// Lets a lightning, storm, chain or discharge pass through every obstacle.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub struct IgnoreObstacles;

/// Where the z of a lightning, or of a storm's or chain's strikes, comes from.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub enum LightningDepth {
    /// Its own `Transform`.
    #[default]
    Own,
    /// Just in front of the frontmost entity that it starts at, passes or ends at, which suits a
    /// game that sorts by y. With no such entity, as in a storm, it is just in front of its own
    /// `Transform`.
    Endpoints,
}

/// The range of a chain's hop or a beam's link, on its lightning. It limits each leg as its ends and obstacles move.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
#[type_path = "bevy_lightning::decide::rules"]
pub struct HopRange(pub f32);

#[derive(QueryData)]
pub struct Rules {
    pub ignores_obstacles: Has<IgnoreObstacles>,
    pub layers: Option<&'static LightningLayers>,
    pub routing: Option<&'static Routing>,
    pub depth: Option<&'static LightningDepth>,
    range: Option<&'static HopRange>,
}

impl RulesItem<'_, '_> {
    pub fn filters(&self) -> u32 {
        self.layers.map_or(u32::MAX, |layers| layers.filters)
    }

    /// The maximum length of a leg.
    pub fn range(&self) -> f32 {
        self.range.map_or(f32::INFINITY, |range| range.0)
    }

    /// Returns the router's options. `glow` and `core` are the halo and core widths, in world units.
    pub fn route_options(
        &self,
        [glow, core]: [f32; 2],
        entity: Entity,
        warnings: &Warnings,
    ) -> RouteOptions {
        RouteOptions {
            // Most of the halo stays clear too, which leaves the bolt room to be crooked.
            clearance: (0.3 * glow).max(4.0 * core),
            max_length: self.range(),
            max_detour: match self.routing.copied().unwrap_or_default() {
                Routing::Around => f32::INFINITY,
                Routing::Straight => 0.0,
                Routing::Detour(length) => warnings.clamped(entity, &length, |length, errors| {
                    errors.limit("Routing::Detour", length, 0.0..=f32::INFINITY, f32::INFINITY);
                }),
            },
            filters: self.filters(),
        }
    }
}
