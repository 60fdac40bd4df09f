//! The scale from a style's sizes to the world.

use bevy::prelude::*;
use lightning_core::limits::MAX_SIZE;

use crate::util::warnings::Warnings;

/// The size of one *style unit* in world units. Set this resource if one world unit in your game is not one
/// pixel.
///
/// All sizes in a [`LightningStyle`](crate::LightningStyle) are in style units, and styles are designed for
/// one pixel per style unit. A game that works in metres, with 50 pixels per metre, sets this to 0.02. It
/// then gets the same picture, routes and hits from the same styles. The scale of a lightning's entity
/// multiplies its style's sizes too.
///
/// Positions, ranges and obstacles are in world units, and are not affected. The value must be above 0 and at
/// most 1,000,000. Default 1.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn setup(mut commands: Commands) {
///     commands.insert_resource(LightningUnits(1.0 / 50.0)); // 50 pixels per metre.
///     commands.spawn(Lightning::between(Vec2::ZERO, Vec2::X * 6.0)); // 6 metres long.
/// }
/// ```
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
pub struct LightningUnits(pub f32);

impl Default for LightningUnits {
    fn default() -> Self {
        Self(1.0)
    }
}

impl LightningUnits {
    /// Returns the scale from style units to world units under `transform`. It is negative if the
    /// transform mirrors.
    #[inline]
    pub(crate) fn scale_at(self, transform: &GlobalTransform, warnings: &Warnings) -> f32 {
        let axes = transform.affine().matrix3;
        let area = axes.x_axis.xy().perp_dot(axes.y_axis.xy());
        let scale = area.abs().sqrt().copysign(area);
        if self.0 > 0.0 && self.0 <= MAX_SIZE {
            return scale * self.0;
        }
        let message = format_args!(
            "`LightningUnits` is {}, but must be above 0 and at most {MAX_SIZE}; 1 is used instead",
            self.0
        );
        warnings.once("LightningUnits", message);
        scale
    }
}
