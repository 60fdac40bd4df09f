//! The score, the controls, and the LEDs: a ring that shows the charge around a pilot lamp.

use bevy::{prelude::*, sprite::Anchor};
use bevy_lightning::prelude::*;
use bevy_lightning_audio::prelude::*;
use bevy_lightning_led::prelude::*;

use crate::{
    FIELD, GameSystems, Run,
    art::{self, z},
    pilot::Pilot,
    ship::{FULL_HULL, Ship},
    weapon::{Beam, Weapon},
};

const RING_CENTER: Vec2 = Vec2::new(88.0 - FIELD.x / 2.0, 88.0 - FIELD.y / 2.0);

pub fn plugin(app: &mut App) {
    app.add_systems(PostStartup, (spawn_labels, spawn_leds))
        .add_systems(Update, (write_labels, show_charge).in_set(GameSystems::Draw));
}

#[derive(Component, Clone, Copy)]
enum Label {
    Score,
    Hull,
    Notice,
    Controls,
}

fn spawn_labels(mut commands: Commands) {
    let corner = FIELD / 2.0 - Vec2::new(22.0, 14.0);
    let labels = [
        (Label::Hull, Anchor::TOP_LEFT, corner * Vec2::new(-1.0, 1.0), 22.0),
        (Label::Score, Anchor::TOP_RIGHT, corner, 22.0),
        (Label::Notice, Anchor::TOP_CENTER, corner * Vec2::Y, 22.0),
        (Label::Controls, Anchor::BOTTOM_RIGHT, corner * Vec2::new(1.0, -1.0), 18.0),
    ];
    for (label, anchor, position, size) in labels {
        commands.spawn((
            label,
            Text2d::default(),
            TextFont { font_size: FontSize::Px(size), ..default() },
            TextColor(Color::srgb(0.78, 0.84, 1.0)),
            anchor,
            Transform::from_translation(position.extend(z::HUD)),
        ));
    }
}

fn spawn_leds(beam: Single<Entity, With<Beam>>, mut commands: Commands) {
    let transform = Transform::from_translation(RING_CENTER.extend(z::HUD));
    let flash = LitByLightning::new(*beam);
    commands.spawn((
        art::disc(Vec2::ZERO, 70.0, Color::srgb(0.02, 0.02, 0.035)),
        transform.with_translation(transform.translation - Vec3::Z),
    ));
    commands.spawn((art::circle_outline(14.0, Color::srgb(0.4, 0.42, 0.48), 3.0), transform));
    commands.spawn((
        Name::new("pilot lamp"),
        LedFlicker::default().with_exposure(5.0),
        art::disc(Vec2::ZERO, 12.0, Color::WHITE),
        flash,
        transform,
    ));
    commands.spawn((
        Name::new("charge ring"),
        NeoPixelRing::new(16),
        flash.with_color(Color::srgba(0.55, 0.7, 1.0, 0.06)),
        transform.with_scale(Vec3::new(0.55, 0.55, 1.0)),
    ));
}

fn write_labels(
    mut labels: Query<(&Label, &mut Text2d)>,
    ship: Single<&Ship>,
    run: Res<Run>,
    pilot: Res<Pilot>,
    reduced: Res<ReducedFlashing>,
    audio: Res<LightningAudioSettings>,
) {
    for (label, mut text) in &mut labels {
        let wanted = match label {
            Label::Score => format!("SCORE {:05}  BEST {:05}", run.score, run.best),
            Label::Hull => format!(
                "HULL {}{}",
                "#".repeat(ship.hull as usize),
                ".".repeat((FULL_HULL - ship.hull) as usize)
            ),
            Label::Notice if ship.hull == 0 => "SHIP LOST".into(),
            Label::Notice if !pilot.is_human => "AUTOPILOT - press a key to fly".into(),
            Label::Notice => String::new(),
            Label::Controls => format!(
                "WASD/arrows: fly   hold Space: charge and fire   F1: tune   M: {}   R: reduced flashing ({})",
                if audio.muted { "unmute" } else { "mute" },
                if reduced.0 { "on" } else { "off" }
            ),
        };
        if text.0 != wanted {
            text.0 = wanted;
        }
    }
}

fn show_charge(
    mut ring: Single<&mut NeoPixelRing>,
    weapon: Res<Weapon>,
    mut mode_at_rest: Local<RingMode>,
) {
    if ring.mode != RingMode::Manual {
        *mode_at_rest = ring.mode;
    }
    if weapon.charge == 0.0 {
        ring.mode = *mode_at_rest;
        return;
    }
    for index in 0..ring.count() {
        let filled = (weapon.charge * ring.count() as f32 - index as f32).clamp(0.0, 1.0);
        ring.set_pixel(index, [2.0, 34.0, 90.0].map(|byte: f32| (byte * filled) as u8));
    }
}
