//! Textures, tints, auras, flat and uneven bolts, and clouds.

mod auras;
mod clouds;
mod flat;
mod images;
mod speeds;
mod textures;
mod tints;

use bevy::{
    asset::RenderAssetUsages,
    image::{ImageSampler, ToExtents},
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
};

use crate::support::*;

/// An image with nearest sampling, drawn as rows of `r`, `g`, `b`, `w` and `.` for clear.
fn image_of(rows: &[&str]) -> Image {
    let color = |pixel: u8| match pixel {
        b'r' => [255, 0, 0, 255],
        b'g' => [0, 255, 0, 255],
        b'b' => [0, 0, 255, 255],
        b'w' => [255; 4],
        _ => [0; 4],
    };
    let size = Extent3d {
        width: rows[0].len() as u32,
        height: rows.len() as u32,
        depth_or_array_layers: 1,
    };
    let data = rows.concat().bytes().flat_map(color).collect();
    let mut image = Image::new(
        size,
        TextureDimension::D2,
        data,
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    );
    image.sampler = ImageSampler::nearest();
    image
}

/// An image with nearest sampling, whose pixels `paint` gives from their x and y.
fn painted(size: UVec2, paint: impl Fn(u32, u32) -> [u8; 4]) -> Image {
    let mut image = image_of(&["."]);
    image.resize(size.to_extents());
    let pixels = (0..size.y).flat_map(|y| (0..size.x).map(move |x| (x, y)));
    image.data = Some(pixels.flat_map(|(x, y)| paint(x, y)).collect());
    image
}

/// The letters at every 50th pixel along the test lightning, at a height.
fn row(picture: &Picture, y: f32) -> String {
    (0..6).map(|index| letter(picture.at((-125.0 + 50.0 * index as f32, y)))).collect()
}

/// The rectangle around all that is lit, or `None` in the dark.
fn lit_area(picture: &Picture) -> Option<Rect> {
    let lit = picture.samples().filter(|(_, color)| color.blue > 0.05);
    lit.map(|(point, _)| Rect::from_corners(point, point)).reduce(|all, point| all.union(point))
}

fn add_image(stage: &mut Stage, image: Image) -> Handle<Image> {
    stage.world_mut().resource_mut::<Assets<Image>>().add(image)
}

/// The picture once new images and shaders are ready.
fn settled(stage: &mut Stage) -> Picture {
    stage.warm_up();
    stage.shoot();
    stage.shoot()
}

/// The letter of [`image_of`] for a colour, or `?` for a mixture.
fn letter(color: LinearRgba) -> char {
    match [color.red, color.green, color.blue]
        .map(|it| (it > 0.9).then_some(1).or((it < 0.02).then_some(0)))
    {
        [Some(0), Some(0), Some(0)] => '.',
        [Some(1), Some(0), Some(0)] => 'r',
        [Some(0), Some(1), Some(0)] => 'g',
        [Some(0), Some(0), Some(1)] => 'b',
        [Some(1), Some(1), Some(1)] => 'w',
        _ => '?',
    }
}

/// A straight style with one bolt, which is at its brightest on a new clock.
fn one_straight_bolt(change: impl FnOnce(&mut Look)) -> LightningStyle {
    let mut style = straight_style(change);
    style.animation = style.animation.with_bolts(1).with_lifetime(1000.0);
    style
}

fn set_clock(stage: &mut Stage, entity: Entity, seconds: f32) {
    stage.entity(entity).insert(LightningClock::at(Duration::from_secs_f32(seconds)));
}
