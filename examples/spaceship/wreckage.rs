//! A dead ship tumbles for a moment, and then bursts into a fireball and debris.

use core::f32::consts::TAU;

use bevy::{prelude::*, sprite_render::AlphaMode2d};
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems,
    art::{filled, mirrored, ships::Body, z},
    cavern::{Cavern, Lit},
    effects::{Effects, cast},
    view::View,
};

/// The colours that a puff of a fireball cools through.
const FIRE: [LinearRgba; 6] = [
    LinearRgba::rgb(4.0, 3.0, 1.4),
    LinearRgba::rgb(2.6, 0.8, 0.08),
    LinearRgba::rgb(0.7, 0.07, 0.02),
    LinearRgba::new(0.06, 0.025, 0.03, 0.9),
    LinearRgba::new(0.025, 0.02, 0.03, 0.6),
    LinearRgba::new(0.02, 0.02, 0.03, 0.0),
];

pub fn plugin(app: &mut App) {
    app.add_observer(scatter_debris)
        .add_observer(explode)
        .add_systems(Update, (tumble, cool).in_set(GameSystems::Move));
}

/// Makes an explosion, and the debris of a body.
#[derive(Event)]
pub struct Shatter {
    pub transform: Transform,
    pub body: Body,
    pub velocity: Vec2,
}

/// Something that drifts and spins until its time is up.
#[derive(Component)]
pub struct Wreckage {
    velocity: Vec2,
    spin: f32,
    life: Timer,
    /// A whole body then shatters. Anything else has shrunk away.
    body: Option<Body>,
}

impl Wreckage {
    pub fn of(body: Body, velocity: Vec2, rng: &mut GameRng) -> Self {
        Self {
            velocity,
            spin: rng.random_range(-70.0..70.0) / body.radius,
            life: Timer::from_seconds(body.radius / 70.0, TimerMode::Once),
            body: Some(body),
        }
    }

    fn piece(velocity: Vec2, spin: f32, seconds: f32) -> Self {
        Self { velocity, spin, life: Timer::from_seconds(seconds, TimerMode::Once), body: None }
    }
}

#[derive(Component)]
struct Puff;

fn scatter_debris(shatter: On<Shatter>, mut rng: ResMut<GameRng>, mut commands: Commands) {
    let Shatter { transform, body, velocity } = *shatter.event();
    let outline = mirrored(body.outline);
    // Each edge of the outline makes a piece with a point further in.
    for (start, end) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let corners = [*start, *end, start.midpoint(*end) * rng.random_range(0.3..0.7)];
        let middle = corners.iter().sum::<Vec2>() / 3.0;
        let place = transform
            * Transform::from_translation(middle.extend(z::DEBRIS - transform.translation.z));
        let outwards = (place.translation - transform.translation).xy().normalize_or_zero()
            * rng.random_range(120.0..380.0);
        let seconds = rng.random_range(0.4..0.8) + body.radius / 100.0;
        // They are darker than any enemy, so that they do not look dangerous.
        let color = body.color.mix(&Color::srgb(0.2, 0.17, 0.2), rng.random_range(0.3..0.9));
        commands.spawn((
            Wreckage::piece(velocity + outwards, rng.random_range(-9.0..9.0), seconds),
            filled(corners.map(|corner| corner - middle).to_vec(), color),
            Lit::default(),
            place,
        ));
    }
}

fn explode(
    shatter: On<Shatter>,
    effects: Res<Effects>,
    (mut rng, mut view, mut materials): (
        ResMut<GameRng>,
        ResMut<View>,
        ResMut<Assets<ColorMaterial>>,
    ),
    mut commands: Commands,
) {
    let (center, radius) = (shatter.transform.translation.xy(), shatter.body.radius);
    view.shake(radius / 100.0);
    commands.spawn((
        cast(&effects.explosion, center, center),
        LightningScale((radius / 22.0).powf(0.8)),
    ));
    let count = 6 + (radius / 8.0) as u8;
    for index in 0..count {
        // The outer ones cool first, and lie behind.
        let outer = 1.0 - f32::from(index) / f32::from(count);
        let offset = Vec2::from_angle(2.4 * f32::from(index) + center.x) * radius * outer;
        let size = radius.powf(0.8) * rng.random_range(1.1..1.7);
        let outline = (0..8u8).map(|corner| {
            Vec2::from_angle(f32::from(corner) * TAU / 8.0) * size * rng.random_range(0.8..1.1)
        });
        let shape = filled(outline.collect(), Color::WHITE);
        let seconds = (0.5 + radius / 110.0) * (1.0 - 0.45 * outer);
        let material =
            ColorMaterial { color: Color::NONE, alpha_mode: AlphaMode2d::Blend, ..default() };
        commands.spawn((
            Puff,
            Wreckage::piece(
                0.5 * shatter.velocity + 3.2 * offset,
                rng.random_range(-2.0..2.0),
                seconds,
            ),
            shape,
            MeshMaterial2d(materials.add(material)),
            Transform::from_translation((center + 0.6 * offset).extend(z::DEBRIS + 2.0 - outer)),
        ));
    }
}

fn tumble(
    mut all: Query<(Entity, &mut Wreckage, &mut Transform)>,
    cavern: Res<Cavern>,
    time: Res<Time>,
    mut commands: Commands,
) {
    for (entity, mut wreckage, mut transform) in &mut all {
        wreckage.velocity.smooth_nudge(
            &(Vec2::NEG_X * 120.0 * cavern.pace),
            1.8,
            time.delta_secs(),
        );
        transform.translation += wreckage.velocity.extend(0.0) * time.delta_secs();
        transform.rotate_z(wreckage.spin * time.delta_secs());
        let left = wreckage.life.tick(time.delta()).fraction_remaining();
        match wreckage.body {
            None => transform.scale = Vec2::splat((2.0 * left).min(1.0)).extend(1.0),
            Some(body) if left == 0.0 => commands.trigger(Shatter {
                transform: *transform,
                body,
                velocity: wreckage.velocity,
            }),
            Some(_) => {}
        }
        if left == 0.0 {
            commands.entity(entity).try_despawn();
        }
    }
}

fn cool(
    puffs: Query<(&Wreckage, &MeshMaterial2d<ColorMaterial>), With<Puff>>,
    reduced: Res<ReducedFlashing>,
    mut materials: ResMut<Assets<ColorMaterial>>,
) {
    // With reduced flashing it starts as a dull red.
    let colors = &FIRE[if reduced.0 { 2 } else { 0 }..];
    for (wreckage, material) in &puffs {
        let place = wreckage.life.fraction().min(0.999) * (colors.len() - 1) as f32;
        if let Some(mut material) = materials.get_mut(material) {
            material.color =
                colors[place as usize].mix(&colors[place as usize + 1], place.fract()).into();
        }
    }
}
