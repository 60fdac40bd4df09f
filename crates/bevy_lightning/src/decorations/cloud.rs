//! Clouds that light up from within.

use bevy::{
    camera::visibility::RenderLayers, prelude::*, render::renderer::RenderDevice, sprite::Anchor,
};
use lightning_core::{
    Leg,
    internal::Bounds,
    limits::{MAX_SIZE, RangeErrors},
};

use super::{
    parts::{Decoration, Part, Parts},
    sprite_frame::{SpriteFrame, SpriteFrames},
};
use crate::{
    geometry::appearance::can_be_sampled,
    state::{
        appearance::{CloudGlow, MAX_CLOUD_LIGHTS},
        display::DisplayState,
        layer::Role,
        lightning_state::LightningState,
    },
    style::{resolved::ResolvedStyle, tint::LightningTint, units::LightningUnits},
    util::{hierarchy::affine_2d, warnings::Warnings},
};

/// A cloud's light is this much whiter than the halo of its lightning.
const WHITENESS: f32 = 0.35;

/// Makes a cloud's `Sprite` light up from within, around the start of each nearby lightning. Use it with a
/// [`Storm`](crate::Storm).
///
/// The light has the pattern of the sprite's image, and ignores `Sprite::color`. So paint the cloud as it
/// looks when it is lit, and darken it with `Sprite::color`. A sliced or tiled image is treated as if it were
/// stretched.
///
/// A cloud is lit by up to three lightnings at once: the brightest nearby ones that share one of its
/// `RenderLayers`. [`ReducedFlashing`](crate::ReducedFlashing) limits this light in the same way as it limits
/// the bolts.
///
/// # Example
///
/// ```
/// # use bevy::prelude::*;
/// # use bevy_lightning::prelude::*;
/// fn spawn_cloud(mut commands: Commands, assets: Res<AssetServer>) {
///     let mut sprite = Sprite::from_image(assets.load("cloud.png"));
///     sprite.color = Color::srgb(0.15, 0.15, 0.2);
///     commands.spawn((sprite, LightningCloud::default(), Transform::from_xyz(0.0, 300.0, 1.0)));
/// }
/// ```
#[derive(Component, Clone, Copy, Debug, PartialEq, Reflect)]
#[reflect(Component, Clone, Debug, Default, PartialEq)]
#[require(Sprite)]
#[non_exhaustive]
pub struct LightningCloud {
    /// How far the light spreads through the cloud, in style units, from 0 to 1,000,000. Default 500.
    pub radius: f32,
    /// A multiplier on the light's brightness, from 0 to 20. With the default of 1, the part of the cloud
    /// next to a flash is as bright as its image.
    pub intensity: f32,
}

lightning_core::setters!(LightningCloud { with_radius => radius: f32, with_intensity => intensity: f32 });

impl Default for LightningCloud {
    fn default() -> Self {
        Self { radius: 500.0, intensity: 1.0 }
    }
}

impl LightningCloud {
    fn limit(&mut self, errors: &mut RangeErrors) {
        errors.limit("LightningCloud::radius", &mut self.radius, 0.0..=MAX_SIZE, 500.0);
        errors.limit("LightningCloud::intensity", &mut self.intensity, 0.0..=20.0, 1.0);
    }
}

impl Decoration for LightningCloud {
    type Filter = ();

    fn parts(&self) -> usize {
        1
    }
}

/// The start of a lightning that is being drawn.
pub struct Flash {
    position: Vec2,
    color: Vec3,
    layers: RenderLayers,
}

