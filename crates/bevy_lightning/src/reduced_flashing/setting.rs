//! The `ReducedFlashing` accessibility setting.

use bevy::prelude::*;

use super::rules::FlashRules;

/// A resource that limits flashing, for photosensitive players. Offer it as an option in your accessibility
/// menu. It is off by default.
///
/// While it is on, lightning and its sparks and lights flash no more than three times per second of real
/// time, in any scene and at any game speed. Bolts cross-fade slowly, they do not jitter or writhe, and a
/// strike flashes only once. Anything that would still flicker is smoothed into a steady light.
///
/// Gameplay events keep their timing. Hit tests follow the bolts as they are drawn, so their results can
/// change. To limit your own effects in the same way, use a [`FlashLimiter`](crate::FlashLimiter).
///
/// This setting is not a guarantee of medical safety.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn toggle_reduced_flashing(mut reduced: ResMut<ReducedFlashing>) {
///     reduced.0 = !reduced.0;
/// }
/// ```
#[derive(Resource, Clone, Copy, Debug, Default, PartialEq, Eq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning::flashing"]
pub struct ReducedFlashing(pub bool);

impl ReducedFlashing {
    /// The rules that the rest of the plugin follows under this setting.
    #[inline]
    pub(crate) fn rules(self) -> &'static FlashRules {
        if self.0 { &FlashRules::REDUCED } else { &FlashRules::NORMAL }
    }
}
