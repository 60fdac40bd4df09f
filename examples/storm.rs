//! A storm whose strikes light the sky. R toggles reduced flashing, M mutes, and F1 opens the panel.

use bevy::{post_process::bloom::Bloom, prelude::*};
use bevy_lightning::{FlashLimiter, prelude::*};
use bevy_lightning_audio::prelude::*;
use bevy_lightning_egui::prelude::*;
use bevy_prototype_lyon::prelude::*;
use lightning_core::FbmCurve;

const NIGHT: Color = Color::srgb(0.045, 0.05, 0.1);
const LIT_SKY: Color = Color::srgb(0.24, 0.25, 0.42);

fn main() {
    App::new()
        .add_plugins((
            DefaultPlugins,
            LightningPlugin::default(),
            LightningAudioPlugin::default(),
            ShapePlugin,
            LightningPanelPlugin::default(),
        ))
        .insert_resource(LightningPanel::default().with_open(false))
        .add_systems(Startup, (spawn_storm, spawn_scenery))
        .insert_resource(LightningAudioSettings::default().with_speed_of_sound(343.0))
        .add_systems(Update, handle_keys)
        // After this set, the brightness is that of the frame that is about to be drawn.
        .add_systems(PostUpdate, light_the_sky.after(LightningSystems::Follow))
        .add_observer(|struck: On<Struck>| info!("Thunder at x = {:.0}", struck.position.x))
        .run();
}

fn spawn_storm(mut commands: Commands) {
    let (clouds, ground) =
        (Rect::new(-380.0, 345.0, 380.0, 360.0), Rect::new(-480.0, -232.0, 480.0, -228.0));
    let strike = Strike::default().with_grow(0.18).with_restrikes(0).with_fade(0.8);
    commands.spawn((Camera2d, Bloom::NATURAL));
    commands.spawn((
        Name::new("storm"),
        Storm::between(clouds, ground)
            .with_rate(1.3)
            .with_max_slant_degrees(20.0)
            .with_strike(strike),
        LightningStyle::thunderbolt(),
        LightningSound::default().with_volume(0.7),
    ));
    commands.spawn((
        Text2d::new("R: reduced flashing   M: mute   F1: tune"),
        Transform::from_xyz(0.0, -340.0, 9.0),
    ));
}

fn light_the_sky(
    storm: Single<Entity, With<Storm>>,
    lightnings: LightningQuery,
    reduced: Res<ReducedFlashing>,
    time: Res<Time<Real>>,
    mut limiter: Local<FlashLimiter>,
    mut sky: ResMut<ClearColor>,
) {
    let brightness = limiter.limit(lightnings.brightness(*storm), time.delta(), *reduced);
    sky.0 = NIGHT.mix(&LIT_SKY, brightness);
}

fn handle_keys(
    keys: Res<ButtonInput<KeyCode>>,
    mut reduced: ResMut<ReducedFlashing>,
    mut audio: ResMut<LightningAudioSettings>,
) {
    reduced.0 ^= keys.just_pressed(KeyCode::KeyR);
    audio.muted ^= keys.just_pressed(KeyCode::KeyM);
}

/// Banks of cloud and ranges of hills, each a dark silhouette over the sky that follows an fBm
/// curve.
fn spawn_scenery(mut commands: Commands) -> Result {
    for (layer, (opacity, z)) in (0..).zip([(0.3, -3.0), (0.55, -2.0), (1.0, 1.0)]) {
        let nearness = f32::from(layer);
        let mut silhouette = ShapePath::new().move_to(Vec2::new(-1600.0, 1500.0));
        for puff in ridge(2 * layer, 6, 215.0 + 55.0 * nearness)?.windows(2) {
            let sag = Vec2::NEG_Y * 26.0;
            silhouette =
                silhouette.line_to(puff[0]).cubic_bezier_to(puff[0] + sag, puff[1] + sag, puff[1]);
        }
        silhouette = silhouette
            .line_to(Vec2::new(1600.0, 1500.0))
            .close()
            .move_to(Vec2::new(-1600.0, -1500.0));
        silhouette = ridge(2 * layer + 1, 9, -130.0 - 65.0 * nearness)?
            .into_iter()
            .fold(silhouette, ShapePath::line_to);
        silhouette = silhouette.line_to(Vec2::new(1600.0, -1500.0)).close();
        commands.spawn((
            ShapeBuilder::with(&silhouette).fill(Color::srgba(0.015, 0.018, 0.04, opacity)).build(),
            Transform::from_xyz(0.0, 0.0, z),
        ));
    }
    Ok(())
}

fn ridge(seed: u8, levels: u32, height: f32) -> Result<Vec<Vec2>> {
    let curve = FbmCurve::new(seed.into(), levels, 0.7)?;
    let (values, last) = (curve.values(), curve.values().len() - 1);
    // Folding the curve back on itself keeps it near its height, and gives it peaks.
    let point = |index: usize| {
        Vec2::new(
            3200.0 * (index as f32 / last as f32 - 0.5),
            height + 32.0 * (11.0 * values[index]).sin(),
        )
    };
    Ok((0..=last).map(point).collect())
}
