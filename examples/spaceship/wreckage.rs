//! A dead ship tumbles for a moment, and then bursts into debris.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems,
    art::{
        filled, mirrored,
        ships::{BOSS, Body},
        z,
    },
    cavern::{Cavern, Lit},
    effects::{Effects, cast},
    view::View,
};

const CHARCOAL: Color = Color::srgb(0.25, 0.23, 0.27);

pub fn plugin(app: &mut App) {
    app.add_observer(explode).add_systems(Update, tumble.in_set(GameSystems::Move));
}

/// Makes an explosion, and the debris of a body.
#[derive(Event)]
pub struct Shatter {
    pub transform: Transform,
    pub body: Body,
    pub velocity: Vec2,
}

impl Shatter {
    /// He has a death of his own.
    pub fn is_boss(&self) -> bool {
        self.body.outline == BOSS.outline
    }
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
    pub fn piece(velocity: Vec2, spin: f32, seconds: f32) -> Self {
        Self { velocity, spin, life: Timer::from_seconds(seconds, TimerMode::Once), body: None }
    }

    pub fn of(body: Body, velocity: Vec2, rng: &mut GameRng) -> Self {
        Self {
            velocity,
            spin: rng.random_range(-70.0..70.0) / body.radius,
            life: Timer::from_seconds(body.radius / 70.0, TimerMode::Once),
            body: Some(body),
        }
    }
}

fn explode(
    shatter: On<Shatter>,
    (effects, mut rng, mut view): (Res<Effects>, ResMut<GameRng>, ResMut<View>),
    mut commands: Commands,
) {
    let Shatter { transform, body, velocity } = *shatter.event();
    let (center, outline) = (transform.translation.xy(), mirrored(body.outline));
    view.shake(body.radius / 100.0);
    if shatter.is_boss() {
        return;
    }
    commands.spawn((
        cast(&effects.explosion, center, center),
        LightningScale((body.radius / 22.0).powf(0.8)),
    ));
    // Each edge of the outline makes a piece with a point further in.
    for (start, end) in outline.iter().zip(outline.iter().cycle().skip(1)) {
        let corners = [*start, *end, start.midpoint(*end) * rng.random_range(0.1..0.55)];
        let middle = corners.iter().sum::<Vec2>() / 3.0;
        let place = transform
            * Transform::from_translation(middle.extend(z::DEBRIS - transform.translation.z));
        let outwards =
            (place.translation.xy() - center).normalize_or_zero() * rng.random_range(120.0..380.0);
        let seconds = rng.random_range(0.4..0.8) + body.radius / 100.0;
        // They cool to a colour that no enemy has, so that they do not look dangerous.
        let color = body.color.mix(&CHARCOAL, rng.random_range(0.85..1.0));
        commands.spawn((
            Wreckage::piece(velocity + outwards, rng.random_range(-9.0..9.0), seconds),
            filled(corners.map(|corner| 0.8 * (corner - middle)).to_vec(), color),
            Lit::hot(rng.random_range(0.3..1.0)),
            place,
        ));
    }
}

fn tumble(
    mut all: Query<(Entity, &mut Wreckage, &mut Transform)>,
    (cavern, time): (Res<Cavern>, Res<Time>),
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
