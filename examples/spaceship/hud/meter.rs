//! The Switch's meter: a NeoPixel ring around a lamp that flickers once it is ready.

use bevy::prelude::*;
use bevy_lightning_led::prelude::*;
use bevy_prototype_lyon::prelude::*;

use super::{
    half_size,
    plate::{EDGE, FILL, MARGIN},
    scale,
};
use crate::{
    art::{disc, ships::bolt_symbol},
    switch::Switch,
    view::View,
};

const RADIUS: f32 = 56.0;
const PIXELS: u8 = 12;
const RING_SCALE: f32 = 0.43;
const FILLING: Vec3 = Vec3::new(5.0, 26.0, 60.0);
const FULL: Vec3 = Vec3::new(50.0, 24.0, 110.0);

#[derive(Component)]
pub struct Meter;

#[derive(Component)]
pub struct Lamp;

pub fn spawn(hud: &mut ChildSpawnerCommands) {
    let mut lamp = FlickerStyle::candle();
    lamp.tint.rgb = [150, 110, 255];
    hud.spawn((
        Meter,
        disc(Vec2::ZERO, RADIUS, FILL),
        children![
            (
                Name::new("meter"),
                NeoPixelRing::new(PIXELS.into()),
                Transform::from_xyz(0.0, 0.0, 1.0).with_scale(vec3(RING_SCALE, RING_SCALE, 1.0))
            ),
            (bezel(), Transform::from_xyz(0.0, 0.0, 1.8)),
            (
                Name::new("lamp"),
                Lamp,
                LedFlicker::new(lamp),
                bolt_symbol(Color::WHITE),
                Transform::from_xyz(0.0, 0.0, 2.0).with_scale(vec3(1.4, 1.4, 1.0))
            ),
        ],
    ));
}

/// A cover with a window over each LED. It hides the circuit board, and keeps their light apart.
fn bezel() -> Shape {
    let window = |index: u8| shapes::Circle {
        radius: 7.5,
        center: Rot2::turn_fraction(f32::from(index) / f32::from(PIXELS))
            * Vec2::Y
            * NeoPixelRing::RADIUS
            * RING_SCALE,
    };
    let cover = ShapeBuilder::with(&shapes::Circle { radius: RADIUS, center: Vec2::ZERO });
    (0..PIXELS)
        .fold(cover, |cover, index| cover.add(&window(index)))
        .fill(FILL)
        .stroke((EDGE, 1.5))
        .build()
}

/// Whether a point of the window, in logical pixels, is on the meter or just beside it.
pub fn is_on_meter(point: Vec2, view: &View) -> bool {
    point.distance(vec2(0.0, view.pixels.y) + vec2(1.0, -1.0) * (MARGIN + RADIUS) * scale(view))
        < 1.3 * RADIUS * scale(view)
}

pub fn place(mut meter: Single<&mut Transform, With<Meter>>, view: Res<View>) {
    meter.translation = (MARGIN + RADIUS - half_size(&view)).extend(0.0);
}

pub fn show_level(
    mut ring: Single<&mut NeoPixelRing>,
    mut lamp: Single<&mut LedFlicker, With<Lamp>>,
    switch: Res<Switch>,
    time: Res<Time>,
    mut shown: Local<f32>,
) {
    // The last LED waits until The Switch is ready.
    let level =
        switch.level() * if switch.is_ready() { 1.0 } else { 1.0 - 1.0 / f32::from(PIXELS) };
    // It drains while The Switch charges.
    *shown = level.clamp(*shown - 0.6 * time.delta_secs(), *shown + 2.0 * time.delta_secs());
    let is_full = switch.is_ready() || switch.is_flipped();
    let color = if is_full { FULL } else { FILLING };
    for index in 0..ring.count() {
        let filled = (*shown * ring.count() as f32 - index as f32).clamp(0.0, 1.0);
        ring.set_pixel(index, (color * filled).to_array().map(|byte| byte as u8));
    }
    lamp.exposure = if is_full { 16.0 } else { 1.4 };
}
