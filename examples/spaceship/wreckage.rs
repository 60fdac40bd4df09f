//! A dead ship tumbles for a moment, and then bursts into debris.

use bevy::prelude::*;
use bevy_lightning::prelude::*;
use rand::RngExt;

use crate::{
    GameRng, GameSystems,
    art::{filled, mirrored, ships::Body, z},
    cavern::{Cavern, Lit},
    effects::{Effects, cast},
    view::View,
};

const PIECE_SIZE: f32 = 34.0;
/// A body that is larger than this burns with small explosions before it shatters.
const BURNS_RADIUS: f32 = 80.0;
const CHARCOAL: Color = Color::srgb(0.25, 0.23, 0.27);

pub fn plugin(app: &mut App) {
    app.add_observer(scatter_debris)
        .add_observer(explode)
        .add_systems(Update, tumble.in_set(GameSystems::Move));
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
}

fn scatter_debris(shatter: On<Shatter>, mut rng: ResMut<GameRng>, mut commands: Commands) {
    let Shatter { transform, body, velocity } = *shatter.event();
    let outline = mirrored(body.outline);
    let edges = outline.iter().zip(outline.iter().cycle().skip(1));
    // A large body makes more pieces, not larger ones.
    let pieces = edges
        .flat_map(|edge| core::iter::repeat_n(edge, (body.radius / PIECE_SIZE).ceil() as usize));
    for (start, end) in pieces {
        let corners = [*start, *end, start.midpoint(*end) * rng.random_range(0.1..0.55)];
        let middle = corners.iter().sum::<Vec2>() / 3.0;
        let size = (PIECE_SIZE / body.radius).min(1.0) * rng.random_range(0.6..1.1);
        let place = transform
            * Transform::from_translation(
                (middle * rng.random_range(0.4..1.2)).extend(z::DEBRIS - transform.translation.z),
            );
        let outwards = (place.translation - transform.translation).xy().normalize_or_zero()
            * rng.random_range(120.0..380.0);
        let seconds = rng.random_range(0.4..0.8) + body.radius / 100.0;
        // They cool to a colour that no enemy has, so that they do not look dangerous.
        let color = body.color.mix(&CHARCOAL, rng.random_range(0.75..1.0));
        commands.spawn((
            Wreckage {
                velocity: velocity + outwards,
                spin: rng.random_range(-9.0..9.0),
                life: Timer::from_seconds(seconds, TimerMode::Once),
                body: None,
            },
            filled(corners.map(|corner| (corner - middle) * size).to_vec(), color),
            Lit::hot(rng.random_range(0.3..1.0)),
            place,
        ));
    }
}

fn explode(
    shatter: On<Shatter>,
    effects: Res<Effects>,
    mut view: ResMut<View>,
    mut commands: Commands,
) {
    let (center, radius) = (shatter.transform.translation.xy(), shatter.body.radius);
    view.shake(radius / 100.0);
    commands.spawn((
        cast(&effects.explosion, center, center),
        LightningScale((radius / 22.0).powf(0.8)),
    ));
}

fn tumble(
    mut all: Query<(Entity, &mut Wreckage, &mut Transform)>,
    (cavern, effects, time): (Res<Cavern>, Res<Effects>, Res<Time>),
    mut rng: ResMut<GameRng>,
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
            Some(body)
                if body.radius > BURNS_RADIUS && rng.random::<f32>() < 9.0 * time.delta_secs() =>
            {
                let at = transform.translation.xy()
                    + Rot2::degrees(rng.random_range(0.0..360.0)) * Vec2::X * body.radius;
                commands.spawn(cast(&effects.explosion, at, at));
            }
            Some(_) => {}
        }
        if left == 0.0 {
            commands.entity(entity).try_despawn();
        }
    }
}
