//! The bolt, the two handles that it runs between, and the ring that flashes with it.

use bevy::prelude::*;
use bevy_lightning::{Blend, prelude::*};
use bevy_lightning_audio::prelude::*;
use bevy_lightning_led::prelude::*;

use crate::{FIELD, Press};

pub const NIGHT: Color = Color::srgb(0.04, 0.04, 0.08);
pub const PAPER: Color = Color::srgb(0.95, 0.92, 0.85);
const GRAB_RADIUS: f32 = 45.0;

#[derive(Component)]
pub struct MainBolt;

#[derive(Component)]
pub struct DragHandle;

pub fn spawn(
    mut meshes: ResMut<Assets<Mesh>>,
    mut materials: ResMut<Assets<ColorMaterial>>,
    mut commands: Commands,
) {
    commands.spawn(Camera2d);
    let ring_mesh = (
        Mesh2d(meshes.add(Annulus::new(13.0, 15.0))),
        MeshMaterial2d(materials.add(Color::srgb(0.5, 0.52, 0.65))),
    );
    let [from, to] = [(-350.0, 60.0), (350.0, 130.0)].map(|(x, y)| {
        commands.spawn((DragHandle, ring_mesh.clone(), Transform::from_xyz(x, y, -1.0))).id()
    });
    let bolt = commands
        .spawn((
            Name::new("bolt"),
            MainBolt,
            Lightning::between(from, to),
            LightningSound::default().with_volume(0.35),
        ))
        .id();
    commands.spawn((
        Text2d::new("M: mute"),
        TextFont::from_font_size(14.0),
        TextColor(Color::srgb(0.5, 0.52, 0.65)),
        Transform::from_xyz(420.0, 315.0, -1.0),
    ));
    commands.spawn((
        Name::new("ring"),
        NeoPixelRing::new(16).with_brightness(90),
        LitByLightning::new(bolt).with_color(Color::linear_rgba(0.3, 0.45, 1.0, 0.8)),
        Transform::from_xyz(-385.0, 255.0, -2.0).with_scale(Vec3::splat(0.45)),
    ));
}

pub fn drag_ends(
    press: Res<Press>,
    mut handles: Query<(Entity, &mut Transform), With<DragHandle>>,
    mut held: Local<Option<Entity>>,
) {
    let Some((position, is_new)) = press.0 else { return };
    if is_new {
        let near = handles
            .iter()
            .map(|(handle, transform)| (transform.translation.xy().distance(position), handle));
        *held = near
            .filter(|(gap, _)| *gap < GRAB_RADIUS)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, handle)| handle);
    }
    if let Some((_, mut transform)) = held.and_then(|handle| handles.get_mut(handle).ok()) {
        transform.translation = position.clamp(FIELD / -2.0, FIELD / 2.0).extend(-1.0);
    }
}

/// A dark bolt needs a bright background.
pub fn background_for(style: &LightningStyle) -> Color {
    if style.look.blend == Blend::Alpha && style.look.core_color.luminance() < 0.1 {
        PAPER
    } else {
        NIGHT
    }
}

/// Pixel art is enlarged as a game would enlarge its canvas.
pub fn adapt_scene_to_style(
    bolt: Single<(&LightningStyle, &mut Transform), With<MainBolt>>,
    mut sky: ResMut<ClearColor>,
) {
    let (style, mut transform) = bolt.into_inner();
    transform.scale = Vec3::splat(if style.pixels.size > 0.0 { 4.0 } else { 1.0 });
    sky.0 = background_for(style);
}
