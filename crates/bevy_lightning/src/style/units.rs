use bevy::prelude::*;

use crate::{limits::MAX_SIZE, warnings::Warnings};

/// The world size of one unit of a style, above 0 and up to 1,000,000. Default 1.
///
/// Styles are made for a pixel to the unit. A game of 50 pixels to the metre sets 0.02, and gets the
/// same picture, routes and hits from them. Positions, ranges and obstacles stay in world units.
#[derive(Resource, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Resource, Clone, Debug, Default, PartialEq)]
pub struct LightningUnits(pub f32);

impl Default for LightningUnits {
    fn default() -> Self {
        Self(1.0)
    }
}

impl LightningUnits {
    /// The factor on the sizes in a style, which is negative in a mirror.
    #[inline]
    pub(crate) fn scale_at(self, transform: &GlobalTransform, warnings: &Warnings) -> f32 {
        let axes: Mat3A = transform.affine().matrix3;
        let area: f32 = axes.x_axis.xy().perp_dot(axes.y_axis.xy());
        let scale: f32 = area.abs().sqrt().copysign(area);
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
