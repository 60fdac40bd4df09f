//! An effect of a game's own: orbs that drift through a swarm, and zap what comes near. `orb.rs` is the whole
//! effect. Click to launch an orb towards the cursor, and press Space to pause.

mod orb;

use std::time::Duration;

use bevy::{
    asset::RenderAssetUsages,
    input::common_conditions::input_just_pressed,
    prelude::*,
    render::render_resource::{Extent3d, TextureDimension, TextureFormat},
    time::common_conditions::on_timer,
};
use bevy_lightning::{TargetRule, prelude::*};

const LAUNCHER: Vec2 = Vec2::new(-560.0, 0.0);
const SPEED: f32 = 180.0;
const CALM: Color = Color::srgb(0.2, 0.3, 0.36);
const SHOCKED: Color = Color::srgb(1.0, 0.75, 0.3);

/// How recently a moth was hit, from 1 down to 0.
#[derive(Component, Default)]
struct Shock(f32);

#[derive(Resource)]
struct Glow(Handle<Image>);

fn main() {
    App::new()
        .add_plugins((DefaultPlugins, LightningPlugin::default(), orb::plugin))
        .insert_resource(ClearColor(Color::srgb(0.02, 0.02, 0.05)))
        .add_systems(Startup, (setup, (|| Vec2::X).pipe(launch)).chain())
        .add_systems(
            Update,
            (
                flutter,
                sweep.pipe(launch).run_if(on_timer(Duration::from_secs_f32(2.5))),
                aim.pipe(launch).run_if(input_just_pressed(MouseButton::Left)),
                toggle_pause.run_if(input_just_pressed(KeyCode::Space)),
            ),
        )
        .add_observer(|hit: On<LightningHit>, mut moths: Query<&mut Shock>| {
            if let Ok(mut shock) = moths.get_mut(hit.target) {
                shock.0 = 1.0;
            }
        })
        .run();
}

fn setup(mut commands: Commands, mut images: ResMut<Assets<Image>>) {
    commands.spawn(Camera2d);
    commands.insert_resource(Glow(images.add(glow_image())));
    for _ in 0..70 {
        commands.spawn((
            ChainTarget,
            Shock::default(),
            Sprite::from_color(CALM, Vec2::splat(14.0)),
        ));
    }
}

fn launch(
    In(direction): In<Vec2>,
    glow: Res<Glow>,
    mut launched: Local<u64>,
    mut commands: Commands,
) {
    *launched += 1;
    let least_shocked = TargetRule::new(|moth| Some(-moth.get::<Shock>()?.0));
    commands.spawn((
        orb::ball_lightning(LAUNCHER, direction * SPEED, *launched),
        Sprite { custom_size: Some(Vec2::splat(190.0)), ..Sprite::from_image(glow.0.clone()) },
        LightningStyle::tesla(),
        least_shocked,
    ));
}

fn sweep(time: Res<Time>) -> Vec2 {
    Vec2::from_angle(0.28 * (1.9 * time.elapsed_secs()).sin())
}

fn aim(windows: Query<&Window>) -> Vec2 {
    let cursor =
        windows.iter().find_map(|window| Some(window.cursor_position()? - window.size() / 2.0));
    (cursor.unwrap_or_default() * vec2(1.0, -1.0) - LAUNCHER).normalize_or(Vec2::X)
}

fn toggle_pause(mut time: ResMut<Time<Virtual>>) {
    if time.is_paused() { time.unpause() } else { time.pause() }
}

fn flutter(mut moths: Query<(&mut Transform, &mut Sprite, &mut Shock)>, time: Res<Time>) {
    for (index, (mut transform, mut sprite, mut shock)) in moths.iter_mut().enumerate() {
        // The golden angle spreads the moths evenly over an ellipse.
        let angle = 2.4 * index as f32;
        let home = Vec2::from_angle(angle) * (index as f32 / 70.0).sqrt() * vec2(500.0, 310.0);
        let phase = angle + time.elapsed_secs();
        let position = home + vec2(90.0, 0.0) + 18.0 * Vec2::from_angle(phase);
        *transform = Transform::from_translation(position.extend(-1.0))
            .with_rotation(Quat::from_rotation_z(phase))
            .with_scale(Vec3::splat(1.0 + 0.6 * shock.0));
        shock.0 = (shock.0 - 0.8 * time.delta_secs()).max(0.0);
        sprite.color = CALM.mix(&SHOCKED, shock.0);
    }
}

/// A white ball in a violet haze.
fn glow_image() -> Image {
    const SIDE: u32 = 128;
    let pixel = |index: u32| {
        let radius = (uvec2(index % SIDE, index / SIDE).as_vec2() / (SIDE as f32 - 1.0) * 2.0
            - 1.0)
            .length();
        let core = (-(radius / 0.17).powi(4)).exp();
        let haze = 0.9 * (1.0 - radius).max(0.0).powi(4);
        Srgba::rgb(0.55, 0.4, 1.0).mix(&Srgba::WHITE, core).with_alpha(core.max(haze)).to_u8_array()
    };
    Image::new(
        Extent3d { width: SIDE, height: SIDE, depth_or_array_layers: 1 },
        TextureDimension::D2,
        (0..SIDE * SIDE).flat_map(pixel).collect(),
        TextureFormat::Rgba8UnormSrgb,
        RenderAssetUsages::default(),
    )
}