pub fn light_clouds(
    clouds: Query<(
        Entity,
        &LightningCloud,
        &Sprite,
        &Anchor,
        &GlobalTransform,
        &InheritedVisibility,
        Option<&RenderLayers>,
    )>,
    lightnings: Query<
        (
            Entity,
            (&LightningState, &DisplayState),
            &ResolvedStyle,
            &InheritedVisibility,
            Option<&LightningTint>,
            Option<&RenderLayers>,
        ),
        Without<Part>,
    >,
    mut parts: Query<
        (&mut DisplayState, &mut RenderLayers, Option<&mut CloudGlow>),
        (With<Part>, Without<LightningCloud>),
    >,
    (all_parts, frames): (Res<Parts<LightningCloud>>, SpriteFrames),
    (units, warnings): (Res<LightningUnits>, Res<Warnings>),
    device: Option<Res<RenderDevice>>,
    mut flashes: Local<Vec<Flash>>,
    mut commands: Commands,
) {
    flashes.clear();
    for (entity, (simulated, display), style, visibility, tint, layers) in &lightnings {
        let (state, tint) =
            (display.or(simulated), LightningTint::factors(tint, entity, &warnings));
        let brightness =
            state.bolts(style).fold(0.0, |brightest, bolt| bolt.brightness.max(brightest));
        if let Some(leg) = state
            .course
            .legs()
            .first()
            .filter(|_| brightness > 0.0 && visibility.get() && state.role != Role::Invisible)
        {
            let glow = style.glow.at_source.xyz();
            let hue = (glow / glow.max_element().max(1e-6)).lerp(Vec3::ONE, WHITENESS);
            let color = hue * tint.xyz() * tint.w * brightness * style.intensity.min(2.0);
            flashes.push(Flash {
                position: leg.start,
                color,
                layers: layers.cloned().unwrap_or_default(),
            });
        }
    }
    flashes.sort_by(|a, b| b.color.max_element().total_cmp(&a.color.max_element()));

    let unit = units.scale_at(&GlobalTransform::IDENTITY, &warnings);
    for (entity, cloud, sprite, anchor, transform, visibility, layers) in &clouds {
        let Some(&part) = all_parts.of(entity).first() else { continue };
        let Ok((mut display, mut part_layers, old_glow)) = parts.get_mut(part) else { continue };
        let state = display.state.get_or_insert_default();
        state.course.clear();
        let Some(frame) = frames
            .get(sprite, anchor)
            .filter(|it| visibility.get() && can_be_sampled(it.image, device.as_deref()))
        else {
            continue;
        };
        let (cloud, layers) =
            (warnings.clamped(entity, cloud, LightningCloud::limit), layers.unwrap_or_default());
        let (middle, mut glow) = unlit_glow(&frame, sprite, transform, cloud.radius * unit);
        let area = Bounds::between(middle.start, middle.end).grown(glow.height / 2.0);
        let mut near = flashes.iter().filter(|flash| {
            area.distance_squared(flash.position) < glow.radius * glow.radius
                && flash.layers.intersects(layers)
        });
        glow.lights = [(); MAX_CLOUD_LIGHTS]
            .map(|()| near.next().map(|flash| (flash.position, flash.color * cloud.intensity)));

        state.z = transform.translation().z;
        state.course.set(glow.lights[0].filter(|_| state.z.is_finite()).map(|_| middle), 1.0);
        part_layers.set_if_neq(layers.clone());
        match old_glow {
            Some(mut old) => *old = glow,
            None => _ = commands.entity(part).try_insert(glow),
        }
    }
}

/// Returns the line through the middle of a sprite from left to right, and the glow that covers the sprite.
fn unlit_glow(
    frame: &SpriteFrame,
    sprite: &Sprite,
    transform: &GlobalTransform,
    radius: f32,
) -> (Leg, CloudGlow) {
    let to_world = affine_2d(transform) * frame.to_local;
    let [start, end] = [0.0, 1.0].map(|x| to_world.transform_point2(vec2(x, 0.5)));
    // A ribbon has the top of its image on its left side, unless the sprite is mirrored.
    let height = -(end - start).normalize_or_zero().perp_dot(to_world.matrix2.y_axis);
    let Rect { mut min, mut max } = frame.rect;
    if height < 0.0 {
        core::mem::swap(&mut min.y, &mut max.y);
    }
    let uv_rect = Vec4::from((min, max - min)) / frame.image.size_f32().xyxy();
    let glow = CloudGlow {
        image: sprite.image.id(),
        uv_rect,
        height: height.abs(),
        radius,
        lights: default(),
    };
    (Leg::new(start, end), glow)
}
