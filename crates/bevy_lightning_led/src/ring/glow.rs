//! The sprites that show each pixel's light: its lens, the glare around it, and the spill on the
//! board and beyond.

use bevy::{
    asset::RenderAssetUsages,
    image::ImageSampler,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

use super::{board::LAYER_SPACING, component::NeoPixelRing};
use crate::flicker_style::clamp_exposure;

const IMAGE_SIZE: u32 = 96;

#[derive(Resource)]
pub struct GlowImages {
    disc: Handle<Image>,
    haze: Handle<Image>,
}

impl FromWorld for GlowImages {
    fn from_world(world: &mut World) -> Self {
        let mut images: Mut<Assets<Image>> = world.resource_mut();
        Self {
            disc: images.add(radial_gradient(|distance| {
                SmoothStepCurve.sample_clamped((1.0 - distance) / 0.3)
            })),
            haze: images.add(radial_gradient(|distance| {
                (1.0 - distance * distance).powi(3) / (1.0 + 26.0 * distance * distance)
            })),
        }
    }
}

/// White, with an opacity that depends on the distance from the centre.
fn radial_gradient(opacity: fn(f32) -> f32) -> Image {
    let size = Extent3d { width: IMAGE_SIZE, height: IMAGE_SIZE, depth_or_array_layers: 1 };
    // Eight bits of linear opacity would show rings at the faint edge.
    let mut image = Image::new_fill(
        size,
        TextureDimension::D2,
        &[0; 8],
        TextureFormat::Rgba16Float,
        RenderAssetUsages::RENDER_WORLD,
    );
    image.sampler = ImageSampler::linear();
    for (x, y) in (0..IMAGE_SIZE * IMAGE_SIZE).map(|texel| (texel % IMAGE_SIZE, texel / IMAGE_SIZE))
    {
        let distance =
            ((UVec2::new(x, y).as_vec2() + 0.5) * 2.0 / IMAGE_SIZE as f32 - 1.0).length().min(1.0);
        image
            .set_color_at(x, y, Color::WHITE.with_alpha(opacity(distance)))
            .expect("the texel is inside the image");
    }
    image
}

/// The four sprites of a pixel, from back to front.
#[derive(Clone, Copy)]
enum GlowLayer {
    Spill,
    Glare,
    Lens,
    /// The middle of the lens, which burns out to white when it is overexposed.
    Die,
}

impl GlowLayer {
    /// Spill lights what is behind the ring. Over the black board it would look like fog.
    fn z(self, top_of_board: f32) -> f32 {
        match self {
            Self::Spill => -LAYER_SPACING,
            _ => top_of_board + LAYER_SPACING * f32::from(self as u8),
        }
    }
}

/// One of the sprites of pixel `index`.
#[derive(Component)]
pub struct GlowSprite {
    index: usize,
    layer: GlowLayer,
}

pub fn pixel_sprites(
    images: &GlowImages,
    index: usize,
    position: Vec3,
    package: f32,
) -> [impl Bundle; 4] {
    [
        (GlowLayer::Spill, &images.haze, 11.0),
        (GlowLayer::Glare, &images.haze, 4.4),
        (GlowLayer::Lens, &images.disc, 0.92),
        (GlowLayer::Die, &images.haze, 2.3),
    ]
    .map(|(layer, image, size)| {
        (
            GlowSprite { index, layer },
            Sprite {
                image: image.clone(),
                color: Color::NONE,
                custom_size: Some(Vec2::splat(size * package)),
                ..default()
            },
            Transform::from_translation(position.with_z(layer.z(position.z))),
        )
    })
}

pub fn update_glow_sprites(
    rings: Query<&NeoPixelRing>,
    mut lights: Query<(&GlowSprite, &ChildOf, &mut Sprite)>,
) {
    for (&GlowSprite { index, layer }, child_of, mut sprite) in &mut lights {
        let Some(ring) = rings.get(child_of.parent()).ok().filter(|ring| index < ring.count())
        else {
            continue;
        };
        let exposure = clamp_exposure(ring.exposure);
        let light = ring.light(index) * exposure;
        let strength = light.max_element();
        let hue = light / strength.max(f32::MIN_POSITIVE);
        // Light past what the screen can show keeps its hue, and goes into the haze.
        let (color, opacity) = match layer {
            GlowLayer::Spill => (hue, 0.17 * strength / (1.0 + 0.4 * strength)),
            GlowLayer::Glare => (hue, 1.5 * strength / (1.0 + 1.2 * strength)),
            GlowLayer::Lens => {
                // The unlit lens shows through faint light.
                let opacity = (8.0 * strength).min(1.0);
                (hue * strength.min(1.0) / opacity.max(f32::MIN_POSITIVE), opacity)
            }
            GlowLayer::Die => {
                let excess = strength - strength / exposure.max(1.0);
                ((2.5 * hue).min(Vec3::ONE).lerp(Vec3::ONE, 0.5), 1.1 * excess / (0.9 + excess))
            }
        };
        sprite.color = LinearRgba::from_vec4(color.extend(opacity.min(1.0))).into();
    }
}
