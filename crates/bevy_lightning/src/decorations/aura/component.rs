//! The `LightningAura` component.

use bevy::prelude::*;
use lightning_core::{Animation, Branches, Detail, Offset, Shape, limits::RangeErrors};

use crate::{
    decorations::parts::Decoration,
    style::{component::LightningStyle, look::Look, ramp::Ramp},
};

const MAX_ARCS: u32 = 64;

/// Makes small arcs crawl along the outline of this entity's `Sprite` or `Mesh2d`, so that it looks shocked
/// or charged. Remove the component to end the effect.
///
/// The arcs use the entity's [`LightningStyle`] if it has one, and otherwise [`LightningAura::style`]. They
/// also use its [`LightningTint`](crate::LightningTint), [`LightningTexture`](crate::LightningTexture),
/// [`LightningScale`](crate::LightningScale), [`LightningClock`](crate::LightningClock), visibility and
/// `RenderLayers`. Scaling the entity scales the outline, but not the width of the arcs.
///
/// An aura is only visual. Hit tests do not find it, it casts no light, and it ignores obstacles.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn shock(commands: &mut Commands, goblin: Entity) {
///     commands.entity(goblin).insert(LightningAura::default().with_arcs(5));
/// }
/// ```
///
/// # The outline
///
/// - For a `Sprite`, the arcs follow the largest painted area of its image, which may be translucent. The
///   sprite's atlas frame, `rect`, flips, anchor, custom size and scaling mode all apply. A sliced or tiled
///   image is treated as if it were stretched.
/// - They follow the sprite's rectangle instead if it has no image, or if the image is a render target, is
///   compressed or is not kept in the main world.
/// - On an entity with no `Sprite`, they follow the outline of its `Mesh2d`, of which up to 16,384 triangles are read.
///
/// The outline of each atlas frame is traced once, on a grid of up to 64 by 64, and again if its image changes. More
/// and shorter arcs follow a detailed shape better.
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Transform, Visibility)]
#[non_exhaustive]
pub struct LightningAura {
    /// How many arcs there are, from 0 to 64. Default 3.
    pub arcs: u32,
    /// The maximum length of an arc, as a fraction of the outline's length, from 0.01 to 0.5. Default 0.24.
    pub length: f32,
    /// How fast the arcs move along the outline, in laps per second, from 0 to 10. Default 0.35.
    pub speed: f32,
    /// The seed for the random places and shapes of the arcs. Auras with the same seed look the same. With
    /// the default of `None`, each entity looks different.
    pub seed: Option<u64>,
    /// The entity whose outline the arcs follow. With the default of `None`, it is this entity. See
    /// [`LightningAura::on`].
    #[entities]
    #[reflect(default)]
    pub body: Option<Entity>,
}

lightning_core::setters!(LightningAura {
    with_arcs => arcs: u32,
    with_length => length: f32,
    with_speed => speed: f32,
    with_seed => seed (some): u64,
});

impl Default for LightningAura {
    fn default() -> Self {
        Self { arcs: 3, length: 0.24, speed: 0.35, seed: None, body: None }
    }
}

impl LightningAura {
    /// Creates an aura that follows the outline of `body`, to spawn as an entity of its own.
    ///
    /// The aura then has a style, tint, texture and clock of its own. Use it for a body that may have those
    /// for another purpose, such as a turret with a lightning weapon. Make the aura a child of `body`, so
    /// that it is despawned with it.
    ///
    /// # Example
    ///
    /// ```
    /// # use bevy::prelude::*;
    /// # use bevy_lightning::prelude::*;
    /// fn stun(commands: &mut Commands, turret: Entity) -> Entity {
    ///     let golden = LightningAura::style().with_color(Color::srgb(1.0, 0.7, 0.15));
    ///     commands.spawn((LightningAura::on(turret), golden, ChildOf(turret))).id()
    /// }
    /// ```
    pub fn on(body: Entity) -> Self {
        Self { body: Some(body), ..default() }
    }

    /// Returns the style that an aura uses if its entity has no [`LightningStyle`]. Start from it to make
    /// your own aura style.
    ///
    /// It is thin, fast and pale blue, and suits a sprite of about 64 pixels.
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

    pub(crate) fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit_count("LightningAura::arcs", &mut self.arcs, 0..=MAX_ARCS);
        errors.limit("LightningAura::length", &mut self.length, 0.01..=0.5, 0.24);
        errors.limit("LightningAura::speed", &mut self.speed, 0.0..=10.0, 0.35);
    }
}

impl Decoration for LightningAura {
    type Filter = ();

    fn parts(&self) -> usize {
        self.arcs.min(MAX_ARCS) as usize
    }
}
