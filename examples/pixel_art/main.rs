//! Pixel art on a canvas of 320×180: a storm, a Tesla coil, and lightning from a hand.
//! F1 opens the panel.

mod scenery;

use bevy::{
    camera::{RenderTarget, ScalingMode, visibility::RenderLayers},
    prelude::*,
    render::render_resource::TextureFormat,
};
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;

use crate::scenery::{CANVAS, GROUND};

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins.set(ImagePlugin::default_nearest()),
            LightningPlugin::default(),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(ClearColor(Color::BLACK))
        .add_systems(Startup, (spawn_cameras, scenery::spawn, spawn_lightning))
        .run();
}

/// One camera draws the game to the canvas, and the other shows the canvas. With no canvas,
/// `style.pixels.size` gives the same look on a camera of any resolution.
fn spawn_cameras(mut images: ResMut<Assets<Image>>, mut commands: Commands) {
    let canvas = Image::new_target_texture(CANVAS.x, CANVAS.y, TextureFormat::Rgba8UnormSrgb, None);
    let canvas = images.add(canvas);
    let first = Camera { order: -1, ..default() };
    commands.spawn((Camera2d, first, RenderTarget::from(canvas.clone()), Msaa::Off));

    let fitted = OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin {
            min_width: CANVAS.x as f32,
            min_height: CANVAS.y as f32,
        },
        ..OrthographicProjection::default_2d()
    };
    commands.spawn((Camera2d, Projection::from(fitted), RenderLayers::layer(1), Msaa::Off));
    commands.spawn((Sprite::from_image(canvas), RenderLayers::layer(1)));
}

fn spawn_lightning(mut commands: Commands) {
    let tinted = |hex: u32| LightningStyle::pixel().with_color(scenery::rgb(hex));
    let (clouds, ground) =
        (Rect::new(-150.0, 88.0, 150.0, 90.0), Rect::new(-150.0, GROUND, 150.0, GROUND));
    let strike = Strike::default().with_grow(0.13).with_spacing(0.13).with_fade(0.5);
    let storm = Storm::between(clouds, ground).with_rate(0.9).with_max_slant_degrees(18.0);
    commands.spawn((
        Name::new("storm"),
        storm.with_strike(strike),
        tinted(0xffcd75),
        IgnoreObstacles,
    ));

    let mut arc_style = tinted(0xd06bff);
    (arc_style.look.glow_width, arc_style.shape.detail) =
        (4.0, bevy_lightning::Detail::Generations(4));
    let coil = Discharge::cone(scenery::COIL_TOP, Vec2::Y * 52.0, 290.0).with_arcs(4);
    commands.spawn((Name::new("coil"), coil, arc_style));

    // It is aimed past the standing stone, which stops it.
    let beam = Lightning::between(scenery::HAND, scenery::HAND + Vec2::new(200.0, 14.0));
    commands.spawn((Name::new("beam"), beam, LightningStyle::pixel(), Routing::Straight));
}
