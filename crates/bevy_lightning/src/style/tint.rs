//! The `LightningTint` component.

use bevy::prelude::*;

use crate::util::warnings::Warnings;

const MAX_CHANNEL: f32 = 20.0;

/// Multiplies a lightning's colours and alpha, as `Sprite::color` does for an image. The default is white,
/// which changes nothing.
///
/// Use it to give one white or grey style each team's colour, or lower its alpha to fade a lightning out. The
/// linear colour channels can be from 0 to 20, and alpha from 0 to 1.
///
/// The tint also applies to the lightning's sparks, its [`LightningTexture`](crate::LightningTexture) and the
/// light that it casts. It does not affect hit tests, so a fully transparent bolt still hits. At a lower
/// alpha, pixel art and flat bolts stay opaque, and get darker or thinner instead.
///
/// A storm, chain, beam or discharge passes its tint on to its lightnings, including those that it has
/// already spawned.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn cast(commands: &mut Commands, wizard: Entity, team_color: Color) {
///     let white = LightningStyle::default().with_color(Color::WHITE);
///     commands.spawn((ChainLightning::new(wizard), white, LightningTint(team_color)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
pub struct LightningTint(pub Color);

impl LightningTint {
    /// The linear factors of an entity's tint, or ones if it has none.
    #[inline]
    pub(crate) fn factors(tint: Option<&Self>, entity: Entity, warnings: &Warnings) -> Vec4 {
        let Some(tint) = tint else { return Vec4::ONE };
        let clamped = warnings.clamped(entity, &tint.0.to_linear().to_vec4(), |color, errors| {
            // Converting from another colour space may miss 0 by a rounding error.
            for (channel, max) in
                color.as_mut().iter_mut().zip([MAX_CHANNEL, MAX_CHANNEL, MAX_CHANNEL, 1.0])
            {
                errors.limit("LightningTint", channel, -0.001..=max, 1.0);
            }
        });
        clamped.max(Vec4::ZERO)
    }
}
