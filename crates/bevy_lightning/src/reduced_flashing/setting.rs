//! The `ReducedFlashing` accessibility setting.

use bevy::prelude::*;

use super::rules::FlashRules;

/// Limits flashing for photosensitive players. Tie it to an accessibility menu. Default off.
///
/// While it is on, lightning and its sparks and lights flash no more than three times in a real second,
/// in any scene and at any game speed. Bolts cross-fade slowly, and jitter, writhing and restrikes
/// stop. Whatever would still flicker is smoothed into a steady light. Gameplay events keep their timing.
/// It is no guarantee of medical safety.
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
