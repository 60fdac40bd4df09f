//! `Reusable`, for pooling strikes and chains.

use bevy::prelude::*;

/// Keeps the entity of a [`Strike`](crate::Strike) or [`ChainLightning`](crate::ChainLightning)
/// when it ends, so that [`FireLightning`](crate::FireLightning) can start it again.
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::decide::reuse"]
pub enum Reusable {
    /// It fires as soon as it is spawned, as it would without this component.
    #[default]
    FiresAtOnce,
    /// It is dark until it is first fired, like a gun.
    Waits,
}

impl Reusable {
    pub(crate) fn is_waiting(self, firings: u32) -> bool {
        self == Self::Waits && firings == 0
    }
}
