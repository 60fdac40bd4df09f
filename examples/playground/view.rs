//! Keeps the stage in view beside the panel, and finds where it is pressed.

use bevy::{camera::ScalingMode, prelude::*, window::PrimaryWindow};
use bevy_lightning_egui::prelude::*;

/// What is always in view, in world units.
pub const FIELD: Vec2 = Vec2::new(1060.0, 760.0);

#[derive(Component)]
pub struct MainCamera;

/// Where the mouse or a finger is held down, in the world, and whether that has just begun.
#[derive(Resource, Default)]
pub struct Press(pub Option<(Vec2, bool)>);

pub fn plugin(app: &mut App) {
    app.init_resource::<Press>()
        .add_systems(Startup, |mut commands: Commands| _ = commands.spawn((Camera2d, MainCamera)))
        .add_systems(Update, (LightningPanel::docked_area.pipe(fit_camera), track_press).chain());
}

fn fit_camera(
    In(panel): In<Option<Rect>>,
    window: Single<&Window, With<PrimaryWindow>>,
    mut projection: Single<&mut Projection, With<MainCamera>>,
) {
    let free = panel.map_or(Vec2::ONE, |panel| {
        let corner = panel.min / window.size();
        // The panel is at the right edge, or on a phone along the bottom.
        if corner.x > 0.0 { vec2(corner.x, 1.0) } else { vec2(1.0, corner.y) }
    });
    let free = free.clamp(Vec2::splat(0.1), Vec2::ONE);
    let size = FIELD / free;
    **projection = Projection::Orthographic(OrthographicProjection {
        scaling_mode: ScalingMode::AutoMin { min_width: size.x, min_height: size.y },
        viewport_origin: vec2(free.x / 2.0, 1.0 - free.y / 2.0),
        ..OrthographicProjection::default_2d()
    });
}

pub fn track_press(
    window: Single<&Window, With<PrimaryWindow>>,
    camera: Single<(&Camera, &GlobalTransform), With<MainCamera>>,
    (buttons, touches): (Res<ButtonInput<MouseButton>>, Res<Touches>),
    mut press: ResMut<Press>,
) {
    // On a slow machine a whole click may fall within one frame.
    let is_new = buttons.just_pressed(MouseButton::Left) || touches.any_just_pressed();
    let mouse = window.cursor_position().filter(|_| is_new || buttons.pressed(MouseButton::Left));
    let finger =
        touches.iter().chain(touches.iter_just_pressed()).next().map(|touch| touch.position());
    let position = finger
        .or(mouse)
        .and_then(|on_screen| camera.0.viewport_to_world_2d(camera.1, on_screen).ok());
    press.0 = position.map(|position| (position, is_new));
}
