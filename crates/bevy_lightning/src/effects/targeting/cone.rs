//! The cone of a `Targeting`, placed in the world.

use bevy::prelude::*;

use super::options::Targeting;
use crate::util::{hierarchy::affine_2d, warnings::Warnings};

/// Keeps a target that is exactly on the cone's edge inside it, in radians.
const TOLERANCE: f32 = 1e-5;

#[derive(Clone, Copy)]
pub struct Cone {
    apex: Vec2,
    /// Angles are measured in the caster's space, as those of a discharge are.
    to_local: Mat2,
    axis: Vec2,
    half_angle: f32,
}

impl Cone {
    /// Returns `None` if `targeting` allows every direction.
    pub fn new(
        weapon: Entity,
        targeting: &Targeting,
        apex: Vec2,
        caster: &GlobalTransform,
        warnings: &Warnings,
    ) -> Option<Self> {
        let degrees = warnings.clamped(weapon, &targeting.cone_degrees, Targeting::limit_degrees);
        if degrees == 360.0 {
            return None;
        }
        let Some(axis) = targeting.cone_direction.try_normalize() else {
            let message = format_args!(
                "the cone of {weapon} is ignored, because `Targeting::cone_direction` is {}; it must be \
                 finite and not zero",
                targeting.cone_direction
            );
            warnings.once("Targeting::cone_direction", message);
            return None;
        };
        let to_local = affine_2d(caster).matrix2.inverse();
        Some(Self { apex, to_local, axis, half_angle: degrees.to_radians() / 2.0 })
    }

    /// Whether any part of a circle is inside.
    pub fn touches(&self, center: Vec2, radius: f32) -> bool {
        let (offset, distance) = (self.to_local * (center - self.apex), center.distance(self.apex));
        let angle = libm::atan2f(self.axis.perp_dot(offset), self.axis.dot(offset)).abs();
        // Seen from the apex, a circle spans this arcsine to each side. libm gives the same bits on every platform.
        distance <= radius || angle <= self.half_angle + libm::asinf(radius / distance) + TOLERANCE
    }
}
