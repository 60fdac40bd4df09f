//! The `LightningTint` component.

use bevy::prelude::*;

use crate::util::warnings::Warnings;

const MAX_CHANNEL: f32 = 20.0;

/// Multiplies a lightning's colours and alpha, as `Sprite::color` does for an image. The default is white.
///
/// With a white or grey style, one style can serve every team. Lower the alpha to fade a lightning out.
/// Pixel art and flat bolts stay opaque, and grow darker or thinner instead.
/// The tint also applies to its sparks, its [`LightningTexture`](crate::LightningTexture) and the light that
/// it casts, but not to hit tests. An effect passes its tint on, also to lightnings that it has already spawned.
///
/// The linear channels are from 0 to 20, and alpha is from 0 to 1.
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
