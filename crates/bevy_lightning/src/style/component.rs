//! The `LightningStyle` component.

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Detail, Offset, Shape, limits::RangeErrors};

use super::{look::Look, pixels::Pixels, sparks::Sparks};

/// Everything about how a lightning looks. It is a component, and the asset in a preset file.
///
/// A change shows in the same frame. A value out of range is clamped, with one warning. Its sizes
/// are in style units: world units times [`LightningUnits`](crate::LightningUnits) and its entity's scale.
#[derive(Asset, Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::style"]
pub struct LightningStyle {
    /// How crooked and how detailed a bolt is.
    pub shape: Shape,
    /// How it forks.
    pub branches: Branches,
    /// How bolts follow one another and move.
    pub animation: Animation,
    /// Colours, widths and blending.
    pub look: Look,
    /// The sparks that fly from where a bolt lands.
    pub sparks: Sparks,
    /// Whether it is pixel art.
    pub pixels: Pixels,
}

lightning_core::setters!(LightningStyle {
    with_shape => shape: Shape,
    with_branches => branches: Branches,
    with_animation => animation: Animation,
    with_look => look: Look,
    with_sparks => sparks: Sparks,
    with_pixels => pixels: Pixels,
});

impl LightningStyle {
    /// Returns this style with a halo of one colour, along its whole length and lifetime. Sparks
    /// that had the halo's colour, as in [`pixel`](Self::pixel), take the new one too.
    #[must_use]
    pub fn with_color(mut self, color: impl Into<Srgba>) -> Self {
        let color: Srgba = color.into();
        if self.sparks.color == self.look.glow_color {
            self.sparks.color = color;
        }
        self.look.glow_color = color;
        self.look.along.end_glow_color = None;
        self.look.over_life.end_glow_color = None;
        self
    }

    /// Returns this style with all its sizes multiplied by `factor`: widths, flares, sparks, art pixels, and
    /// any offset or threshold that is a size. Use it for a big and a small version of one spell.
    #[must_use]
    pub fn scaled(mut self, factor: f32) -> Self {
        let Self { shape, look, sparks, pixels, .. } = &mut self;
        let sizes = [
            &mut look.core_width,
            &mut look.glow_width,
            &mut look.flare,
            &mut sparks.speed,
            &mut sparks.gravity,
            &mut sparks.width,
            &mut pixels.size,
        ];
        sizes.into_iter().for_each(|size| *size *= factor);
        if let Offset::World(size) = &mut shape.offset {
            *size *= factor;
        }
        if let Detail::Threshold(size) = &mut shape.detail {
            *size *= factor;
        }
        self
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        self.shape.limit(errors);
        self.branches.limit(errors);
        self.animation.limit(errors);
        self.look.limit(errors);
        self.sparks.limit(errors);
        self.pixels.limit(errors);
    }
}
