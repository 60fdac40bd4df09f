//! Strikes and chains that keep their entities.

use bevy::prelude::*;

/// Lets a [`Strike`](crate::Strike) or [`ChainLightning`](crate::ChainLightning) keep its entity when
/// it ends, for [`FireLightning`](crate::FireLightning).
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Reusable {
    /// It fires once as it is spawned, like any other.
    #[default]
    FiresAtOnce,
    /// It is dark until it is first fired, like a gun.
    Waits,
}

impl Reusable {
    pub(crate) fn waits(self, firings: u32) -> bool {
        self == Self::Waits && firings == 0
    }
}
