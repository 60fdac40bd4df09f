//! Adafruit's fractal candle on virtual NeoPixel rings, and on plain sprites. F1 tunes them.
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
        .add_systems(
            Update,
            |mut ring: Single<&mut NeoPixelRing, With<Rainbow>>, time: Res<Time>| {
                let Ok(()) = rainbow(&mut **ring, (time.elapsed().as_millis() / 12) as u8);
            },
        )
        .run();
}

fn setup(arguments: Res<Arguments>, mut commands: Commands) {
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
    for (lamp, style) in lamps {
        commands.entity(lamp).insert((
            LedFlicker::new(style).with_exposure(2.0),
            Sprite::sized(Vec2::new(160.0, 50.0)),
        ));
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
