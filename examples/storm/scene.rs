//! The storm, the sky that it lights, and the hills.

use bevy::{camera::ScalingMode, post_process::bloom::Bloom, prelude::*};
use bevy_lightning::{FlashLimiter, prelude::*};
use bevy_lightning_audio::prelude::*;
use bevy_prototype_lyon::prelude::*;
use lightning_core::FbmCurve;

const DUSK: Color = Color::srgb(0.17, 0.19, 0.3);
const LIT_SKY: Color = Color::srgb(0.27, 0.28, 0.44);

pub fn plugin(app: &mut App) {
    app.add_plugins(ShapePlugin)
        .add_systems(Startup, (spawn_storm, spawn_hills))
        // After this set, the brightness is that of the frame that is about to be drawn.
        .add_systems(PostUpdate, light_the_sky.after(LightningSystems::Follow));
}

fn spawn_storm(mut commands: Commands) {
    let projection = OrthographicProjection {
        scaling_mode: ScalingMode::AutoMax { max_width: 1280.0, max_height: 720.0 },
        ..OrthographicProjection::default_2d()
    };
    commands.spawn((Camera2d, Projection::from(projection), Bloom::NATURAL));
    let (clouds, ground) =
        (Rect::new(-430.0, 240.0, 430.0, 270.0), Rect::new(-520.0, -262.0, 520.0, -258.0));
    let storm = Storm::between(clouds, ground)
        .with_rate(1.1)
        .with_max_slant_degrees(20.0)
        .with_strike(Strike::natural());
    commands.spawn((
        Name::new("storm"),
        storm.with_seed(4),
        LightningStyle::grown(),
        LightningSound::default().with_volume(0.7),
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
    sky.0 = DUSK.mix(&LIT_SKY, brightness);
}

/// Ranges of hills, each a silhouette that follows an fBm curve. The far ones let the sky show through, as haze does.
fn spawn_hills(mut commands: Commands) -> Result {
    for (layer, (opacity, z)) in (0..).zip([(0.3, -3.0), (0.5, -2.0), (1.0, 1.0)]) {
        let ridge = ridge(2 * layer + 1, -170.0 - 45.0 * f32::from(layer))?;
        let start = ShapePath::new().move_to(Vec2::new(-1600.0, -1500.0));
        let silhouette = ridge
            .into_iter()
            .fold(start, ShapePath::line_to)
            .line_to(Vec2::new(1600.0, -1500.0))
            .close();
        commands.spawn((
            ShapeBuilder::with(&silhouette).fill(Color::srgba(0.02, 0.025, 0.045, opacity)).build(),
            Transform::from_xyz(0.0, 0.0, z),
        ));
    }
    Ok(())
}

fn ridge(seed: u8, height: f32) -> Result<Vec<Vec2>> {
    let curve = FbmCurve::new(seed.into(), 10, 0.75)?;
    let (values, last) = (curve.values(), curve.values().len() - 1);
    // Folding the curve back on itself keeps it near its height, and gives it peaks.
    let point = |index: usize| {
        Vec2::new(
            3200.0 * (index as f32 / last as f32 - 0.5),
            height + 22.0 * (11.0 * values[index]).sin(),
        )
    };
    Ok((0..=last).map(point).collect())
}
