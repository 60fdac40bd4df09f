//! The `LightningScale` component.

use bevy::prelude::*;

use crate::util::warnings::Warnings;

const MAX_SCALE: f32 = 1000.0;

/// Makes a lightning look bigger or smaller, and leaves its ends where they are. Use it to show that a weapon
/// has been upgraded. It is from 0 to 1,000. Default 1.
///
/// It multiplies the same sizes as [`LightningStyle::scaled`](crate::LightningStyle::scaled), and also the
/// width of a texture and the radius of a light. It does not change the style, so it also works on a
/// [`LightningPreset`](crate::LightningPreset) that other lightnings share. Ranges stay as they are.
///
/// Add it to a lightning, an effect such as a chain, or an aura.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn upgrade(commands: &mut Commands, weapon: Entity, level: u32) {
///     commands.entity(weapon).insert(LightningScale(1.0 + 0.25 * level as f32));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[type_path = "bevy_lightning"]
pub struct LightningScale(pub f32);

impl Default for LightningScale {
    fn default() -> Self {
        Self(1.0)
    }
}

impl LightningScale {
    /// An entity's clamped scale, or 1 if it has none.
    #[inline]
    pub(crate) fn factor(scale: Option<&Self>, entity: Entity, warnings: &Warnings) -> f32 {
        scale.map_or(1.0, |scale| {
            let limited = warnings.clamped(entity, &scale.0, |factor, errors| {
                errors.limit("LightningScale", factor, 0.0..=MAX_SCALE, 1.0);
            });
            limited.abs()
        })
    }
}
