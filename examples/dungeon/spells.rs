//! Wizards who throw chains through the horde, and a beam that is routed through the doors.

use std::time::Duration;

use bevy::prelude::*;
use bevy_lightning::{Detail, Offset, Shape, Sparks, prelude::*};
use rand::RngExt;

use crate::{
    GameRng, art,
    level::{Floor, TILE},
};

/// Styles are made for characters of about 50 units, and these are 16.
const SCALE: Transform = Transform::from_scale(Vec3::splat(0.55));
const STAFF: Vec2 = Vec2::new(7.0, 5.0);

#[derive(Component)]
struct Wizard {
    style: LightningStyle,
    timer: Timer,
}

/// Where the beam ends.
#[derive(Component)]
struct BeamTarget;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, spawn_wizards).add_systems(Update, (cast_chains, move_beam_target));
}

fn spawn_wizards(
    floor: Res<Floor>,
    mut images: ResMut<Assets<Image>>,
    mut rng: ResMut<GameRng>,
    mut commands: Commands,
) {
    let nearest_floor = |position: Vec2| -> Transform {
        let by_distance =
            |a: &&Vec2, b: &&Vec2| a.distance(position).total_cmp(&b.distance(position));
        Transform::from_translation(
            floor.0.iter().min_by(by_distance).unwrap_or(&position).extend(1.0),
        )
    };
    let mut spawn = |position: Vec2, hue: f32| -> (Entity, Srgba) {
        let color: Srgba = Color::hsl(hue, 1.0, 0.62).into();
        let image =
            images.add(art::figure(&art::WIZARD, [color, Srgba::rgb(1.0, 0.9, 0.75), Srgba::NONE]));
        let sprite = Sprite { image, custom_size: Some(Vec2::splat(TILE)), ..default() };
        (commands.spawn((sprite, nearest_floor(position))).id(), color)
    };
    let positions = [
        (-520.0, 200.0),
        (-310.0, -205.0),
        (100.0, 200.0),
        (310.0, -205.0),
        (520.0, 200.0),
        (-100.0, -205.0),
    ];
    let wizards = positions.into_iter().zip([225.0, 280.0, 190.0, 330.0, 255.0, 170.0]);
    let wizards: Vec<(Entity, Srgba)> =
        wizards.map(|(position, hue)| spawn(position.into(), hue)).collect();
    let (archmage, color) = spawn(Vec2::new(-310.0, 0.0), 32.0);

    for (wizard, color) in wizards {
        let timer = Timer::from_seconds(rng.random_range(0.9..1.5), TimerMode::Repeating);
        let style = jagged().with_color(color);
        // The first chains are under way already, so that the level is lit from the first frame.
        let age = Duration::from_secs_f32(rng.random_range(0.2..0.6));
        commands.spawn((chain_from(wizard), style.clone(), LightningClock::at(age)));
        commands.entity(wizard).insert(Wizard { style, timer });
    }
    let beam_target = commands.spawn((BeamTarget, nearest_floor(Vec2::new(310.0, 0.0)))).id();
    let mut style = LightningStyle::default().with_color(color);
    (style.shape.detail, style.look.flare) = (Detail::Generations(8), 110.0);
    commands.spawn((
        Name::new("beam"),
        Lightning::between(Endpoint::on(archmage, STAFF), beam_target),
        style.with_sparks(Sparks::default().with_rate(50.0).with_gravity(0.0)),
        CastsLight::default(),
        SCALE,
    ));
}

/// Hops in a horde are short, so they need fewer and wilder bends than a long bolt.
fn jagged() -> LightningStyle {
    let shape = Shape::default()
        .with_detail(Detail::Generations(4))
        .with_offset(Offset::Relative(0.3))
        .with_falloff(1.6);
    LightningStyle::default().with_shape(shape)
}

fn cast_chains(mut wizards: Query<(Entity, &mut Wizard)>, time: Res<Time>, mut commands: Commands) {
    for (entity, mut wizard) in &mut wizards {
        if wizard.timer.tick(time.delta()).just_finished() {
            commands.spawn((chain_from(entity), wizard.style.clone()));
        }
    }
}

fn chain_from(wizard: Entity) -> impl Bundle {
    let chain = ChainLightning::new(Endpoint::on(wizard, STAFF))
        .with_range(9.0 * TILE)
        .with_max_hops(45)
        .with_hop_delay(0.02)
        .with_strike(Strike::default().with_grow(0.02).with_fade(0.6));
    (chain, CastsLight::default(), SCALE)
}

fn move_beam_target(
    mut beam_target: Single<&mut Transform, With<BeamTarget>>,
    camera: Single<(&Camera, &GlobalTransform)>,
    window: Single<&Window>,
    buttons: Res<ButtonInput<MouseButton>>,
) {
    if buttons.pressed(MouseButton::Left)
        && let Some(cursor) = window.cursor_position()
        && let Ok(position) = camera.0.viewport_to_world_2d(camera.1, cursor)
    {
        beam_target.translation = position.extend(0.0);
    }
}
