//! The `ChainBeam` component.

use bevy::prelude::*;
use lightning_core::limits::{MAX_COORDINATE, RangeErrors};

use crate::{
    components::{clock::LightningClock, endpoint::Endpoint},
    effects::{chain::component::MAX_HOPS, kit::query::Spawner},
    state::spawned::CasterEffect,
    style::component::LightningStyle,
};

/// A continuous beam that links to the nearest [`ChainTarget`](crate::ChainTarget), from there to a second
/// target, and so on.
///
/// Use it for a weapon that deals damage for as long as the player holds the trigger. For a single shot, use
/// [`ChainLightning`](crate::ChainLightning).
///
/// The beam triggers [`LightningHit`](crate::LightningHit) and [`ChainLinked`](crate::ChainLinked) when it
/// links to a target, and [`ChainUnlinked`](crate::ChainUnlinked) when it releases one.
///
/// # Example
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
/// # Targets
///
/// A beam chooses new targets in the same way as a `ChainLightning`. It then keeps them, even if a better
/// target comes near. It makes no new link while its clock stands still.
///
/// It releases a target that is despawned, leaves the range, can no longer be reached because of an obstacle,
/// or stops being a valid target. The targets after that one stay linked if they can still be reached.
///
/// A beam that is saved in a scene keeps its links when it is loaded, with no second `ChainLinked`. With fixed steps,
/// clearing all of a beam's components at once gives no `ChainUnlinked`, because a rollback does that too. Despawn the
/// beam or remove `ChainBeam` instead.
///
/// # Links
///
/// Each link is a continuous [`Lightning`](crate::Lightning) that is a child of this entity, and
/// [inherits](crate::kit#inheritance) its style and options.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility, LightningStyle, LightningClock, CasterEffect)]
#[non_exhaustive]
pub struct ChainBeam {
    /// Where the first link starts. If this is an entity, the beam has no links while that entity is
    /// despawned or disabled.
    #[entities]
    pub from: Endpoint,
    /// The maximum length of one link, in world units, measured along its path around any obstacles. Default
    /// 300.
    pub range: f32,
    /// The maximum number of targets that are linked at once, from 0 to 1,000. Default 4.
    pub max_hops: u32,
    /// Whether the beam is on. Default true.
    ///
    /// When you set it to false, the beam releases all its targets at once, and its bolts fade out.
    pub enabled: bool,
    /// The seed for the random shapes of the bolts. Beams with the same seed look the same. With the default
    /// of `None`, each entity looks different.
    pub seed: Option<u64>,
}

lightning_core::setters!(ChainBeam {
    with_range => range: f32,
    with_max_hops => max_hops: u32,
    with_enabled => enabled: bool,
    with_seed => seed (some): u64,
});

impl Default for ChainBeam {
    fn default() -> Self {
        Self::new(Endpoint::default())
    }
}

impl Spawner for ChainBeam {
    fn source(&self) -> Endpoint {
        self.from
    }

    fn seed(&self) -> Option<u64> {
        self.seed
    }
}

impl ChainBeam {
    /// Creates a beam that starts at `from`, which can be a `Vec2` or an `Entity`.
    pub fn new(from: impl Into<Endpoint>) -> Self {
        Self { from: from.into(), range: 300.0, max_hops: 4, enabled: true, seed: None }
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("ChainBeam::range", &mut self.range, 0.0..=MAX_COORDINATE, 300.0);
        errors.limit_count("ChainBeam::max_hops", &mut self.max_hops, 0..=MAX_HOPS);
    }
}
