//! The `LightningAura` component.

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Detail, Offset, Shape, limits::RangeErrors};

use crate::{
    decorations::parts::Decoration,
    style::{
        component::LightningStyle,
        look::{Look, Ramp},
    },
};

const MAX_ARCS: u32 = 64;

/// Makes small arcs crawl over the outline of this entity, so that it looks shocked or charged.
///
/// For a `Sprite`, the outline is that of the largest opaque area of its image. It follows the atlas frame,
/// `rect`, flips, anchor, custom size and scaling mode. A sliced or tiled image counts as stretched. A sprite
/// with no image is a rectangle, and so is one whose image is compressed or is not kept in the main world.
/// With no sprite, the outline is that of the entity's `Mesh2d`.
///
/// The arcs use the entity's [`LightningStyle`] if it has one, and otherwise [`LightningAura::style`]. The
/// entity's scale moves them, and does not change their widths. They also take its tint, texture,
/// `LightningClock`, visibility and `RenderLayers`. They are only drawn: they hit nothing, cast no light
/// and ignore obstacles.
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shock(commands: &mut Commands, goblin: Entity) {
///     commands.entity(goblin).insert(LightningAura::default()); // Remove it again to end the effect.
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct LightningAura {
    /// How many arcs there are, from 0 to 64. Default 3.
    pub arcs: u32,
    /// The length of the longest arc, as a fraction of the outline, from 0.01 to 0.5. Default 0.24.
    pub length: f32,
    /// How fast the arcs crawl, in outlines a second, from 0 to 10. Default 0.35.
    pub speed: f32,
    /// Auras with the same seed look the same. With the default of `None`, each entity differs.
    pub seed: Option<u64>,
}

lightning_core::setters!(LightningAura { with_arcs => arcs: u32, with_length => length: f32, with_speed => speed: f32 });

impl Default for LightningAura {
    fn default() -> Self {
        Self { arcs: 3, length: 0.24, speed: 0.35, seed: None }
    }
}

impl LightningAura {
    /// The style that an aura has by default: thin, quick and pale blue, for a sprite of about 64 pixels.
    pub fn style() -> LightningStyle {
        LightningStyle::default()
            .with_shape(
                Shape::default()
                    .with_detail(Detail::Generations(4))
                    .with_offset(Offset::Relative(0.14))
                    .with_falloff(1.4),
            )
            .with_branches(
                Branches::default().with_chance(0.2).with_angle_degrees(65.0).with_max_depth(1),
            )
            .with_animation(
                Animation::default().with_bolts(1).with_lifetime(0.22).with_jitter(0.25),
            )
            .with_look(
                Look::default()
                    .with_glow_color(Srgba::rgb_u8(0x55, 0xaa, 0xff))
                    .with_core_width(2.0)
                    .with_glow_width(26.0)
                    .with_intensity(1.8)
                    .with_cooling(0.6)
                    .with_along(Ramp::default().with_widths(0.45, 1.0, 0.45)),
            )
    }

    /// Sets [`seed`](field@Self::seed).
    #[must_use]
    pub fn with_seed(mut self, seed: u64) -> Self {
        self.seed = Some(seed);
        self
    }

    pub(super) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit_count("LightningAura::arcs", &mut self.arcs, 0..=MAX_ARCS);
        errors.limit("LightningAura::length", &mut self.length, 0.01..=0.5, 0.24);
        errors.limit("LightningAura::speed", &mut self.speed, 0.0..=10.0, 0.35);
    }
}

impl Decoration for LightningAura {
    fn parts(&self) -> usize {
        self.arcs.min(MAX_ARCS) as usize
    }
}
