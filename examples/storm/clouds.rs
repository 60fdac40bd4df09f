//! Banks of cloud that the strikes light from within. A game would load their images, which are painted here.

use bevy::{
    asset::RenderAssetUsages,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};
use bevy_lightning::prelude::*;
use lightning_core::derive_seed;

const PIXELS: UVec2 = UVec2::new(640, 200);

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_clouds);
}

fn spawn_clouds(mut images: ResMut<Assets<Image>>, mut commands: Commands) {
    // From far to near. The nearest bank hides where the strikes start.
    let banks =
        [(9.0, 560.0, -6.0, 0.3, 0.7), (6.0, 400.0, -5.0, 0.25, 1.0), (4.5, 290.0, 2.0, 0.21, 1.3)];
    for (seed, (billows, height, z, grey, intensity)) in (1..).zip(banks) {
        let sprite = Sprite {
            color: Color::srgb(0.92 * grey, 0.96 * grey, 1.4 * grey),
            custom_size: Some(vec2(1300.0, height)),
            ..Sprite::from_image(images.add(paint_cloud(seed, billows)))
        };
        let cloud = LightningCloud::default().with_radius(560.0).with_intensity(intensity);
        commands.spawn((
            Name::new("cloud"),
            sprite,
            cloud,
            Transform::from_xyz(0.0, 362.0 - height / 2.0, z),
        ));
    }
}

/// A bank that is solid at the top and ragged below, as it looks when it is lit from behind. Light comes
/// through where it is thin. `billows` is how many large ones fit across it.
fn paint_cloud(seed: u64, billows: f32) -> Image {
    let pixels = (0..PIXELS.y)
        .flat_map(|y| (0..PIXELS.x).map(move |x| uvec2(x, y).as_vec2() / PIXELS.as_vec2()));
    let colors = pixels.flat_map(|uv| {
        let point = uv * vec2(billows, 0.45 * billows);
        let point =
            point + 0.3 * vec2(noise(seed + 10, 1.7 * point), noise(seed + 20, 1.7 * point));
        let (thickness, below) =
            (billowy_noise(seed, point), billowy_noise(seed, point + Vec2::Y * 0.06));
        let density = 0.6 * thickness + 1.2 - 1.9 * uv.y;
        let alpha = (density * 3.5).clamp(0.0, 1.0).min(8.0 * (1.0 - uv.y));
        let light = (1.0 - 0.62 * thickness + 1.1 * (thickness - below) + 0.2 * (1.0 - alpha))
            .clamp(0.4, 1.0);
        Srgba::new(light, light, light, alpha * alpha * (3.0 - 2.0 * alpha)).to_u8_array()
    });
    let size = Extent3d { width: PIXELS.x, height: PIXELS.y, depth_or_array_layers: 1 };
    Image::new(
        size,
        TextureDimension::D2,
        colors.collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    )
}

/// Round lumps of several sizes, from about 0 to 1.
fn billowy_noise(seed: u64, point: Vec2) -> f32 {
    let octave = |index: i32| {
        let turned = Vec2::from_angle(1.1 * index as f32).rotate(point);
        noise(seed + 100 * index as u64, turned * 2.1_f32.powi(index)).abs() * 0.52_f32.powi(index)
    };
    (0..5).map(octave).sum()
}

/// Gradient noise, from about -0.7 to 0.7.
fn noise(seed: u64, point: Vec2) -> f32 {
    let (cell, within) = (point.floor(), point - point.floor());
    let corner = |offset: Vec2| {
        let IVec2 { x, y } = (cell + offset).as_ivec2();
        let bits = derive_seed(seed, u64::from(x as u32) << 32 | u64::from(y as u32));
        (vec2(f32::from(bits as i16), f32::from((bits >> 16) as i16)) / 28_000.0)
            .dot(within - offset)
    };
    let fade = within * within * (3.0 - 2.0 * within);
    corner(Vec2::ZERO)
        .lerp(corner(Vec2::X), fade.x)
        .lerp(corner(Vec2::Y).lerp(corner(Vec2::ONE), fade.x), fade.y)
}
