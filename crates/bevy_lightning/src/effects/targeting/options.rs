//! The `Targeting` component.

use bevy::prelude::*;
use lightning_core::limits::RangeErrors;

use crate::{
    components::{endpoint::Endpoint, rules::LightningLayers},
    util::hierarchy::{Hierarchy, MAX_ANCESTORS},
};

/// The common rules by which one weapon chooses its targets. Add it to a [`LightningPlayer`](crate::LightningPlayer),
/// a [`ChainLightning`](crate::ChainLightning), a [`ChainBeam`](crate::ChainBeam), a [`Storm`](crate::Storm) that
/// seeks, or [an effect of your own](crate::kit).
///
/// The default changes nothing. For a rule that reads your own components, add a
/// [`TargetRule`](crate::TargetRule).
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity, hostage: Entity) {
///     let targeting = Targeting::default()
///         .with_cone(Vec2::X, 60.0)
///         .with_excluded([hostage])
///         .with_caster_team(true);
///     commands.spawn((ChainLightning::new(wizard), targeting));
/// }
/// ```
#[derive(Component, Clone, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning"]
pub struct Targeting {
    /// The direction of the cone's axis. Default `Vec2::X`.
    ///
    /// It is in the local space of the caster, so the cone turns and is mirrored with the caster. If the weapon
    /// starts at a point, it is in the local space of the weapon's own entity.
    pub cone_direction: Vec2,
    /// The full angle of the cone, from 0 to 360 degrees. The default of 360 is no limit.
    ///
    /// The cone limits the hops that leave the caster. Later hops go in any direction, and so does a hop once it
    /// has jumped to a conductor in the cone. A storm ignores the cone.
    pub cone_degrees: f32,
    /// The entities that are never chosen, as targets or as conductors. This overrules a chain's
    /// [`first_target`](field@crate::ChainLightning::first_target).
    #[entities]
    pub excluded: Vec<Entity>,
    /// Whether the weapon takes the [`LightningLayers`] of its caster, so that the same spell works for both
    /// sides. Default false.
    ///
    /// The layers are those of the caster or of its nearest ancestor that has some. They are copied to the
    /// weapon's entity. If the weapon starts at a point, its parent counts as the caster.
    pub uses_caster_team: bool,
    /// Whether the weapon prefers targets that no other lightning is about to hit. Use it so that a volley does
    /// not waste all its shots on one enemy. Default false.
    ///
    /// A target is taken while a strike or hop is growing towards it, while a storm has announced a strike at it,
    /// and while a beam is linked to it. If all targets in range are taken, the least busy one is chosen.
    pub avoids_taken_targets: bool,
}

lightning_core::setters!(Targeting {
    with_caster_team => uses_caster_team: bool,
    with_avoids_taken_targets => avoids_taken_targets: bool,
});

impl Default for Targeting {
    fn default() -> Self {
        Self {
            cone_direction: Vec2::X,
            cone_degrees: 360.0,
            excluded: Vec::new(),
            uses_caster_team: false,
            avoids_taken_targets: false,
        }
    }
}

impl Targeting {
    /// Limits the hops that leave the caster to a cone, which points in `direction` and has the full angle
    /// `degrees`.
    #[must_use]
    pub fn with_cone(self, direction: Vec2, degrees: f32) -> Self {
        Self { cone_direction: direction, cone_degrees: degrees, ..self }
    }

    /// Adds `entities` to those that are never chosen.
    #[must_use]
    pub fn with_excluded(mut self, entities: impl IntoIterator<Item = Entity>) -> Self {
        self.excluded.extend(entities);
        self
    }

    pub(super) fn limit_degrees(degrees: &mut f32, errors: &mut RangeErrors) {
        errors.limit("Targeting::cone_degrees", degrees, 0.0..=360.0, 360.0);
    }
}

/// Returns the layers that `weapon` must take from its caster, if any.
pub fn team_of_caster(
    weapon: Entity,
    start: Endpoint,
    targeting: Option<&Targeting>,
    hierarchy: &impl Hierarchy,
    layers_of: impl Fn(Entity) -> Option<LightningLayers>,
) -> Option<LightningLayers> {
    targeting.filter(|targeting| targeting.uses_caster_team)?;
    let casters =
        core::iter::successors(start.entity().or(Some(weapon)), |it| hierarchy.parent(*it));
    casters.take(MAX_ANCESTORS).filter(|caster| *caster != weapon).find_map(layers_of)
}
