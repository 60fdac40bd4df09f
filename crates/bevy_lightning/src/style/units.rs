//! The scale from a style's sizes to the world.

use bevy::prelude::*;
use lightning_core::limits::MAX_SIZE;

use crate::util::warnings::Warnings;

/// The world size of one unit of a style, above 0 and up to 1,000,000. Default 1.
///
/// Styles are designed for one pixel per unit. A game with 50 pixels per metre sets 0.02, and gets
/// the same picture, routes and hits from them. Positions, ranges and obstacles stay in world
/// units.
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
            "`LightningUnits` is {}, but must be above 0 and at most {MAX_SIZE}; 1 is used",
            self.0
        );
        warnings.once("LightningUnits", message);
        scale
    }
}
