//! The `ChainBeam` component.

use bevy::prelude::*;
use lightning_core::limits::{MAX_COORDINATE, RangeErrors};

use crate::{
    components::{clock::LightningClock, endpoint::Endpoint},
    effects::chain::component::MAX_HOPS,
    state::spawned::CasterEffect,
    style::{component::LightningStyle, resolved::ResolvedStyle},
};

/// A beam that holds a steady link to a [`ChainTarget`](crate::ChainTarget), another from there to a
/// second target, and so on. Use it for a weapon that does damage for as long as it is held.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// #[derive(Component)]
/// struct Shocked;
///
/// fn arm(commands: &mut Commands, gun: Entity) {
///     commands
///         .spawn(ChainBeam::new(gun).with_range(200.0).with_max_hops(3))
///         .observe(|link: On<ChainLinked>, mut commands: Commands| {
///             commands.entity(link.target).try_insert(Shocked);
///         })
///         .observe(|link: On<ChainUnlinked>, mut commands: Commands| {
///             commands.entity(link.target).try_remove::<Shocked>();
///         });
/// }
/// ```
///
/// It chooses new targets as a [`ChainLightning`](crate::ChainLightning) does, and then keeps them even
/// if a better one comes near. It lets go of a target that dies, leaves the range, goes behind a wall
/// or stops being a target. The targets after that one stay linked if they can still be reached.
///
/// Each link is a continuous [`Lightning`](crate::Lightning) that is a child of this entity, and
/// inherits its style, preset, teams, routing options, z and `RenderLayers`.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, CasterEffect, ResolvedStyle)]
#[non_exhaustive]
pub struct ChainBeam {
    /// Where the first link starts. While an entity here is gone or disabled, the beam has no links.
    #[entities]
    pub from: Endpoint,
    /// The maximum length of a link's path around any obstacles, in world units. Default 300.
    pub range: f32,
    /// The maximum number of targets, from 0 to 1,000. Default 4.
    pub max_hops: u32,
    /// Whether it holds any links. When it is switched off, they are released at once and their bolts
    /// fade out. Default true.
    pub enabled: bool,
    /// Beams with the same seed look the same. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(ChainBeam {
    with_range => range: f32,
    with_max_hops => max_hops: u32,
    with_enabled => enabled: bool,
});

impl Default for ChainBeam {
    fn default() -> Self {
        Self::new(Endpoint::default())
    }
}

impl ChainBeam {
    /// A beam that starts at a point or an entity.
    pub fn new(from: impl Into<Endpoint>) -> Self {
        Self { from: from.into(), range: 300.0, max_hops: 4, enabled: true, seed: None }
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("ChainBeam::range", &mut self.range, 0.0..=MAX_COORDINATE, 300.0);
        errors.limit_count("ChainBeam::max_hops", &mut self.max_hops, 0..=MAX_HOPS);
    }
}
