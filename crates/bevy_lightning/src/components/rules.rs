//! The options for teams, routing and depth. A storm or chain passes them on to its strikes.

use bevy::{ecs::query::QueryData, prelude::*};
use lightning_core::internal::RouteOptions;
use serde::{Deserialize, Serialize};

use crate::{state::spawned::NeverDetours, style::scale::LightningScale, util::warnings::Warnings};

/// Assigns an entity to teams, in the same way as a physics engine's collision layers.
///
/// Use it to keep a chain from hitting allies, or for a shield that blocks only enemy lightning.
///
/// A lightning, storm, chain, beam or discharge interacts only with the obstacles, targets and conductors
/// whose `memberships` have a bit in common with its own `filters`. On an entity without this component, both
/// masks have every bit set.
///
/// Hit tests ignore teams. Use [`LightningTouch::meets`](crate::LightningTouch::meets) to apply the same rule
/// to their results.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// const HEROES: LightningLayers = LightningLayers::new(0b01, 0b10);
/// const GOBLINS: LightningLayers = LightningLayers::new(0b10, 0b01);
///
/// fn cast(commands: &mut Commands, wizard: Entity, knight: Entity, goblin: Entity) {
///     commands.entity(knight).insert((ChainTarget, HEROES));
///     commands.entity(goblin).insert((ChainTarget, GOBLINS));
///     commands.spawn((ChainLightning::new(wizard), HEROES)); // It can hit only the goblin.
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub struct LightningLayers {
    /// The teams that this entity belongs to, as an obstacle, target or conductor. Each bit is one team.
    pub memberships: u32,
    /// The teams that this entity's lightning interacts with. Each bit is one team.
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

/// Chooses whether a lightning goes around an obstacle in its path, or stops at it. Without this component,
/// it goes around.
///
/// Add it to a [`Lightning`](crate::Lightning), [`Storm`](crate::Storm),
/// [`ChainLightning`](crate::ChainLightning) or [`ChainBeam`](crate::ChainBeam). A lightning that is not
/// allowed to go around an obstacle ends at its surface, and triggers
/// [`LightningBlocked`](crate::LightningBlocked). To pass through obstacles, use [`IgnoreObstacles`].
///
/// A [`Discharge`](crate::Discharge) ignores this component. Its arcs always behave as with
/// [`Routing::Straight`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shoot(commands: &mut Commands, gun: Entity, enemy: Entity) {
///     // The enemy is safe behind a wall.
///     commands.spawn((Lightning::between(gun, enemy), Strike::default(), Routing::Straight));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect, Serialize, Deserialize)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub enum Routing {
    /// Takes the shortest path around obstacles, however long it is. The lightning is blocked only if there
    /// is no such path.
    #[default]
    Around,
    /// Goes around obstacles only if the path is at most this many world units longer than the straight line.
    /// Otherwise the lightning is blocked.
    Detour(f32),
    /// Never goes around, and stops at the first obstacle. Use it for an aimed gun that needs a line of
    /// sight.
    Straight,
}

/// Lets a lightning, storm, chain, beam or discharge pass through every obstacle.
///
/// Use it for an electric fence, which would otherwise bend around a player who is an obstacle. To ignore
/// only some obstacles, use [`LightningLayers`].
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_fence(commands: &mut Commands, left_post: Entity, right_post: Entity) {
///     commands.spawn((Lightning::between(left_post, right_post), IgnoreObstacles));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning::gameplay::obstacle"]
pub struct IgnoreObstacles;

/// Chooses the z at which a lightning is drawn, which sorts it among sprites.
///
/// Use [`LightningDepth::Endpoints`] in a top-down or isometric game that computes each sprite's z from its
/// y. A storm, chain, beam or discharge passes this component on to the lightnings that it spawns.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn zap(commands: &mut Commands, wizard: Entity, goblin: Entity) {
///     // It is drawn in front of both the wizard and the goblin, wherever they walk.
///     commands.spawn((Lightning::between(wizard, goblin), LightningDepth::Endpoints));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::rules"]
pub enum LightningDepth {
    /// The lightning is drawn at the z of its own `Transform`.
    #[default]
    Own,
    /// The lightning is drawn just in front of all the entities that it starts at, passes through or ends at.
    ///
    /// If none of its endpoints is an entity, it is drawn just in front of the z of its own `Transform`.
    Endpoints,
}

/// The range of a hop or a link in world units, on its lightning. It limits each leg's detours as its ends and
/// obstacles move. [`Found::lightning`](crate::kit::Found::lightning) includes it.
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
    pub scale: Option<&'static LightningScale>,
    never_detours: Has<NeverDetours>,
    range: Option<&'static HopRange>,
}

impl RulesItem<'_, '_> {
    pub fn filters(&self) -> u32 {
        self.layers.map_or(u32::MAX, |layers| layers.filters)
    }

    /// The maximum length of a leg that goes around obstacles.
    pub fn range(&self) -> f32 {
        self.range.map_or(f32::INFINITY, |range| range.0)
    }

    /// Returns the router's options. `glow` and `core` are the halo and core widths, in world units.
    /// `fallback` is used if the entity has no `Routing`.
    pub fn route_options(
        &self,
        [glow, core]: [f32; 2],
        fallback: Routing,
        entity: Entity,
        warnings: &Warnings,
    ) -> RouteOptions {
        RouteOptions {
            // Most of the halo stays clear too, which leaves the bolt room to be crooked.
            clearance: (0.3 * glow).max(4.0 * core),
            max_length: self.range(),
            max_detour: match self.routing.copied().unwrap_or(fallback) {
                _ if self.never_detours => 0.0,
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
