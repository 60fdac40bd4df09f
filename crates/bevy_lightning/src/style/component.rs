//! The `LightningStyle` component.

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Detail, Offset, Shape, limits::RangeErrors};

use super::{impact::Impact, look::Look, pixels::Pixels, sparks::Sparks};

/// Everything about how a lightning looks: its shape, forks, animation, colours and sparks.
///
/// Add it as a component to a lightning, storm, chain, beam, discharge or aura. Start from the default or
/// from a built-in style such as [`tesla`](Self::tesla), and change its fields. A change is visible in the
/// same frame. A value that is out of range is clamped, and logs one warning.
///
/// A style is also an asset, which can be loaded from a `*.lightning.ron` file. See
/// [`LightningPreset`](crate::LightningPreset).
///
/// All sizes in a style are in *style units*. To get a size in world units, multiply it by
/// [`LightningUnits`](crate::LightningUnits) and by the scale of the lightning's entity. By default, one
/// style unit is one world unit.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_lightning(mut commands: Commands) {
///     let mut style = LightningStyle::tesla().with_color(Color::srgb(0.2, 1.0, 0.4));
///     style.look.core_width = 4.0;
///     style.branches.chance = 0.2;
///     commands.spawn((Lightning::between(Vec2::ZERO, Vec2::X * 300.0), style));
/// }
/// ```
#[derive(Asset, Component, Clone, Debug, Default, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
#[type_path = "bevy_lightning::style"]
pub struct LightningStyle {
    /// How jagged and how detailed a bolt is.
    pub shape: Shape,
    /// How often a bolt forks, and the length, angle and brightness of its forks.
    pub branches: Branches,
    /// How many bolts are visible at once, how long each lasts, and how they move.
    pub animation: Animation,
    /// The colours, widths and blend mode.
    pub look: Look,
    /// The sparks that fly from the point where a bolt hits. By default there are none.
    pub sparks: Sparks,
    /// The settings for drawing the lightning as pixel art, which is off by default.
    pub pixels: Pixels,
    /// The ring and the flash where a bolt lands. By default there are none.
    #[reflect(default)]
    pub impact: Impact,
}

lightning_core::setters!(LightningStyle {
    with_shape => shape: Shape,
    with_branches => branches: Branches,
    with_animation => animation: Animation,
    with_look => look: Look,
    with_sparks => sparks: Sparks,
    with_pixels => pixels: Pixels,
    with_impact => impact: Impact,
});

impl LightningStyle {
    /// Returns this style with its halo set to `color`. This is the quickest way to recolour a style.
    ///
    /// The halo then has that colour along its whole length and for its whole lifetime: any halo colour in a
    /// [`Ramp`](crate::Ramp) is removed. If the sparks had the same colour as the halo, as in
    /// [`pixel`](Self::pixel), they get the new colour too.
    #[must_use]
    pub fn with_color(mut self, color: impl Into<Srgba>) -> Self {
        let color: Srgba = color.into();
        if self.sparks.color == self.look.glow_color {
            self.sparks.color = color;
        }
        self.look.glow_color = color;
        for ramp in [&mut self.look.along, &mut self.look.over_life] {
            (ramp.end_glow_color, ramp.glow_gradient) = default();
        }
        self
    }

    /// Returns this style with all its sizes multiplied by `factor`. Use it for a big and a small version of
    /// one spell.
    ///
    /// It scales the core, halo and flare widths, the speed, gravity and width of sparks, the impact, and the size
    /// of art pixels. It also scales an [`Offset::World`] and a [`Detail::Threshold`], which are in style units too.
    #[must_use]
    pub fn scaled(mut self, factor: f32) -> Self {
        let Self { shape, look, sparks, pixels, impact, .. } = &mut self;
        let sizes = [
            &mut look.core_width,
            &mut look.glow_width,
            &mut look.flare,
            &mut sparks.speed,
            &mut sparks.gravity,
            &mut sparks.width,
            &mut pixels.size,
            &mut impact.ring_diameter,
            &mut impact.ring_thickness,
            &mut impact.flash_diameter,
        ];
        let flares = look.source_flare.iter_mut().chain(&mut look.target_flare);
        sizes.into_iter().chain(flares).for_each(|size| *size *= factor);
        if let Offset::World(size) = &mut shape.offset {
            *size *= factor;
        }
        if let Detail::Threshold(size) = &mut shape.detail {
            *size *= factor;
        }
        self
    }

    /// The seconds after which a lightning that was switched off has no bolts left, whether or not flashing is
    /// reduced.
    pub(crate) fn fade_seconds(&self) -> f32 {
        let mut animation = self.animation;
        animation.limit(&mut RangeErrors::default());
        animation.lifetime
    }

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        self.shape.limit(errors);
        self.branches.limit(errors);
        self.animation.limit(errors);
        self.look.limit(errors);
        self.sparks.limit(errors);
        self.pixels.limit(errors);
        self.impact.limit(errors);
    }
}
