//! What auras and textures cost, against default lightnings. Each scene has the same 200 sprites.

use bevy::{asset::uuid_handle, image::ToExtents, prelude::*};
use bevy_lightning::{LightningDiagnostics, prelude::*};
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Random;

use crate::{
    Row, Samples,
    rig::{Rig, VIEW, diagnostic},
};

const COUNT: u64 = 200;
const REPEATS: usize = 10;
const FRAMES_PER_TURN: usize = 20;

/// `add` gives each sprite its lightning, which may reach to the given point.
fn scene(add: fn(&mut EntityWorldMut, Vec2)) -> (Rig, Samples) {
    let mut rig = Rig::with_view(VIEW, 1.0, |app| _ = app.add_plugins(LightningPlugin::default()));
    let mut random = Random::seed_from_u64(1);
    for index in 0..COUNT {
        let position = (Vec2::from_array(random.random()) - 0.5) * (VIEW - 500.0);
        let reach =
            Vec2::from_angle(random.random_range(0.0..6.3)) * random.random_range(200.0..500.0);
        let sprite = (
            Sprite::from_color(Color::WHITE, Vec2::splat(64.0)),
            Transform::from_translation(position.extend(0.0)),
        );
        let clock = LightningClock::at(std::time::Duration::from_millis(37 * index));
        add(&mut rig.world_mut().spawn((sprite, clock)), reach);
    }
    rig.warm_up();
    (rig, Samples::default())
}

/// The median frame with `count` auras, each on a part of one image that no other has.
fn different_outlines(count: u32) -> f64 {
    let mut rig = Rig::with_view(VIEW, 1.0, |app| _ = app.add_plugins(LightningPlugin::default()));
    let mut image = Image::default();
    image.resize(UVec2::splat(256).to_extents());
    image.data.iter_mut().for_each(|bytes| bytes.fill(255));
    let image = rig.world_mut().resource_mut::<Assets<Image>>().add(image);
    for index in 0..count {
        let corner = uvec2(index % 128, index / 128).as_vec2();
        let rect = Some(Rect::from_corners(corner, corner + 64.0));
        let sprite = Sprite { rect, ..Sprite::from_image(image.clone()) };
        let out_of_view = Transform::from_translation(VIEW.extend(0.0));
        rig.world_mut().spawn((sprite, out_of_view, LightningAura::default().with_arcs(1)));
    }
    rig.warm_up();
    Samples((0..FRAMES_PER_TURN).map(|_| rig.frame()).collect()).median()
}

pub fn measure() -> Vec<Row> {
    let mut scenes = [
        scene(|_, _| {}),
        scene(|sprite, reach| _ = sprite.insert(Lightning::between(Vec2::ZERO, reach))),
        scene(|sprite, _| _ = sprite.insert(LightningAura::default())),
        scene(|sprite, reach| {
            let image: Handle<Image> = uuid_handle!("5d0c7a31-96e4-4b2f-8c57-1e3fa0b94d68");
            sprite
                .resource_mut::<Assets<Image>>()
                .get_or_insert_with(&image, Image::default)
                .unwrap();
            sprite.insert((
                Lightning::between(Vec2::ZERO, reach),
                LightningTexture::new(image).with_width(24.0),
            ));
        }),
    ];
    for _ in 0..REPEATS {
        for (rig, times) in &mut scenes {
            times.0.extend((0..FRAMES_PER_TURN).map(|_| rig.frame()));
        }
    }
    let points = |index: usize| diagnostic(&scenes[index].0, LightningDiagnostics::POINTS);
    let [sprites, plain, auras, textured] = scenes.each_ref().map(|(_, times)| times.median());
    vec![
        ("auras_vs_default", (auras - sprites) / (plain - sprites)),
        ("aura_points_vs_default", points(2) / points(1)),
        ("textures_vs_default", (textured - sprites) / (plain - sprites)),
        ("outlines_2x", different_outlines(8000) / different_outlines(4000)),
    ]
}
