//! The `TargetRule` component.

use core::fmt;
use std::sync::Arc;

use bevy::{ecs::world::FilteredEntityRef, prelude::*};

/// A function with which one weapon scores or rejects each target in range. Add it to a
/// [`LightningPlayer`](crate::LightningPlayer), a [`ChainLightning`](crate::ChainLightning), a
/// [`ChainBeam`](crate::ChainBeam), a [`Storm`](crate::Storm) that seeks, or [an effect of your own](crate::kit).
///
/// The target with the highest score is chosen, and the nearest one wins a tie. A target whose score is `None`
/// is never chosen. A score of NaN also rejects the target, and logs one warning.
///
/// A beam asks the rule about its linked targets in every frame, and releases one that the rule rejects. A
/// chain's [`first_target`](field@crate::ChainLightning::first_target) is not scored.
///
/// A scene cannot save a function. To have a rule in a scene, save a marker component of your own that has
/// `#[require(TargetRule = ...)]`. For rollback, the function must read only what is rolled back.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// use bevy_lightning::TargetRule;
///
/// #[derive(Component)]
/// struct Health(f32);
///
/// #[derive(Component)]
/// struct Stunned;
///
/// fn cast(commands: &mut Commands, wizard: Entity) {
///     let weakest = TargetRule::new(|target| Some(-target.get::<Health>()?.0));
///     let not_stunned = TargetRule::new(|target| (!target.contains::<Stunned>()).then_some(0.0));
///     let farthest = TargetRule::new(|target| Some(target.distance));
///     for rule in [weakest, not_stunned, farthest] {
///         commands.spawn((ChainLightning::new(wizard), rule));
///     }
/// }
/// ```
#[derive(Component, Clone)]
pub struct TargetRule(pub(super) Arc<ScoreFn>);

type ScoreFn = dyn Fn(&TargetCandidate) -> Option<f32> + Send + Sync;

impl TargetRule {
    /// Creates a rule from a function that returns a target's score, or `None` to reject the target.
    pub fn new(score: impl Fn(&TargetCandidate) -> Option<f32> + Send + Sync + 'static) -> Self {
        Self(Arc::new(score))
    }
}

impl fmt::Debug for TargetRule {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("TargetRule").finish_non_exhaustive()
    }
}

/// A target that a [`TargetRule`] is asked about.
///
/// Its methods can read any component, except those that the effect's own system writes. The built-in effects
/// write their own component, and a beam or storm also writes [`Lightning`](crate::Lightning).
#[non_exhaustive]
pub struct TargetCandidate<'a> {
    /// The target's entity.
    pub entity: Entity,
    /// The target's position in world space.
    pub position: Vec2,
    /// The straight distance from the start of the hop to the target, or to its edge if it has a
    /// [`TargetRadius`](crate::TargetRadius). For a storm, it is measured from where the strike would land.
    pub distance: f32,
    /// Whether the weapon has this target already, and is checking whether to keep it. A beam that stuns its
    /// targets, and avoids stunned ones, needs this.
    pub is_current: bool,
    pub(super) components: FilteredEntityRef<'a, 'a>,
    pub(super) weapon: FilteredEntityRef<'a, 'a>,
}

impl TargetCandidate<'_> {
    /// Returns the target's component `C`, if it has one.
    pub fn get<C: Component>(&self) -> Option<&C> {
        self.components.get()
    }

    /// Returns whether the target has the component `C`.
    pub fn contains<C: Component>(&self) -> bool {
        self.components.contains::<C>()
    }

    /// Returns the weapon's component `C`, if it has one.
    pub fn weapon<C: Component>(&self) -> Option<&C> {
        self.weapon.get()
    }
}
