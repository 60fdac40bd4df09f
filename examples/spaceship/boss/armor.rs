//! The boss comes apart: his armour breaks off as he is hurt, and his frame when he dies.

use bevy::prelude::*;
use bevy_prototype_lyon::prelude::Shape;
use rand::RngExt;

use super::Boss;
use crate::{
    GameRng, GameSystems,
    art::{
        draw,
        ships::{armor_plate, boss_plates, burnt_plate},
        z,
    },
    cavern::Lit,
    effects::{Effects, cast},
    enemies::{BOSS, Enemy},
    hud::{Announce, INK},
    kills::Killed,
    wreckage::{Shatter, Wreckage},
};

const HEALTH_PER_PLATE: u32 = 6;
/// A plate fills the meter as this many kills do.
const KILLS_PER_PLATE: u32 = 3;
const EXPLOSIONS_PER_SECOND: f32 = 9.0;

pub fn plugin(app: &mut App) {
    app.add_observer(burst).add_systems(Update, (shed, burn).in_set(GameSystems::Fight));
}

/// A shape of the plate at this index of [`boss_plates`].
#[derive(Component)]
struct Armor(usize);

pub fn attach(boss: &mut EntityCommands) {
    for (index, (center, outline)) in boss_plates().enumerate() {
        for (layer, shape) in armor_plate(&outline).into_iter().enumerate() {
            boss.with_child((
                Armor(index),
                shape,
                Transform::from_translation(center.extend(0.8 + 0.002 * layer as f32)),
            ));
        }
    }
}

/// Sends a plate that is at `center` of `body` tumbling away.
fn throw(
    commands: &mut Commands,
    rng: &mut GameRng,
    body: &Transform,
    center: Vec2,
    drawing: Vec<Shape>,
) {
    let place = *body * Transform::from_translation(center.extend(z::DEBRIS - body.translation.z));
    let velocity = (place.translation - body.translation).xy() * rng.random_range(1.8..3.4);
    let wreckage =
        Wreckage::piece(velocity, rng.random_range(-4.0..4.0), rng.random_range(1.4..2.0));
    draw(&mut commands.spawn((wreckage, Lit::hot(0.4), place)), drawing);
}

fn shed(
    boss: Single<(&Enemy, &Transform), With<Boss>>,
    armor: Query<(Entity, &Armor)>,
    (effects, mut rng): (Res<Effects>, ResMut<GameRng>),
    mut commands: Commands,
) {
    let (boss, transform) = *boss;
    let broken = ((BOSS.health - boss.health) / HEALTH_PER_PLATE) as usize;
    // One plate in a frame, so that a heavy blow breaks them one after another.
    let Some(index) = armor.iter().map(|(_, plate)| plate.0).min().filter(|index| *index < broken)
    else {
        return;
    };
    let Some((center, outline)) = boss_plates().nth(index) else { return };
    armor
        .iter()
        .filter(|(_, plate)| plate.0 == index)
        .for_each(|(shape, _)| commands.entity(shape).try_despawn());
    throw(&mut commands, &mut rng, transform, center, armor_plate(&outline));
    let at = transform.translation.xy() + center;
    commands.spawn(cast(&effects.explosion, at, at));
    (0..KILLS_PER_PLATE).for_each(|_| commands.trigger(Killed));
}

fn burn(
    wreck: Single<&Transform, (With<Boss>, With<Wreckage>)>,
    (effects, time, mut rng): (Res<Effects>, Res<Time>, ResMut<GameRng>),
    mut commands: Commands,
) {
    if rng.random::<f32>() < EXPLOSIONS_PER_SECOND * time.delta_secs() {
        let at =
            wreck.translation.xy() + Rot2::turn_fraction(rng.random()) * Vec2::X * BOSS.body.radius;
        commands.spawn(cast(&effects.explosion, at, at));
    }
}

fn burst(
    shatter: On<Shatter>,
    effects: Res<Effects>,
    mut rng: ResMut<GameRng>,
    mut commands: Commands,
) {
    if !shatter.is_boss() {
        return;
    }
    let at = shatter.transform.translation.xy();
    commands.spawn(cast(&effects.boss_death, at, at));
    commands.trigger(Announce {
        title: "victory".into(),
        text: "the stormcaller is destroyed",
        color: INK,
    });
    for (center, outline) in boss_plates() {
        throw(&mut commands, &mut rng, &shatter.transform, center, burnt_plate(&outline));
    }
}
