//! The `ReducedFlashing` accessibility setting.

use bevy::prelude::*;

use super::rules::FlashRules;

/// A resource that limits flashing, for photosensitive players. Offer it as an option in your accessibility
/// menu. It is off by default.
///
/// While it is on, a shader limits each pixel of the lightning and its sparks to three flashes per second of real
/// time, and its lights dim at most once a second. Bolts cross-fade slowly, they do not jitter or writhe, and a
/// strike flashes only once. Anything that would still flicker is smoothed into a steady light.
///
/// A background that is not black, bloom, lighting crates and other compositing spaces can still make some
/// pixels flash faster. `docs/flashing.md` in the repository lists what is tested.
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
