//! Adafruit's fractal candle on virtual NeoPixel rings, and on drawn flames. F1 tunes them.
//!
//! `--wled ADDRESS` sends the first ring to a real one.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_lightning_led::prelude::*;
use clap::Parser;
use smart_leds::{RGB8, SmartLedsWrite, brightness, gamma, hsv};

/// Adafruit's fractal candle on virtual NeoPixel rings.
#[derive(Parser, Resource)]
struct Arguments {
    /// Also send the first ring to the WLED controller at this name or IP address
    #[arg(long, value_name = "ADDRESS")]
    wled: Option<String>,
    /// The number of pixels in the first ring, from 1 to 1024
    #[arg(long, value_name = "N", default_value_t = 10, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pixels: u16,
}

#[derive(Component)]
struct Rainbow;

#[derive(Component)]
struct Flame {
    size: Vec2,
}

fn main() {
    App::new()
        .insert_resource(Arguments::parse())
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            LedPlugin::default(),
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .insert_resource(ClearColor(Color::srgb(0.09, 0.085, 0.09)))
        .add_systems(Startup, setup)
        .add_systems(Update, shape_flames)
        .add_systems(
            Update,
            |mut ring: Single<&mut NeoPixelRing, With<Rainbow>>, time: Res<Time>| {
                let Ok(()) = rainbow(&mut **ring, (time.elapsed().as_millis() / 12) as u8);
            },
        )
        .run();
}

fn setup(
    arguments: Res<Arguments>,
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut commands: Commands,
) {
    commands.spawn(Camera2d);
    let mut show = |name: &'static str, x: f32, y: f32, caption_below: f32| -> Entity {
        commands.spawn((Text2d::new(name), Transform::from_xyz(x, y - caption_below, 1.0)));
        commands.spawn((Name::new(name), Transform::from_xyz(x, y, 0.0))).id()
    };
    let rings =
        [("One candle", -400.0), ("A torch in each pixel", 0.0), ("smart-leds code", 400.0)]
            .map(|(name, x)| show(name, x, 110.0, 175.0));
    let lamps: Vec<(Entity, FlickerStyle)> = FlickerStyle::builtins()
        .zip([-400.0, 0.0, 400.0])
        .map(|((name, style), x)| (show(name, x, -200.0, 60.0), style))
        .collect();

    commands.entity(rings[0]).insert(NeoPixelRing::new(arguments.pixels.into()));
    if let Some(address) = &arguments.wled {
        commands.entity(rings[0]).insert(DdpOutput::new(address));
    }
    commands.entity(rings[1]).insert(
        NeoPixelRing::new(16).with_mode(RingMode::FlickerEach).with_style(FlickerStyle::torch()),
    );
    commands.entity(rings[2]).insert((NeoPixelRing::new(24), Rainbow));
    let flame = (Mesh2d(meshes.add(teardrop())), MeshMaterial2d(materials.add(Color::WHITE)));
    for (lamp, style) in lamps {
        let mut lamp = commands.entity(lamp);
        if style == FlickerStyle::failing_neon() {
            lamp.insert((
                LedFlicker::new(style).with_exposure(2.0),
                Sprite::sized(vec2(170.0, 14.0)),
            ));
        } else {
            add_flame(&mut lamp, style, &flame);
        }
    }
}

/// It stands on the origin, and is one unit wide and high.
fn teardrop() -> ConvexPolygon {
    let angles = (0..32u8).map(|index| f32::from(index) / 32.0 * std::f32::consts::TAU);
    ConvexPolygon::new_unchecked(
        angles.map(|angle| {
            vec2(-0.65 * angle.sin() * (angle / 2.0).sin(), (1.0 + angle.cos()) / 2.0)
        }),
    )
}

/// A candle or a torch, whose flame takes its colour and its height from one flicker.
fn add_flame(lamp: &mut EntityCommands, style: FlickerStyle, flame: &(impl Bundle + Clone)) {
    let is_candle = style == FlickerStyle::candle();
    let (width, color) = if is_candle {
        (26.0, Color::srgb(0.85, 0.78, 0.62))
    } else {
        (20.0, Color::srgb(0.36, 0.22, 0.12))
    };
    lamp.insert(Visibility::default()).with_children(|parts| {
        parts.spawn((
            Sprite::from_color(color, vec2(width, 44.0)),
            Transform::from_xyz(0.0, -20.0, 0.0),
        ));
        parts.spawn((
            Sprite::from_color(Color::BLACK, vec2(2.0, 12.0)),
            Transform::from_xyz(0.0, 6.0, 1.0),
        ));
        // The same seed makes the three parts of the flame flicker as one.
        for (layer, (size, exposure)) in
            [(1.0, 3.0), (0.72, 14.0), (0.42, 120.0)].into_iter().enumerate()
        {
            let size = size * if is_candle { vec2(26.0, 70.0) } else { vec2(50.0, 84.0) };
            let flicker = LedFlicker::new(style).with_seed(1).with_exposure(exposure);
            parts.spawn((
                Flame { size },
                flicker,
                flame.clone(),
                Transform::from_xyz(0.0, 3.0, 0.1 * (layer + 1) as f32),
            ));
        }
    });
}

fn shape_flames(mut flames: Query<(&Flame, &LedFlicker, &mut Transform)>, time: Res<Time>) {
    for (flame, flicker, mut transform) in &mut flames {
        let level = f32::from(flicker.level()) / 255.0;
        transform.scale = (flame.size * vec2(1.1 - 0.2 * level, 0.55 + 0.8 * level)).extend(1.0);
        transform.rotation =
            Quat::from_rotation_z(0.25 * (level - 0.4) * (3.0 * time.elapsed_secs()).sin());
    }
}

/// This knows nothing of Bevy, and runs on a real strip as it is.
fn rainbow<S: SmartLedsWrite<Color = RGB8>>(strip: &mut S, turn: u8) -> Result<(), S::Error> {
    let hues = (0..24u16).map(|pixel| {
        hsv::hsv2rgb(hsv::Hsv {
            hue: turn.wrapping_add((pixel * 256 / 24) as u8),
            sat: 255,
            val: 255,
        })
    });
    strip.write(brightness(gamma(hues), 200))
}
