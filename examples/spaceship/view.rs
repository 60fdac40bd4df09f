//! The camera. It fits the playfield into a window of any shape, and shakes.

use bevy::{post_process::bloom::Bloom, prelude::*};
use bevy_lightning::prelude::*;

use crate::{FIELD, GameSystems};

const MAX_SHAKE: f32 = 16.0;
/// A longer window is zoomed in, so that enemies do not start too far away.
const MAX_LENGTH: f32 = 2200.0;

pub fn plugin(app: &mut App) {
    app.insert_resource(ClearColor(Color::srgb(0.03, 0.025, 0.04)))
        .init_resource::<View>()
        .add_systems(PreStartup, |mut commands: Commands| {
            _ = commands.spawn((Camera2d, Bloom { intensity: 0.1, ..Bloom::NATURAL }))
        })
        .add_systems(Update, (fit.in_set(GameSystems::Input), shake.in_set(GameSystems::Draw)));
}

#[derive(Resource)]
pub struct View {
    /// The part of the window that the editor covers, in logical pixels.
    pub covered: Option<Rect>,
    /// The size of the rest.
    pub pixels: Vec2,
    pub units_per_pixel: f32,
    /// In an upright window the camera is turned, so that the ship flies upwards.
    rotation: Rot2,
    /// What can be seen, in the world.
    pub visible: Rect,
    /// From 0 to 1. It dies down by itself.
    shake: f32,
}

impl Default for View {
    fn default() -> Self {
        let visible = Rect::from_center_size(Vec2::ZERO, FIELD);
        Self {
            covered: None,
            pixels: FIELD,
            units_per_pixel: 1.0,
            rotation: Rot2::IDENTITY,
            visible,
            shake: 0.0,
        }
    }
}

impl View {
    /// Turns a direction on the screen, with y up, into one in the world.
    pub fn to_world(&self, direction: Vec2) -> Vec2 {
        self.rotation * direction
    }

    pub fn shake(&mut self, strength: f32) {
        self.shake = self.shake.max(strength);
    }
}

fn fit(camera: Single<(&Camera, &mut Projection)>, mut view: ResMut<View>) {
    let (camera, mut projection) = camera.into_inner();
    let Some(window) = camera.logical_viewport_size().filter(|size| size.min_element() >= 1.0)
    else {
        return;
    };
    // The editor is at the right edge, or on a phone along the bottom.
    let free = view.covered.map_or(window, |panel| {
        if panel.min.x > 0.0 { window.with_x(panel.min.x) } else { window.with_y(panel.min.y) }
    });
    let free = free.max(0.2 * window);
    let is_upright = free.y > free.x;
    let along = if is_upright { free.yx() } else { free };
    let scale = (FIELD / along).max_element().min(MAX_LENGTH / along.x);
    (view.pixels, view.units_per_pixel, view.visible) =
        (free, scale, Rect::from_center_size(Vec2::ZERO, along * scale));
    view.rotation = if is_upright { Rot2::FRAC_PI_2.inverse() } else { Rot2::IDENTITY };
    let center = free / window / 2.0;
    *projection = Projection::Orthographic(OrthographicProjection {
        scale,
        viewport_origin: vec2(center.x, 1.0 - center.y),
        ..OrthographicProjection::default_2d()
    });
}

fn shake(
    mut camera: Single<&mut Transform, With<Camera>>,
    mut view: ResMut<View>,
    reduced: Res<ReducedFlashing>,
    time: Res<Time<Real>>,
) {
    view.shake = (view.shake - 1.8 * time.delta_secs()).max(0.0);
    // Shaking makes every edge flicker.
    let size = if reduced.0 { 0.0 } else { MAX_SHAKE * view.shake * view.shake };
    let phase = time.elapsed_secs_wrapped();
    camera.translation = size * vec3((71.0 * phase).sin(), (53.0 * phase).cos(), 0.0);
    camera.rotation = Quat::from_rotation_z(view.rotation.as_radians());
}
