//! The components that a game puts on what lightning may go to.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};

use crate::components::despawned::remember_on_despawn;

const MAX_ATTRACTION: f32 = 1e6;

/// Marks an entity that a [`ChainLightning`](crate::ChainLightning) or [`ChainBeam`](crate::ChainBeam) can
/// choose as a target. Add it to your enemies.
///
/// Use [`Attraction`] to give some targets priority, [`TargetRadius`] for a large target, and
/// [`LightningLayers`](crate::LightningLayers) to put targets in teams.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_goblin(mut commands: Commands, assets: Res<AssetServer>) {
///     let sprite = Sprite::from_image(assets.load("goblin.png"));
///     commands.spawn((sprite, ChainTarget, Transform::from_xyz(200.0, 0.0, 0.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_despawn = remember_on_despawn)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainTarget;

/// How strongly an entity attracts lightning, from 0 to 1,000,000. Use it for a lightning rod, or to make
/// chains prefer some enemies. Default 1.
///
/// When a target is chosen, each candidate's distance is divided by its attraction. A target with 2 counts as
/// half as far away, and a target with 0 is never chosen. Attraction never brings a target into range.
///
/// Chains and beams read it only on entities that have [`ChainTarget`]. A [`Storm`](crate::Storm) with a
/// [`seek_radius`](field@crate::Storm::seek_radius) can strike any entity that has this component.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_knight(mut commands: Commands) {
///     // At 150 units away, he is chosen before an ordinary target at 60.
///     commands.spawn((ChainTarget, Attraction(3.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[component(on_despawn = remember_on_despawn)]
pub struct Attraction(pub f32);

impl Default for Attraction {
    fn default() -> Self {
        Self(1.0)
    }
}

impl Attraction {
    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("Attraction", &mut self.0, 0.0..=MAX_ATTRACTION, 1.0);
    }
}

/// Makes a target a circle of this radius instead of a point, from 0 to 1,000,000. Use it for a boss or a
/// building.
///
/// Chains, beams and storms then measure range and nearness to the circle's edge, and their bolts land on that
/// edge. A bolt that starts inside the circle lands on its centre. The range of a hop that leaves the target is
/// also measured from its edge.
///
/// The radius is multiplied by the entity's scale, or by the larger one if x and y differ.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_dragon(mut commands: Commands) {
///     // A chain with a range of 100 reaches it from 280 units away.
///     commands.spawn((ChainTarget, TargetRadius(180.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[type_path = "bevy_lightning"]
pub struct TargetRadius(pub f32);

impl TargetRadius {
    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("TargetRadius", &mut self.0, 0.0..=MAX_SIZE, 0.0);
    }
}

/// A shape that carries a [`ChainLightning`](crate::ChainLightning) or [`ChainBeam`](crate::ChainBeam) to
/// further targets, without using up a hop. Use it for water or metal.
///
/// A hop can jump to a conductor that is in range, run through it for any distance, and jump from there to a
/// target. It can also jump from one conductor to another. Each jump through the air must be within the
/// chain's range.
///
/// Only the jumps through the air count towards a target's distance. So a chain that has reached a puddle
/// hits all enemies in the puddle before any enemy outside it.
///
/// A conductor is used only if it leads to a target, and [`ChainHop::conductor`](crate::ChainHop::conductor)
/// then names it. One hop tries at most 128 conductors, so prefer a few large ones to many small ones.
///
/// The shape follows the entity's `Transform`, and its sizes are from 0 to 1,000,000.
/// [`LightningLayers`](crate::LightningLayers) apply to a conductor as they do to a target.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_level(mut commands: Commands) {
///     commands.spawn((Conductor::Circle(80.0), Transform::from_xyz(200.0, 0.0, 0.0))); // A puddle.
///     commands.spawn(Conductor::Rectangle(Vec2::new(600.0, 4.0))); // A wire fence.
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[non_exhaustive]
pub enum Conductor {
    /// A single point at the entity's origin. Use it for a metal post or a relay.
    #[default]
    Point,
    /// A circle of this radius, centred on the entity.
    Circle(f32),
    /// A rectangle of this full width and height, centred on the entity.
    Rectangle(Vec2),
}

impl Conductor {
    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        let mut limit = |size: &mut f32| errors.limit("Conductor", size, 0.0..=MAX_SIZE, 0.0);
        match self {
            Self::Point => {}
            Self::Circle(radius) => limit(radius),
            Self::Rectangle(size) => size.as_mut().iter_mut().for_each(limit),
        }
    }
}
