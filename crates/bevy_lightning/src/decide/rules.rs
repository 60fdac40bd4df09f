//! A game's own rules for a lightning. A storm or chain passes them on to its strikes.

use bevy::{ecs::query::QueryData, prelude::*};
use lightning_core::internal::Terms;

use super::obstacle::touched::touch;
use crate::warnings::Warnings;

/// Teams. A lightning, storm, chain or discharge meets only the obstacles and chain targets whose
/// `memberships` share a bit with its `filters`. With no component, both have every bit.
///
/// Hit tests find every lightning, and [`LightningTouch::meets`](crate::LightningTouch::meets) applies this rule.
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[component(on_remove = touch)]
#[non_exhaustive]
pub struct LightningLayers {
    /// The teams that this entity is on, as an obstacle or a chain target.
    pub memberships: u32,
    /// The teams that its lightning meets.
    pub filters: u32,
}

impl LightningLayers {
    /// Each is a mask with one bit for each team.
    pub const fn new(memberships: u32, filters: u32) -> Self {
        Self { memberships, filters }
    }
}

impl Default for LightningLayers {
    fn default() -> Self {
        Self::new(u32::MAX, u32::MAX)
    }
}

/// What a lightning, storm or chain does about an obstacle in its way. Where it may not go round,
/// it stops at the obstacle, as [`LightningBlocked`](crate::LightningBlocked) reports. A
/// [`Discharge`](crate::Discharge) always stops.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Routing {
    /// It takes the shortest way round, however long that is.
    #[default]
    Around,
    /// It goes round only if that adds at most this many world units to the straight line.
    Detour(f32),
    /// It needs a line of sight, as an aimed gun does.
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
pub enum LightningDepth {
    /// Its own `Transform`.
    #[default]
    Own,
    /// Just in front of the frontmost entity that it starts at, passes or ends at, which suits a
    /// game that sorts by y. With no such entity, as in a storm, it is just in front of its own.
    Endpoints,
}

/// On a hop's strike: its chain's range, which it must keep to as its ends and obstacles move.
#[derive(Component, Clone, Reflect)]
#[reflect(Component, Clone)]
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

    /// The longest that a leg may be.
    pub fn range(&self) -> f32 {
        self.range.map_or(f32::INFINITY, |range| range.0)
    }

    /// `widths` are those of the halo and the core, in world units.
    pub fn terms(&self, [glow, core]: [f32; 2], entity: Entity, warnings: &Warnings) -> Terms {
        Terms {
            // Most of the halo stays clear too, which leaves the bolt room to be crooked.
            clearance: (0.3 * glow).max(4.0 * core),
            longest: self.range(),
            detour: match self.routing.copied().unwrap_or_default() {
                Routing::Around => f32::INFINITY,
                Routing::Straight => 0.0,
                Routing::Detour(most) => warnings.clamped(entity, &most, |most, faults| {
                    faults.limit("Routing::Detour", most, 0.0..=f32::INFINITY, f32::INFINITY);
                }),
            },
            filters: self.filters(),
        }
    }
}
