//! The components that a game puts on what lightning may go to.

use bevy::prelude::*;
use lightning_core::limits::{MAX_SIZE, RangeErrors};

const MAX_ATTRACTION: f32 = 1e6;

/// Marks an entity that a [`ChainLightning`](crate::ChainLightning) or
/// [`ChainBeam`](crate::ChainBeam) may go to.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
#[type_path = "bevy_lightning::gameplay::chain"]
pub struct ChainTarget;

/// How strongly an entity draws lightning, from 0 to 1,000,000. The default is 1.
///
/// When targets are ranked, each one's distance is divided by this. A target with 2 counts as half as
/// far away, and one with 0 is never chosen. It does not extend any range.
///
/// Chains and beams read it on a [`ChainTarget`]. A [`Storm`](crate::Storm) with a
/// [`seek_radius`](field@crate::Storm::seek_radius) strikes any entity that has it.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_knight(mut commands: Commands) {
///     commands.spawn((ChainTarget, Attraction(3.0))); // His armour draws chains away from the others.
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform)]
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

/// Water or metal that passes a chain or beam on, without using up a hop.
///
/// Distance inside a conductor is free. A hop may jump to a conductor that is in range, run through
/// it and any further ones, and jump from there to a target that is in range of the last. Targets are
/// ranked by the total length of those jumps, so a chain that has reached a puddle hits all
/// enemies in it before a dry one.
///
/// A conductor is used only if it leads to a target, and [`ChainHop::conductor`](crate::ChainHop::conductor)
/// then names it. One hop tries at most 128 conductors, so prefer a few large ones to many small ones.
///
/// The shape follows the entity's `Transform`, and its sizes are from 0 to 1,000,000.
/// [`LightningLayers`](crate::LightningLayers) apply as they do to a target.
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
    /// The entity's origin, which suits a post or a relay.
    #[default]
    Point,
    /// A circle of this radius.
    Circle(f32),
    /// A rectangle of this full width and height.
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
