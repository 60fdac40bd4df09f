mod builtin;
pub mod color;
pub mod flashing;
pub mod look;
pub mod pixels;
pub mod resolved;
pub mod sparks;
pub mod units;

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Shape, limits::Faults};

use self::{look::Look, pixels::Pixels, sparks::Sparks};

pub fn plugin(app: &mut App) {
    app.add_plugins(flashing::plugin)
        .register_type::<LightningStyle>()
        .register_type::<units::LightningUnits>()
        .init_resource::<units::LightningUnits>();
}

/// Everything about how a lightning looks. It is a component, and the asset in a preset file.
///
/// A change shows in the same frame. A value out of range is clamped, with one warning. Its sizes
/// are in style units: world units times [`LightningUnits`](crate::LightningUnits) and its entity's scale.
#[derive(Asset, Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct LightningStyle {
    /// How crooked and how detailed a bolt is.
    pub shape: Shape,
    /// How it forks.
    pub branches: Branches,
    /// How bolts follow one another and move.
    pub animation: Animation,
    /// Colours, widths and blending.
    pub look: Look,
    /// What flies from where it lands.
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
    /// This style with a halo of one colour, from end to end and from birth to death. Sparks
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

    pub(crate) fn limit(&mut self, faults: &mut Faults) {
        self.shape.limit(faults);
        self.branches.limit(faults);
        self.animation.limit(faults);
        self.look.limit(faults);
        self.sparks.limit(faults);
        self.pixels.limit(faults);
    }
}
