//! One exhibit for each way to change the look.

use bevy::{
    camera::ScalingMode,
    image::{ImageLoaderSettings, ImageSampler},
    prelude::*,
};
use bevy_lightning::{Blend, Offset, prelude::*};

const TEAMS: [Color; 3] =
    [Color::srgb(1.0, 0.35, 0.3), Color::srgb(0.4, 1.0, 0.5), Color::srgb(0.45, 0.65, 1.0)];

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb(0.06, 0.065, 0.11)))
        .add_systems(Startup, (spawn_camera, spawn_textures, spawn_tints, spawn_toon, spawn_auras))
        .add_systems(Update, (animate_robots, turn_shapes));
}

fn spawn_camera(mut commands: Commands) {
    let projection = OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: 1280.0, min_height: 720.0 },
        ..OrthographicProjection::default_2d()
    };
    commands.spawn((Camera2d, Projection::from(projection)));
}

fn label(text: &str, x: f32, y: f32) -> impl Bundle {
    (
        Text2d::new(text),
        TextFont::from_font_size(20.0),
        TextColor(Color::srgb(0.6, 0.63, 0.76)),
        Transform::from_xyz(x, y, 1.0),
    )
}

/// A lightning from left to right, with its middle at a point.
fn across(name: &'static str, x: f32, y: f32, length: f32) -> impl Bundle {
    let end = Vec2::X * length / 2.0;
    (
        Name::new(name),
        Lightning::between(-end, end).with_seed(y as i64 as u64),
        Transform::from_xyz(x, y, 0.0),
    )
}

fn spawn_textures(assets: Res<AssetServer>, mut commands: Commands) {
    let braid =
        LightningTexture::new(assets.load("textures/braid.png")).with_width(46.0).with_scroll(1.5);
    let mut smooth = LightningStyle::plasma().with_color(Color::srgb(1.0, 0.25, 0.1));
    smooth.animation = smooth.animation.with_bolts(2).with_lifetime(1.2).with_writhe(0.06);
    smooth.look = smooth.look.with_core_color(Color::srgb(1.0, 0.9, 0.6)).with_glow_width(110.0);
    commands.spawn((across("braid", -320.0, 245.0, 500.0), braid.with_halo(true), smooth));

    let nearest = |settings: &mut ImageLoaderSettings| settings.sampler = ImageSampler::nearest();
    let sheet = LightningTexture::new(
        assets.load_builder().with_settings(nearest).load("textures/zigzag.png"),
    );
    let mut angular = LightningStyle::toon();
    angular.look = default();
    angular.look.blend = Blend::Alpha;
    angular.shape = angular.shape.with_offset(Offset::Relative(0.09)).with_falloff(1.8);
    angular.branches =
        angular.branches.with_length(0.5).with_chance(0.5).with_brightness(1.0).with_width(0.9);
    angular.animation = angular.animation.with_bolts(2).with_lifetime(0.5);
    let sheet = sheet.with_grid(uvec2(1, 4)).with_frames_per_second(12.0).with_width(36.0);
    commands.spawn((across("sprite sheet", -320.0, 95.0, 500.0), sheet, angular));
    commands.spawn(label("LightningTexture", -320.0, 0.0));
}

fn spawn_tints(mut commands: Commands) {
    // With an intensity above 1, the core stays pale under any tint.
    let mut white = LightningStyle::default().with_color(Color::srgb(0.42, 0.42, 0.42));
    white.look.intensity = 3.5;
    for (team, (scale, x)) in TEAMS.into_iter().zip([(0.6, -490.0), (1.0, -340.0), (1.7, -170.0)]) {
        let bolt = Lightning::between(vec2(x - 30.0, -70.0), vec2(x + 30.0, -280.0));
        commands.spawn((
            Name::new("tinted"),
            bolt,
            white.clone().scaled(scale),
            LightningTint(team),
        ));
    }
    commands.spawn(label("LightningTint, and one style scaled", -320.0, -325.0));
}

fn spawn_toon(mut commands: Commands) {
    commands.spawn((
        Sprite::from_color(Color::srgb(0.25, 0.52, 0.85), vec2(560.0, 290.0)),
        Transform::from_xyz(320.0, 180.0, -1.0),
    ));
    commands.spawn((across("toon", 320.0, 180.0, 490.0), LightningStyle::toon().scaled(1.2)));
    commands.spawn(label("The toon style", 320.0, 0.0));
}

fn spawn_auras(
    assets: Res<AssetServer>,
    mut layouts: ResMut<Assets<TextureAtlasLayout>>,
    (mut meshes, mut materials): (ResMut<Assets<Mesh>>, ResMut<Assets<ColorMaterial>>),
    mut commands: Commands,
) {
    let layout = layouts.add(TextureAtlasLayout::from_grid(uvec2(96, 112), 2, 1, None, None));
    let robot = Sprite::from_atlas_image(assets.load("textures/robot.png"), layout.into());
    let big = Sprite { custom_size: Some(vec2(180.0, 210.0)), ..robot.clone() };
    let many = LightningAura::default().with_arcs(10).with_length(0.085).with_speed(0.12);
    commands.spawn((
        Name::new("robot"),
        big,
        many,
        LightningAura::style().scaled(1.4),
        Transform::from_xyz(140.0, -175.0, 0.0),
    ));
    let golden = LightningAura::style().with_color(Color::srgb(1.0, 0.7, 0.15));
    let flipped = Sprite { flip_x: true, ..robot };
    commands.spawn((
        Name::new("small robot"),
        flipped,
        many.with_arcs(7),
        golden,
        Transform::from_xyz(335.0, -222.0, 0.0),
    ));

    let dark = Color::srgb(0.16, 0.17, 0.26);
    let orb = (Mesh2d(meshes.add(Circle::new(42.0))), MeshMaterial2d(materials.add(dark)));
    let violet = LightningAura::style().with_color(Color::srgb(0.75, 0.35, 1.0));
    commands.spawn((
        Name::new("orb"),
        orb,
        LightningAura::default().with_arcs(5),
        violet,
        Transform::from_xyz(510.0, -110.0, 0.0),
    ));
    let crate_sprite = Sprite::from_color(dark, Vec2::splat(64.0));
    commands.spawn((
        Name::new("crate"),
        crate_sprite,
        LightningAura::default(),
        Transform::from_xyz(510.0, -240.0, 0.0),
    ));
    commands.spawn(label("LightningAura", 320.0, -325.0));
}

fn animate_robots(mut sprites: Query<&mut Sprite, With<LightningAura>>, time: Res<Time>) {
    for mut sprite in &mut sprites {
        if let Some(atlas) = &mut sprite.texture_atlas {
            atlas.index = (time.elapsed_secs() * 2.0) as usize % 2;
        }
    }
}

fn turn_shapes(mut shapes: Query<(&Sprite, &mut Transform), With<LightningAura>>, time: Res<Time>) {
    for (_, mut transform) in shapes.iter_mut().filter(|(sprite, _)| sprite.texture_atlas.is_none())
    {
        transform.rotate_z(0.5 * time.delta_secs());
    }
}
