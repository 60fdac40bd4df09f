//! The camera, the sky, the hills that stop lightning, and the flooded valley that conducts it.

use bevy::{camera::ScalingMode, post_process::bloom::Bloom, prelude::*};
use bevy_lightning::prelude::*;

use crate::shapes::Shapes;

pub const HALF_WIDTH: f32 = 700.0;
const BOTTOM: f32 = -400.0;
const WATER_LEVEL: f32 = -232.0;
/// The middle of the flooded valley, and its width at the water's level.
const POND_X: f32 = -150.0;
const POND_WIDTH: f32 = 340.0;

pub fn plugin(app: &mut App) {
    app.add_systems(Startup, (spawn_camera, spawn_backdrop, spawn_ground));
}

pub fn ground_height(x: f32) -> f32 {
    let bump = |center: f32, width: f32| (-((x - center) / width).powi(2)).exp();
    let valley = (-((x - POND_X) / (0.5 * POND_WIDTH)).powi(6)).exp();
    -222.0 - 30.0 * valley
        + 62.0 * bump(-500.0, 105.0)
        + 105.0 * bump(430.0, 135.0)
        + 20.0 * bump(130.0, 70.0)
}

/// The x of each point of a line across the level.
fn columns() -> impl Iterator<Item = f32> {
    (-100..=100).map(|step| step as f32 * HALF_WIDTH / 100.0)
}

fn spawn_camera(mut commands: Commands) {
    let projection = OrthographicProjection {
        scaling_mode: ScalingMode::AutoMax { max_width: 1280.0, max_height: 720.0 },
        ..OrthographicProjection::default_2d()
    };
    commands.spawn((Camera2d, Projection::from(projection), Bloom::NATURAL));
}

fn spawn_backdrop(mut shapes: Shapes, mut commands: Commands) {
    let sky = columns().map(|x| [vec2(x, -260.0), vec2(x, 380.0)]);
    commands.spawn(shapes.band(
        sky,
        [Color::srgb(0.42, 0.25, 0.33), Color::srgb(0.04, 0.05, 0.13)],
        -20.0,
    ));
    for (layer, color) in
        [(0.0, Color::srgb(0.2, 0.16, 0.28)), (1.0, Color::srgb(0.12, 0.12, 0.21))]
    {
        let peaks = |x: f32, period: f32| (x / period + 2.0 * layer).sin().abs();
        let ridge = |x: f32| {
            10.0 - 85.0 * layer - 85.0 * peaks(x, 170.0 - 45.0 * layer) - 20.0 * peaks(x, 47.0)
        };
        let mountains = columns().map(|x| [vec2(x, ridge(x)), vec2(x, -300.0)]);
        commands.spawn(shapes.band(mountains, [color, color.lighter(0.015)], layer - 19.0));
    }
    // The nearest bank of cloud hides where the strikes start.
    for (layer, z, color) in
        [(0.0, -10.0, Color::srgb(0.15, 0.15, 0.26)), (1.0, 8.0, Color::srgb(0.09, 0.09, 0.18))]
    {
        let puffs = |x: f32, period: f32| (x / period + 1.7 * layer).sin().abs();
        let underside =
            |x: f32| 285.0 + 42.0 * layer - 26.0 * puffs(x, 75.0) - 12.0 * puffs(x, 23.0);
        let clouds = columns().map(|x| [vec2(x, underside(x)), vec2(x, 380.0)]);
        commands.spawn(shapes.band(clouds, [color, Color::srgb(0.04, 0.04, 0.1)], z));
    }
}

fn spawn_ground(mut shapes: Shapes, mut commands: Commands) {
    let surface = || columns().map(|x| vec2(x, ground_height(x)));
    let outline = surface().chain([vec2(HALF_WIDTH, BOTTOM), vec2(-HALF_WIDTH, BOTTOM)]);
    commands.spawn((Name::new("ground"), PolygonObstacle(outline.collect())));
    let soil = surface().map(|point| [point, point.with_y(BOTTOM)]);
    commands.spawn(shapes.band(
        soil,
        [Color::srgb(0.27, 0.22, 0.2), Color::srgb(0.06, 0.05, 0.08)],
        1.0,
    ));
    let grass = surface().map(|point| [point, point - Vec2::Y * 14.0]);
    commands.spawn(shapes.band(
        grass,
        [Color::srgb(0.36, 0.5, 0.3), Color::srgb(0.2, 0.29, 0.21)],
        1.1,
    ));

    let water = surface()
        .filter(|point| point.y < WATER_LEVEL + 3.0)
        .map(|bed| [bed.with_y(WATER_LEVEL), bed]);
    commands.spawn(shapes.band(
        water,
        [Color::srgba(0.3, 0.6, 0.9, 0.75), Color::srgba(0.05, 0.2, 0.5, 0.75)],
        0.9,
    ));
    // A chain that reaches anything in the pond can go on from any part of it.
    // The shape stops short of the banks, so that bolts do not enter it through the ground.
    let pond = Conductor::Rectangle(vec2(0.72 * POND_WIDTH, 6.0));
    commands.spawn((Name::new("pond"), pond, Transform::from_xyz(POND_X, WATER_LEVEL, 0.0)));
}
